using System.Text.RegularExpressions;

namespace Idem.Sparql.Tests;

public sealed class QueryPlanManualTests
{
    private const string Prefixes = "PREFIX : <http://example.org/> PREFIX owl: <http://www.w3.org/2002/07/owl#> ";

    [Fact]
    public async Task Each_query_of_the_page_has_the_plan_that_is_shown_below_it()
    {
        var page = new Manual("query-plans.md");
        await using var graph = new KnowledgeGraph();
        await graph.UpdateAsync($"{Prefixes} INSERT DATA {{ {page.Blocks("turtle").Single()} }}");

        var plans = page.Blocks("sparql").Select(query => graph.Sparql(Prefixes + query).ToPlanString());

        page.Blocks("text").ShouldNotBeEmpty();
        plans.Select(plan => Regex.Replace(plan, @"<http://example\.org/(\w+)>", ":$1") + "\n").ShouldBe(page.Blocks("text"));
    }
}
