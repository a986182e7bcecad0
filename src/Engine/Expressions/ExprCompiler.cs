using System.Collections.Immutable;
using Idem.Engine.Expressions.Functions;

namespace Idem.Engine.Expressions;

/// <summary>Turns expressions into trees of <see cref="CompiledExpr"/>.</summary>
/// <param name="options">The host's functions, and the limits.</param>
/// <param name="slotOf">Where the <see cref="Bindings"/> hold a variable; less than zero if it is never bound.</param>
/// <param name="custom">Is asked first for every node, and gives null to leave it to the compiler.</param>
internal sealed class ExprCompiler(KnowledgeGraphOptions options, Func<Variable, int> slotOf, Func<Expr, CompiledExpr?>? custom = null)
{
    // Evaluation checks the stack once in this many levels, so shallow expressions never pay for it.
    private const int LevelsPerCheck = 24;

    private int _depth;

    /// <summary>
    /// Why a call can never have a value, or null if it calls a cast, one of XPath's functions or a function of the host.
    /// </summary>
    public static string? FaultOf(NamedCall call, KnowledgeGraphOptions options)
    {
        if (options.Functions.ContainsKey(call.Function))
            return null;
        if ((Casts.Exists(call.Function) ? (1, 1) : XPathFunctions.ArityOf(call.Function)) is not var (least, most))
            return $"There is no function {call.Function}. Register it with {nameof(KnowledgeGraphOptions)}.{nameof(options.AddFunction)}.";
        return BuiltinSyntax.ArityFault(call.Function.ToString(), (least, most), call.Arguments.Length);
    }

    public CompiledExpr Compile(Expr expr)
    {
        if (!StackGuard.HasRoom)
            return StackGuard.OnFreshStack(Compile, expr);

        _depth++;
        var compiled = custom?.Invoke(expr) ?? expr switch
        {
            Constant constant => new ConstantNode(constant.Term),
            Variable variable => slotOf(variable) is >= 0 and var slot ? new VariableNode(slot) : ConstantNode.Error,
            Parameter parameter => new ParameterNode(parameter.Index),
            Call call when IsArithmetic(call) => CompileArithmetic(call),
            Call call => BuiltinNodes.Create(call.Function, CompileAll(call.Arguments), options.Limits),
            NamedCall call => CompileNamed(call, CompileAll(call.Arguments)),
            NativeCall call => new NativeNode(call.Function, CompileAll(call.Arguments)),
            _ => throw new NotSupportedException($"{expr.GetType().Name} cannot be evaluated here."),
        };
        return _depth-- % LevelsPerCheck == 0 && !expr.Arguments().IsEmpty ? new StackCheckNode(compiled) : compiled;
    }

    private static bool IsArithmetic(Call call) => call.Function is >= Builtin.Add and <= Builtin.Divide;

    private CompiledExpr[] CompileAll(ImmutableArray<Expr> arguments)
    {
        var compiled = new CompiledExpr[arguments.Length];
        for (int index = 0; index < compiled.Length; index++)
            compiled[index] = Compile(arguments[index]);
        return compiled;
    }

    /// <summary>Makes one loop of <c>a + b - c + ...</c>, whose tree leans left as deeply as it is long.</summary>
    private ArithmeticNode CompileArithmetic(Call call)
    {
        var steps = new Stack<(Builtin, CompiledExpr)>();
        while (true)
        {
            for (int index = call.Arguments.Length - 1; index > 0; index--)
                steps.Push((call.Function, Compile(call.Arguments[index])));
            if (call.Arguments[0] is not Call inner || !IsArithmetic(inner))
                return new ArithmeticNode(Compile(call.Arguments[0]), [.. steps]);
            if (custom?.Invoke(inner) is { } first)
                return new ArithmeticNode(first, [.. steps]);
            call = inner;
        }
    }

    private CompiledExpr CompileNamed(NamedCall call, CompiledExpr[] arguments) =>
        options.Functions.TryGetValue(call.Function, out var host) ? new HostNode(call.Function, host, arguments)
        : FaultOf(call, options) is not null ? ConstantNode.Error
        : Casts.Exists(call.Function) ? Casts.Create(call.Function, arguments[0])
        : XPathFunctions.Create(call.Function, arguments, options.Limits);
}
