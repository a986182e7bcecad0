using Idem.Engine.Expressions;
using Idem.Engine.Formats.Syntax;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Tests.Expressions;

/// <summary>Parses and evaluates expressions over the variables ?a, ?b and ?c.</summary>
internal static class Evaluator
{
    public const string Prefixes =
        "PREFIX : <http://example.org/> PREFIX fn: <http://www.w3.org/2005/xpath-functions#> " +
        "PREFIX math: <http://www.w3.org/2005/xpath-functions/math#> ";

    public static Expr Parse(string expression)
    {
        var rules = RuleParser.Parse($"{Prefixes} false :- [?a, ?b, ?c], FILTER({expression}) .", "test", new(), builtIn: true);
        return ((Condition)rules[0].Body[1]).Test;
    }

    public static Term TermOf(string text) => ((Constant)Parse(text)).Term;

    public static Literal LiteralOf(string text) => (Literal)TermOf(text);

    public static CompiledExpr Compile(Expr expr, KnowledgeGraphOptions? options = null) =>
        new ExprCompiler(options ?? new(), variable => variable.Name[0] - 'a').Compile(expr);

    public static Term? Evaluate(string expression, params Term?[] values) => Compile(Parse(expression)).Evaluate(new TermRow(values));

    /// <summary>Checks the exact term, or for a null expectation that the result is an error.</summary>
    public static void Gives(this string expression, string? expected) =>
        Evaluate(expression).ShouldBe(expected is null ? null : TermOf(expected), expression);
}

internal class TermRow(params Term?[] values) : Bindings
{
    public override Term? this[int slot] => values.ElementAtOrDefault(slot);
}

/// <summary>A row that also has the dictionary keys of its terms, as the evaluator's rows do.</summary>
internal sealed class KeyedRow(params Term?[] values) : TermRow(values)
{
    private readonly byte[][] _keys = [.. values.Select(term => term is null ? [] : TermDictionary.Encode(term).ToArray())];

    public override ReadOnlySpan<byte> KeyOf(int slot) => slot < _keys.Length ? _keys[slot] : default;
}
