using Idem.Conformance.Manifests;
using Idem.Engine.Formats;

namespace Idem.Conformance;

public class RdfSyntaxTests
{
    private static readonly Suite Suite = new(
        "rdf/rdf11/rdf-turtle/manifest.ttl",
        "rdf/rdf11/rdf-trig/manifest.ttl",
        "rdf/rdf11/rdf-n-triples/manifest.ttl",
        "rdf/rdf11/rdf-n-quads/manifest.ttl",
        "rdf/rdf11/rdf-xml/manifest.ttl");

    public static TheoryData<string> Names => Suite.Names;

    [SharedFact]
    public void The_suites_are_whole() => Suite.Count.ShouldBe(313 + 356 + 70 + 87 + 166);

    [SharedTheory]
    [MemberData(nameof(Names))]
    public Task Passes(string name) => Suite.RunAsync(name, test =>
    {
        string path = test.Entry["mf:action"]!.Path;
        string inSuite = Path.GetRelativePath(Path.GetDirectoryName(test.Manifest.Path)!, path).Replace('\\', '/');
        var options = new RdfLoadOptions
        {
            Format = RdfFormats.FromExtension(path).ShouldNotBeNull(),
            BaseIri = test.Manifest["mf:assumedTestBase"] is { } folder ? folder.Value + inSuite : null,
        };
        if (test.Entry.Type!.Contains("Negative", StringComparison.Ordinal))
        {
            Should.Throw<SyntaxException>(() => RdfDocument.ParseFile(path, options));
            return;
        }

        var quads = RdfDocument.ParseFile(path, options);
        if (test.Entry.Type.EndsWith("Eval", StringComparison.Ordinal))
            quads.ShouldBeIsomorphicTo(
                RdfDocument.ParseFile(test.Entry["mf:result"]!.Path, new RdfLoadOptions { Format = RdfFormat.NQuads }));

        // Being told the format must make no difference to a good file.
        RdfDocument.ParseFile(path, options with { Format = null }).ShouldBeIsomorphicTo(quads);
    });
}
