using System.Text.RegularExpressions;
using Idem.Engine.Tests.Reasoning;

namespace Idem.Engine.Tests.Explanation;

/// <summary>Runs the examples of docs/explaining.md and docs/owl.md.</summary>
public class ExplainingDocsTests
{
    [Fact]
    public async Task The_examples_print_what_the_page_shows()
    {
        await using var graph = await Turtle.GraphAsync(Blocks("turtle").Single());
        using var output = new StringWriter { NewLine = "\n" };

        var prefixes = new Dictionary<string, string> { [""] = "http://example.org/" };
        var ann = new Iri("http://example.org/ann");
        var sameAs = new Iri("http://www.w3.org/2002/07/owl#sameAs");

        Proof proof = graph.Explain(new Triple(ann, sameAs, new Iri("http://example.org/acmeLtd")));
        output.Write(proof.ToString(ProofFormat.Tree, prefixes));

        await graph.RemoveAsync(proof.Asserted.Where(quad => quad.Subject == ann));
        output.Write(graph.Explain(proof.Conclusion!.Fact!.Value).ToString(ProofFormat.Tree, prefixes));
        await graph.AddAsync(proof.Asserted);

        foreach (SameAsClique clique in graph.GetLargestCliques(count: 5))
            output.WriteLine($"{clique.CanonicalName} has {clique.Size} names");
        output.WriteLine(string.Join(' ', graph.GetClique(ann).Members));

        foreach (Violation violation in graph.GetViolations())
            output.Write(graph.Explain(violation).ToString(ProofFormat.Tree, prefixes));

        GraphStatistics statistics = graph.GetStatistics();
        output.WriteLine($"{statistics.AssertedTriples} asserted, {statistics.MergedResources} merged");

        output.ToString().ShouldBe(string.Concat(Blocks("text")));
    }

    [Fact]
    public void The_C_sharp_on_the_page_is_the_code_of_that_test()
    {
        string source =
            Squeeze(File.ReadAllText(Path.Combine(Shared.Checkout, "tests", "Engine", "Explanation", "ExplainingDocsTests.cs")));

        Blocks("csharp").Length.ShouldBe(Blocks("text").Length);
        Blocks("csharp").Where(code => !source.Contains(Squeeze(code), StringComparison.Ordinal)).ShouldBeEmpty();

        static string Squeeze(string code) => Regex.Replace(code, @"\s+", "");
    }

    [Theory]
    [InlineData("What OWL 2 RL gives", Idem.Reasoning.OwlRl)]
    [InlineData("What RDFS gives", Idem.Reasoning.Rdfs)]
    public async Task Each_row_gives_its_fact_by_its_rule(string section, Idem.Reasoning reasoning)
    {
        foreach (string[] row in Rows(section))
        {
            await using var graph = await Turtle.GraphAsync(row[1], "", new() { Reasoning = reasoning });

            graph.Has(row[2]).ShouldBeTrue(row[0]);
            graph.Prove(row[2]).Conclusion!.Rule!.Name.ShouldBe(row[0]);
        }
    }

    [Fact]
    public async Task Each_contradiction_violates_its_rule()
    {
        foreach (string[] row in Rows("Contradictions"))
        {
            await using var graph = await Turtle.GraphAsync(row[1]);

            graph.Prove(graph.GetViolations().ShouldHaveSingleItem(row[1])).Conclusion!.Rule!.Name.ShouldBe(row[0]);
        }
    }

    [Fact]
    public async Task No_departure_gives_its_fact()
    {
        foreach (string[] row in Rows("Departures"))
        {
            await using var graph = await Turtle.GraphAsync(row[0]);

            graph.Has(row[1]).ShouldBeFalse(row[0]);
        }
    }

    private static string[] Blocks(string language) => new Manual("explaining.md").Blocks(language);

    private static string[][] Rows(string section)
    {
        string text = new Manual("owl.md").Text.Split("\n## ").Single(part => part.StartsWith(section, StringComparison.Ordinal));
        var lines = text.Split('\n').Where(line => line.StartsWith("| `", StringComparison.Ordinal)).ToList();
        lines.Count.ShouldBeGreaterThan(3);
        return [.. lines.Select(line => line.Split('|')[1..].Select(cell => cell.Trim(' ', '`')).ToArray())];
    }
}
