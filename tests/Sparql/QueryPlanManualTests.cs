using System.Text.RegularExpressions;

namespace Idem.Sparql.Tests;

public sealed class QueryPlanManualTests
{
    private const string Prefixes = "PREFIX : <http://example.org/> PREFIX owl: <http://www.w3.org/2002/07/owl#> ";

    [Fact]
    public async Task Each_query_of_the_page_has_the_plan_that_is_shown_below_it()
    {
        string page = await File.ReadAllTextAsync(Path.Combine(Shared.Checkout, "docs", "query-plans.md"));
        await using var graph = new KnowledgeGraph();
        await graph.UpdateAsync($"{Prefixes} INSERT DATA {{ {Blocks("turtle").Single()} }}");

        var plans = Blocks("sparql").Select(query => graph.Sparql(Prefixes + query).ToPlanString());

        Blocks("text").ShouldNotBeEmpty();
        plans.Select(plan => Regex.Replace(plan, @"<http://example\.org/(\w+)>", ":$1")).ShouldBe(Blocks("text"));

        string[] Blocks(string language) =>
            [.. Regex.Matches(page, $"```{language}\n(.*?)\n```", RegexOptions.Singleline).Select(block => block.Groups[1].Value)];
    }
}
