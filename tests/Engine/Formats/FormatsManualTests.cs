using Idem.Engine.Formats;

namespace Idem.Engine.Tests.Formats;

/// <summary>Runs the examples of docs/formats.md.</summary>
public class FormatsManualTests : Inputs
{
    private static readonly Manual Page = new("formats.md");

    [Fact]
    public void Every_line_of_an_example_is_a_line_of_these_tests() => Page.ShouldShowLinesOfThisFile();

    [Fact]
    public async Task Loading_and_exporting()
    {
        string folder = Path.GetDirectoryName(Save("a.ttl", Prefix + ":a :p 1 ."))!;
        using MemoryStream stream = new(Utf8("<b> <p> 2 .")), output = new();
        await using var graph = NewGraph();

        await graph.LoadAsync(folder);
        await graph.LoadAsync(stream, new RdfLoadOptions { BaseIri = "http://example.org/", Graph = new Iri("urn:upload") });
        await graph.LoadTextAsync("<urn:a> <urn:knows> <urn:b> .");
        await graph.ExportAsync(Path.Combine(folder, "closure.nt.gz"));
        await graph.ExportAsync(output, new RdfExportOptions { Format = RdfFormat.TriG, View = GraphView.Explicit });

        var expected = Turtle(":a :p 1 . <urn:a> <urn:knows> <urn:b> . <urn:upload> { <http://example.org/b> <http://example.org/p> 2 }");
        (await Read(output.ToArray())).ShouldBeIsomorphicTo(expected);
        expected.Select(quad => (Quad)quad.Triple).ShouldBeSubsetOf(RdfDocument.ParseFile(Path.Combine(folder, "closure.nt.gz")));
    }

    [Fact]
    public async Task A_lenient_load()
    {
        string dump = Save("dump.nt", "<urn:s> <urn:p> <urn:o> .\n<urn:s> <urn:p> <http://e/a b> .\n");
        await using var graph = NewGraph();

        var result = await graph.LoadAsync(dump, new RdfLoadOptions { Lenient = true });

        Page.Text.ShouldContain(result.Warnings.ShouldHaveSingleItem()[(Folder.Length + 1)..]);
    }

    [Fact]
    public async Task A_remote_context()
    {
        string json = """{"@context": "https://schema.org", "@id": "urn:a", "name": "Ann"}""";
        await using var graph = NewGraph();

        var contexts = new Dictionary<string, string> { ["https://schema.org"] = """{"@context": {"@vocab": "https://schema.org/"}}""" };
        await graph.LoadTextAsync(json, new RdfLoadOptions { JsonLdContextResolver = contexts.GetValueOrDefault });

        Asserted(graph).ShouldBe(Turtle("<urn:a> <https://schema.org/name> 'Ann' ."));
    }
}
