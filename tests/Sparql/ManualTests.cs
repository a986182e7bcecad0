using System.Text;
using System.Text.RegularExpressions;
using VDS.RDF;
using VDS.RDF.Parsing;
using VDS.RDF.Query;
using VDS.RDF.Storage;

namespace Idem.Sparql.Tests;

/// <summary>The examples of the manual, word for word.</summary>
public sealed class ManualTests
{
    [Theory]
    [InlineData("sparql.md")]
    [InlineData("dotnetrdf.md")]
    public void Every_example_of_the_page_is_in_this_file(string page)
    {
        string tests = Squeeze(File.ReadAllText(Path.Combine(Shared.Checkout, "tests", "Sparql", "ManualTests.cs")));

        Blocks(page, "csharp").ShouldNotBeEmpty();
        Blocks(page, "csharp").Select(Squeeze).ShouldAllBe(example => tests.Contains(example, StringComparison.Ordinal));

        static string Squeeze(string code) => Regex.Replace(code, @"\s+", " ");
    }

    [Fact]
    public async Task The_queries_print_what_the_page_shows()
    {
        var graph = new KnowledgeGraph();
        using var output = new StringWriter { NewLine = "\n" };
        using var stream = new MemoryStream();
        var cancellationToken = CancellationToken.None;

        await graph.UpdateAsync("""
            PREFIX : <http://example.org/>
            PREFIX owl: <http://www.w3.org/2002/07/owl#>
            INSERT DATA { :ann :name "Ann" ; owl:sameAs :a1 . :a1 :age 31 }
            """);

        var results = graph.Sparql(
            "PREFIX : <http://example.org/> SELECT ?p ?age { ?p :name $name ; :age ?age } ORDER BY ?p",
            new { name = "Ann" });
        foreach (var row in results.Rows)
            output.WriteLine($"{row["p"]} is {row.Get<int>("age")}");

        var options = new SparqlOptions
        {
            View = GraphView.Entities,
            Prefixes = new Dictionary<string, string> { ["ex"] = "http://example.org/" },
            Timeout = TimeSpan.FromSeconds(30),
        };
        await graph.Sparql("SELECT ?p ?age { ?p ex:age ?age }", options, cancellationToken).WriteAsync(stream, ResultFormat.Table);

        Blocks("sparql.md", "text").ShouldBe([output.ToString(), Encoding.UTF8.GetString(stream.ToArray())]);
    }

    [Fact]
    public void The_allowed_locations_cover_what_lies_below_them()
    {
        var settings = new KnowledgeGraphOptions { AllowedLoadLocations = ["imports", "https://example.org/dumps/"] };

        var allowed = new Updates.LoadLocations(settings.AllowedLoadLocations);
        allowed.AllowedPath(new Uri(Path.GetFullPath("imports/people.ttl"))).ShouldNotBeNull();
        allowed.AllowsAddress(new Uri("https://example.org/dumps/people.ttl")).ShouldBeTrue();
        allowed.AllowsAddress(new Uri("https://example.org:8443/dumps/people.ttl")).ShouldBeFalse();
    }

    [Fact]
    public async Task The_dotNetRDF_program_sees_both_names()
    {
        var graph = new KnowledgeGraph();

        var people = new Graph();
        people.LoadFromString("<urn:ann> <urn:age> 31 ; <http://www.w3.org/2002/07/owl#sameAs> <urn:a1> .", new TurtleParser());
        await graph.LoadAsync(people);

        IUpdateableStorage storage = graph.AsStorageProvider();
        var ages = (SparqlResultSet)storage.Query("SELECT ?age { <urn:a1> <urn:age> ?age }");

        ISparqlQueryProcessor processor = graph.AsQueryProcessor();
        var copies = (IGraph)processor.ProcessQuery(new SparqlQueryParser().ParseFromString("CONSTRUCT WHERE { ?p <urn:age> 31 }"));

        (ages.Count, copies.Triples.Count).ShouldBe((1, 2));
    }

    private static string[] Blocks(string page, string language) => new Manual(page).Blocks(language);
}
