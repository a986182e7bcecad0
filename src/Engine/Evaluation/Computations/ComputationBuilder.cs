using System.Collections.Immutable;
using Idem.Engine.Algebra;
using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation.Computations;

/// <summary>What compiling an expression needs from its place in a plan.</summary>
internal interface IExpressionPlace
{
    /// <summary>Whether variables hold canonical names, so that a constant which is compared with one must be made canonical too.</summary>
    bool ComparesCliques { get; }

    KnowledgeGraphOptions Options { get; }

    Slot SlotOf(Operand operand, bool canonical);

    Subquery Plan(string kind, Pattern pattern, ImmutableArray<Variable> outputs);
}

/// <summary>Compiles one expression. It adds the nodes that need the evaluator, and notes which variables must be exact.</summary>
internal sealed class ComputationBuilder
{
    private readonly IExpressionPlace _place;
    private readonly ExprCompiler _compiler;
    private readonly HashSet<Slot> _names = [];
    private readonly List<Subquery> _subqueries = [];
    private readonly Dictionary<Expr, string> _labels = new(ReferenceEqualityComparer.Instance);

    // The node that is being left to the general compiler, and whether all names of a clique give it the same value.
    private Expr? _declined;
    private bool _ignoresNames;

    private ComputationBuilder(IExpressionPlace place)
    {
        _place = place;
        _compiler = new ExprCompiler(place.Options, variable => Read(variable).Index, Custom);
    }

    public static Computation Compile(Expr expr, IExpressionPlace place)
    {
        var builder = new ComputationBuilder(place);
        var compiled = builder.CompileForId(expr);
        var labels = builder._labels;
        return new Computation(compiled, () => Print(expr, labels))
        {
            Names = [.. builder._names],
            Subqueries = [.. builder._subqueries],
            IsVolatile = IsVolatile(expr),
        };
    }

    /// <summary>Every node of an expression, the arguments of an <see cref="IdCall"/> included.</summary>
    public static IEnumerable<Expr> Nodes(Expr expr)
    {
        for (var pending = new Stack<Expr>([expr]); pending.TryPop(out var node);)
        {
            yield return node;
            foreach (var argument in node is IdCall call ? call.Arguments : node.Arguments())
                pending.Push(argument);
        }
    }

    public static bool IsVolatile(Expr expr) =>
        Nodes(expr).Any(node => node is Call { Function: Builtin.Rand or Builtin.Uuid or Builtin.StrUuid or Builtin.BNode });

    private static string Print(Expr expr, Dictionary<Expr, string> labels) => expr.Print(node =>
        node is IdCall call ? $"{call.Name}({string.Join(", ", call.Arguments.Select(argument => Print(argument, labels)))})"
        : labels.GetValueOrDefault(node));

    private static bool HoldsName(Expr expr) => expr is Variable or IdCall or Scalar;

    private static bool MayBeGivenName(Expr expr) => expr is Parameter or Constant { Term: not Literal };

    private Slot Read(Variable variable)
    {
        var slot = _place.SlotOf(variable, canonical: false);
        if (slot.Primes > 0)
            _labels[variable] = slot.ToString();
        if (!_ignoresNames)
            _names.Add(slot);
        return slot;
    }

    private CompiledExpr CompileForId(Expr expr, bool canonical = false) => expr switch
    {
        Variable variable => new SlotNode(Read(variable)),
        Operand constant => new SlotNode(_place.SlotOf(constant, canonical)),
        _ => _compiler.Compile(expr),
    };

    private CompiledExpr? Custom(Expr expr) => expr switch
    {
        _ when ReferenceEquals(expr, _declined) => null,
        Exists exists => new ExistsNode(Plan(expr, "EXISTS", exists.Pattern, [])),
        Scalar scalar => new ScalarNode(Plan(expr, "SCALAR", scalar.Pattern, [scalar.Value])),
        Nested nested => new NestedNode(Plan(expr, "ROWS", new Project(nested.Pattern, nested.Columns), nested.Columns)),
        IdCall call => new IdCallNode(call.Function, [.. call.Arguments.Select(argument => CompileForId(argument))]),
        CanonicalName name => CompileForId(name.Given, canonical: true),
        Call { Arguments: [Variable] } call when IsTheSameForAllNames(call.Function) =>
            Decline(expr, ignoresNames: true),
        Call { Function: Builtin.SameTerm or Builtin.Equal or Builtin.NotEqual } call => Identity(call),
        Call { Function: Builtin.In or Builtin.NotIn } call when _place.ComparesCliques && HoldsName(call.Arguments[0]) => ByClique(call),
        _ => null,
    };

    private CompiledExpr? Identity(Call call)
    {
        var (left, right) = (call.Arguments[0], call.Arguments[1]);
        bool sameTerm = call.Function == Builtin.SameTerm;
        if (!HoldsName(left) && !HoldsName(right))
            return null;
        if (!call.Arguments.All(side => sameTerm ? side is Operand || HoldsName(side) : side is Variable || MayBeGivenName(side)))
            return _place.ComparesCliques ? ByClique(call) : null;

        return new IdentityNode(
            (IdNode)CompileForId(left, _place.ComparesCliques),
            (IdNode)CompileForId(right, _place.ComparesCliques),
            expected: call.Function != Builtin.NotEqual,
            byValue: sameTerm ? null : Decline(call));
    }

    private CompiledExpr ByClique(Call call) =>
        Decline(call with { Arguments = [.. call.Arguments.Select(Canonical)] });

    private static Expr Canonical(Expr side) => MayBeGivenName(side) ? new CanonicalName((Operand)side) : side;

    private static bool IsTheSameForAllNames(Builtin function) =>
        function is Builtin.Bound or Builtin.IsLiteral or Builtin.IsNumeric or Builtin.Lang or Builtin.Datatype;

    private CompiledExpr Decline(Expr expr, bool ignoresNames = false)
    {
        (_declined, _ignoresNames) = (expr, ignoresNames);
        var compiled = _compiler.Compile(expr);
        (_declined, _ignoresNames) = (null, false);
        return compiled;
    }

    private Subquery Plan(Expr expr, string kind, Pattern pattern, ImmutableArray<Variable> outputs)
    {
        var subquery = _place.Plan(kind, pattern, outputs);
        _subqueries.Add(subquery);
        _labels[expr] = subquery.ToString();
        return subquery;
    }

    private sealed record CanonicalName(Operand Given) : Expr;
}
