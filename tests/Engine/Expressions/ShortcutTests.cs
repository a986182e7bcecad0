using Idem.Engine.Expressions;

namespace Idem.Engine.Tests.Expressions;

/// <summary>Every fast path is held against the plain way to the same answer.</summary>
public class ShortcutTests
{
    public static TheoryData<string> Filters { get; } =
    [
        "?a < 1.25", "?a = 1", "?a >= '2020-01-01'^^xsd:date", "?a * 2", "-?a", "YEAR(?a)", "!?a", "IF(true, ?a, 0)", "STRLEN(?a)",
        "?a = 'a'", "?a != 'a'", "STR(?a) = '01'", "LANG(?a) = 'en'", "LANG(?a) != ''", "CONTAINS(?a, 'b')", "STRSTARTS(STR(?a), 'http')",
        "STRENDS(STR(?a), 'é')", "CONTAINS(?a, '')", "REGEX(?a, '^a')", "ISIRI(?a)", "ISBLANK(?a)", "ISLITERAL(?a)", "BOUND(?a)",
        "?a IN (1, 'a', :a, 1.5)", "?a <= ?b", "?a > 1.0", "?a = :a", "?a != :a", "?a = ?b", "?b != ?a", "SAMETERM(?a, ?b)",
        "LANGMATCHES(LANG(?a), 'en')",
    ];

    [Theory]
    [MemberData(nameof(Filters))]
    public void Reading_dictionary_keys_gives_what_reading_terms_gives(string expression)
    {
        var compiled = Evaluator.Compile(Evaluator.Parse(expression));
        foreach (var (a, b) in Pairs())
            compiled.Evaluate(new KeyedRow(a, b)).ShouldBe(compiled.Evaluate(new TermRow(a, b)), $"{a} {b}");
    }

    [Theory]
    [InlineData("?a * 2 + 1.5 < 100 && ?a != 3", "42")]
    [InlineData("?a > 1", "4.2e1")]
    [InlineData("?a >= '2020-01-01'^^xsd:date && YEAR(?a) < 2030", "'2024-05-06'^^xsd:date")]
    [InlineData("CONTAINS(?a, 'li') && LANG(?a) = 'en' && REGEX(?a, '^Al')", "'Alice'@en")]
    [InlineData("ISIRI(?a) && STRSTARTS(STR(?a), 'http://example.org/') && ?a != :b && ?a = ?a", ":a")]
    public void Everyday_filters_allocate_nothing(string expression, string value)
    {
        var (filter, row) = (Evaluator.Compile(Evaluator.Parse(expression)), new KeyedRow(Evaluator.TermOf(value)));
        filter.Holds(row).ShouldBeTrue();

        long before = GC.GetAllocatedBytesForCurrentThread();
        filter.Holds(row);
        (GC.GetAllocatedBytesForCurrentThread() - before).ShouldBe(0);
    }

    [Fact]
    public void In_is_the_disjunction_of_its_comparisons()
    {
        var (random, needle) = (new Random(4), new Variable("a"));
        Term[] terms = [.. AwkwardTerms.All.OfType<Term>()];
        for (int round = 0; round < 300; round++)
        {
            var list = random.GetItems(terms, random.Next(6)).Select(term => new Constant(term)).ToList();
            var membership = Evaluator.Compile(new Call(Builtin.In, [needle, .. list]));
            var disjunction = Evaluator.Compile(new Call(Builtin.Or, [.. list.Select(item => new Call(Builtin.Equal, [needle, item]))]));
            foreach (var term in AwkwardTerms.All)
                membership.Test(new TermRow(term)).ShouldBe(disjunction.Test(new TermRow(term)), $"{term} IN {string.Join(' ', list)}");
        }
    }

    [Fact]
    public void No_builtin_or_cast_throws_on_any_terms()
    {
        Expr[] arguments = [new Variable("a"), new Variable("b"), new Variable("a"), new Variable("b")];
        var calls = Enum.GetValues<Builtin>().Select(builtin => (Expr)new Call(builtin, [.. arguments[..ArityOf(builtin)]]));
        var casts = AwkwardTerms.All.OfType<Literal>().Select(literal => literal.Datatype).Distinct()
            .Select(type => new NamedCall(type, [arguments[0]]));
        foreach (var expr in calls.Concat(casts))
        {
            var compiled = Evaluator.Compile(expr);
            foreach (var (a, b) in Pairs().Where(pair => pair.B is null || expr.Arguments().Length > 1))
            {
                // What is computed, rather than passed on or built from parts, is well formed.
                var result = compiled.Evaluate(new TermRow(a, b)) as Literal;
                if (result is not null && result != a && result != b && expr is not Call { Function: Builtin.StrDt })
                    Datatypes.IsIllTyped(result).ShouldBeFalse($"{expr.Print()} of {a} and {b} is {result}");
            }
        }

        static int ArityOf(Builtin builtin) =>
            BuiltinSyntax.PrecedenceOf(builtin) < Precedence.Unary ? 2 : Math.Min(4, BuiltinSyntax.ArityOf(builtin).Most);
    }

    private static IEnumerable<(Term? A, Term? B)> Pairs() => AwkwardTerms.All.SelectMany(_ => AwkwardTerms.All, (a, b) => (a, b));
}
