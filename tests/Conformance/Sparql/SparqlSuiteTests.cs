using Idem.Conformance.Manifests;
using Idem.Sparql.Syntax;

namespace Idem.Conformance.Sparql;

public class SparqlSuiteTests
{
    internal const string Respelt = "The expected file respells terms that the query only reads: the data's 0E1 and 1E0 as 0.0 and 1.0.";

    private const string Service = "It needs SERVICE, which is refused.";

    private static readonly Suite Sparql10 = new("sparql/sparql10/manifest.ttl");

    private static readonly Suite Sparql11 = new(
        "sparql/sparql11/manifest-sparql11-query.ttl",
        "sparql/sparql11/manifest-sparql11-update.ttl",
        "sparql/sparql11/csv-tsv-res/manifest.ttl",
        "sparql/sparql11/json-res/manifest.ttl",
        "sparql/sparql11/manifest-sparql11-fed.ttl")
    {
        Excused =
        {
            ["cast/cast-decimal"] = Respelt,
            ["csv-tsv-res/tsv03"] = "The expected file respells the data's 1.0E6 as 1.0e6, which is another term.",
            ["service/service1"] = Service,
            ["service/service2"] = Service,
            ["service/service3"] = Service,
            ["service/service4a"] = Service,
            ["service/service5"] = Service,
            ["service/service6"] = Service,
            ["service/service7"] = Service,
        },
    };

    public static TheoryData<string> Names10 => Sparql10.Names;

    public static TheoryData<string> Names11 => Sparql11.Names;

    [SharedFact]
    public void The_suites_are_whole() => (Sparql10.Count, Sparql11.Count).ShouldBe((482, 505));

    [SharedTheory]
    [MemberData(nameof(Names10))]
    public Task Passes_SPARQL_1_0(string name) => Sparql10.RunAsync(name, RunAsync);

    [SharedTheory]
    [MemberData(nameof(Names11))]
    public Task Passes_SPARQL_1_1(string name) => Sparql11.RunAsync(name, RunAsync);

    private static async Task RunAsync(ManifestTest test)
    {
        if (test.Entry.Type!.Contains("Syntax", StringComparison.Ordinal))
        {
            CheckSyntax(test.Entry);
            return;
        }

        foreach (var equality in new[] { Equality.Off, Equality.Rewrite })
        {
            if (test.Entry.Type == "UpdateEvaluationTest" && new UpdateCase(test.Entry) is var update)
                await update.RunAsync(equality, graph => graph.UpdateAsync(update.Text));
            else
                await new QueryCase(test.Entry).RunAsync(QueryCase.Plain(equality));
        }
    }

    private static void CheckSyntax(ManifestNode entry)
    {
        var file = entry["mf:action"]!;
        var error = Record.Exception(() =>
        {
            var request = new Request(File.ReadAllText(file.Path), "text", [], new SparqlOptions { BaseIri = file.Value }, new());
            return Path.GetExtension(file.Path) == ".ru" ? UpdateParser.Parse(request) : QueryParser.Parse(request);
        });

        // SERVICE is refused only once the whole text has parsed.
        if (entry.Type!.StartsWith("Negative", StringComparison.Ordinal))
            error.ShouldBeOfType<SyntaxException>();
        else
            error?.Message.ShouldContain("SERVICE is not supported");
    }
}
