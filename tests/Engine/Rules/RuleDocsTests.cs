using System.Text.RegularExpressions;
using Idem.Engine.Tests.Expressions;

namespace Idem.Engine.Tests.Rules;

/// <summary>Runs the examples of docs/rules.md and docs/expressions.md.</summary>
public class RuleDocsTests
{
    [Fact]
    public async Task Each_example_derives_what_the_page_shows()
    {
        var options = new KnowledgeGraphOptions().AddFunction(
            "http://example.org/isEven",
            arguments => arguments is [Literal number] && number.TryGetValue(out long value) ? Literal.From(value % 2 == 0) : null);
        var (turtle, rules) = (new Manual("rules.md").Blocks("turtle"), new Manual("rules.md").Blocks("datalog"));

        rules.ShouldNotBeEmpty();
        turtle.Length.ShouldBe(2 * rules.Length);
        for (int example = 0; example < rules.Length; example++)
        {
            await using var graph = await RuleGraph.CreateAsync(turtle[2 * example], rules[example], options);
            graph.ShouldDerive(turtle[(2 * example) + 1]);
        }
    }

    [Fact]
    public async Task Rules_are_added_listed_and_removed()
    {
        await using var graph = new KnowledgeGraph(new KnowledgeGraphOptions());
        using var output = new StringWriter();

        const string Rules = "PREFIX : <http://example.org/> :Parent[?x] :- :hasChild[?x, ?y] .";
        await graph.AddRulesAsync(Rules);

        foreach (GraphRule rule in graph.GetRules())
            output.WriteLine($"{rule.Name}: {rule.Text}");

        await graph.RemoveRulesAsync(Rules);

        output.ToString().TrimEnd().ShouldBe(
            "rules:1: [?x, <http://www.w3.org/1999/02/22-rdf-syntax-ns#type>, <http://example.org/Parent>] " +
            ":- [?x, <http://example.org/hasChild>, ?y] .");
        graph.GetRules().ShouldBeEmpty();
    }

    [Fact]
    public void Literals_convert()
    {
        Literal age = Literal.From(42);
        long years = age.GetValue<long>();
        bool isDate = age.TryGetValue(out DateOnly _);

        (years, isDate).ShouldBe((42, false));
    }

    [Fact]
    public void Each_expression_gives_the_result_in_its_table()
    {
        var rows = Regex.Matches(new Manual("expressions.md").Text, @"^\| `([^`]+)` \| (?:`([^`]+)`|error) \|$", RegexOptions.Multiline);

        rows.Count.ShouldBeGreaterThan(15);
        foreach (Match row in rows)
            row.Groups[1].Value.Gives(row.Groups[2].Success ? row.Groups[2].Value : null);
    }

    [Theory]
    [InlineData("rules.md")]
    [InlineData("expressions.md")]
    public void The_C_sharp_on_the_page_is_the_code_of_these_tests(string page) => new Manual(page).ShouldShowCodeOfThisFile();
}
