using Idem.Conformance.Manifests;
using Idem.Sparql.DotNetRdf;
using VDS.RDF;
using VDS.RDF.Parsing;
using VDS.RDF.Query;

namespace Idem.Conformance.Sparql;

/// <summary>The SPARQL 1.1 evaluation tests once more, parsed by dotNetRDF and run through the processors.</summary>
public class ProcessorTests
{
    private const string AddsSlash = "dotNetRDF's parser adds a slash to the namespace <http://www.example.org>.";

    private static readonly Suite Suite = new("sparql/sparql11/manifest-sparql11-query.ttl", "sparql/sparql11/manifest-sparql11-update.ttl")
    {
        Selects = test => test.Entry.Type is "QueryEvaluationTest" or "UpdateEvaluationTest",
        Excused =
        {
            ["aggregates/agg-multiple-having"] = "dotNetRDF's parser refuses a second condition after HAVING.",
            ["aggregates/agg-sample-distinct"] = "dotNetRDF's parser refuses SAMPLE(DISTINCT).",
            ["cast/cast-decimal"] = SparqlSuiteTests.Respelt,
            ["subquery/subquery11"] = AddsSlash,
            ["subquery/subquery13"] = AddsSlash,
        },
    };

    public static TheoryData<string> Names => Suite.Names;

    [SharedTheory]
    [MemberData(nameof(Names))]
    public Task Passes(string name) => Suite.RunAsync(name, test => test.Entry.Type == "QueryEvaluationTest"
        ? RunAsync(new QueryCase(test.Entry))
        : RunAsync(new UpdateCase(test.Entry)));

    private static async Task RunAsync(QueryCase query)
    {
        var processor = (await query.LoadAsync(QueryCase.Plain())).AsQueryProcessor();
        var parser = new SparqlQueryParser(SparqlQuerySyntax.Sparql_1_1) { DefaultBaseUri = new Uri(query.Options.BaseIri!) };

        object answer = await processor.ProcessQueryAsync(parser.ParseFromString(query.Text));

        var nodes = new NodeReader(isKnown: _ => true);
        if (answer is not SparqlResultSet set)
            query.Check(nodes.ToQuads(((IGraph)answer).Triples, null).Select(quad => quad.Triple));
        else if (set.ResultsType == SparqlResultsType.Boolean)
            query.Check(ResultTable.Of(set.Result));
        else
            query.Check(new ResultTable([.. set.Variables], [.. set.Select(ToRow)]));

        Term?[] ToRow(ISparqlResult row) => [.. row.Variables.Select(name => nodes.ToTerm(row[name]))];
    }

    private static Task RunAsync(UpdateCase update) => update.RunAsync(Equality.Off, graph =>
    {
        graph.AsUpdateProcessor().ProcessCommandSet(new SparqlUpdateParser().ParseFromString(update.Text));
        return Task.CompletedTask;
    });
}
