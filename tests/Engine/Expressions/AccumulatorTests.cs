using Idem.Engine.Expressions;

namespace Idem.Engine.Tests.Expressions;

public class AccumulatorTests
{
    [Theory]
    [InlineData("COUNT", "", 1, "0")]
    [InlineData("COUNT", "1 UNDEF :a", 3, "6")]
    [InlineData("COUNT DISTINCT", "1 01 1 UNDEF", 3, "2")]
    [InlineData("COUNT", "1 2", long.MaxValue, "18446744073709551614")]
    [InlineData("SUM", "", 1, "0")]
    [InlineData("SUM", "1 2.5", 2, "7.0")]
    [InlineData("SUM", "3 4", long.MaxValue, "64563604257983430649")]
    [InlineData("SUM DISTINCT", "3 4 3", 9, "7")]
    [InlineData("SUM", "'PT1H'^^xsd:duration 'PT30M'^^xsd:duration", 2, "'PT3H'^^xsd:duration")]
    [InlineData("SUM", "1 'a' 2", 1, null)]
    [InlineData("SUM", "1 UNDEF", 1, null)]
    [InlineData("AVG", "", 1, "0")]
    [InlineData("AVG", "1 2", long.MaxValue, "1.5")]
    [InlineData("AVG", "1 2e0", 1, "1.5E0")]
    [InlineData("MIN", "", 1, null)]
    [InlineData("MIN", "10 UNDEF 09 9.5", 1, "09")]
    [InlineData("MAX", "10 UNDEF :a 9.5", 1, "10")]
    [InlineData("SAMPLE", "UNDEF :b :a", 1, ":a")]
    [InlineData("GROUP_CONCAT", "", 1, "''")]
    [InlineData("GROUP_CONCAT", "'' 'a'@en 1", 2, "'  a a 1 1'")]
    [InlineData("GROUP_CONCAT DISTINCT", "'a' 'a' :b", long.MaxValue, "'a http://example.org/b'")]
    public void Each_value_counts_as_often_as_its_multiplicity(string function, string values, long multiplicity, string? expected)
    {
        var accumulator = Create(function);
        foreach (string value in values.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            accumulator.Add(value == "UNDEF" ? null : Evaluator.TermOf(value), multiplicity);

        accumulator.Result.ShouldBe(expected is null ? null : Evaluator.TermOf(expected));
    }

    [Fact]
    public void A_concatenation_past_the_longest_term_is_refused_before_it_is_built() =>
        Should.Throw<LimitExceededException>(() => Create("GROUP_CONCAT").Add(new Literal("a"), long.MaxValue))
            .Message.ShouldContain("MaxTermLength");

    private static IAccumulator Create(string function)
    {
        string[] words = function.Split(' ');
        var aggregate = new Aggregate(
            new("result"), BuiltinSyntax.AggregateNamed(words[0])!.Value, new Variable("a"), Distinct: words.Length > 1);
        return Accumulators.Create(aggregate, new GraphLimits());
    }
}
