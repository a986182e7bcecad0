using Idem.Engine.Expressions;

namespace Idem.Engine.Reasoning.Plans;

/// <summary>An expression over registers.</summary>
/// <param name="Compiled">The code, whose slots are registers.</param>
/// <param name="Reads">The registers of its variables.</param>
/// <param name="NeedsNames">Those for which two names of one clique may give different results.</param>
internal sealed record RuleExpression(CompiledExpr Compiled, int[] Reads, int[] NeedsNames)
{
    public static RuleExpression Compile(Expr expr, Func<Variable, int> registerOf, KnowledgeGraphOptions options)
    {
        var named = expr.Nodes().Where(TellsNamesApart).SelectMany(node => node.Arguments()).Prepend(expr).OfType<Variable>().Distinct();
        return new(
            new ExprCompiler(options, registerOf).Compile(expr), [.. expr.Variables().Select(registerOf)], [.. named.Select(registerOf)]);
    }

    // Any other builtin treats all resources alike, most of them as an error.
    private static bool TellsNamesApart(Expr node) => node switch
    {
        Call { Function: Builtin.Equal or Builtin.NotEqual or Builtin.SameTerm or Builtin.In or Builtin.NotIn } comparison =>
            comparison.Arguments.Count(argument => argument is not Constant { Term: Literal }) > 1,
        Call call => call.Function is Builtin.Str or Builtin.Iri or Builtin.IsIri
            or Builtin.IsBlank or Builtin.StrDt or Builtin.If or Builtin.Coalesce,
        _ => true,
    };
}
