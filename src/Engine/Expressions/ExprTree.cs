using System.Collections.Immutable;

namespace Idem.Engine.Expressions;

/// <summary>Walks over expressions of any depth. Kinds of node that are defined elsewhere, such as EXISTS, are leaves here.</summary>
internal static class ExprTree
{
    public static ImmutableArray<Expr> Arguments(this Expr expr) => expr switch
    {
        Call call => call.Arguments,
        NamedCall call => call.Arguments,
        NativeCall call => call.Arguments,
        _ => [],
    };

    /// <summary>Every node, each before its arguments, from left to right.</summary>
    public static IEnumerable<Expr> Nodes(this Expr expr)
    {
        var pending = new Stack<Expr>();
        pending.Push(expr);
        while (pending.TryPop(out var node))
        {
            yield return node;
            var arguments = node.Arguments();
            for (int index = arguments.Length - 1; index >= 0; index--)
                pending.Push(arguments[index]);
        }
    }

    /// <summary>Each variable once, in the order written.</summary>
    public static IEnumerable<Variable> Variables(this Expr expr) => expr.Nodes().OfType<Variable>().Distinct();

    /// <summary>Whether one run gives the same result for the same row. NOW is fixed for a run, so it does.</summary>
    public static bool IsDeterministic(this Expr expr) =>
        !expr.Nodes().Any(node => node is Call { Function: Builtin.Rand or Builtin.Uuid or Builtin.StrUuid or Builtin.BNode });

    /// <summary>Replaces each outermost node for which <paramref name="replace"/> gives a replacement.</summary>
    public static Expr Rewrite(this Expr expr, Func<Expr, Expr?> replace)
    {
        return Visit(expr);

        Expr Visit(Expr node) => !StackGuard.HasRoom ? StackGuard.OnFreshStack(Visit, node) : replace(node) ?? node switch
        {
            Call call => call with { Arguments = ImmutableArray.CreateRange(call.Arguments, Visit) },
            NamedCall call => call with { Arguments = ImmutableArray.CreateRange(call.Arguments, Visit) },
            NativeCall call => call with { Arguments = ImmutableArray.CreateRange(call.Arguments, Visit) },
            _ => node,
        };
    }
}
