using Idem.Benchmarks.Harness;
using Idem.Benchmarks.Workloads;
using VDS.RDF;
using VDS.RDF.Parsing;
using VDS.RDF.Query;
using VDS.RDF.Query.Datasets;
using static Idem.Benchmarks.Harness.Report;

namespace Idem.Benchmarks.Suites;

/// <summary>
/// The 14 LUBM queries on one university, from their text to the last term of the last row.
/// dotNetRDF cannot reason so far, so it is given the finished closure in its indexed graph.
/// </summary>
internal static class Queries
{
    public static async Task RunAsync(Bench bench)
    {
        var workload = University.Create(bench.Cache, 1);
        await using var graph = new KnowledgeGraph(Materialisation.RulesOnly());
        await Materialisation.FillAsync(graph, [workload.DataFile, workload.RulesFile]);
        var peer = bench.Includes("dotnetrdf") ? await CopyToDotNetRdfAsync(graph) : null;

        List<string[]> rows = [];
        List<Comparison> comparisons = [];
        for (int number = 1; number <= 14; number++)
        {
            string query = await File.ReadAllTextAsync(Checkout.Data($"lubm/queries/q{number}.rq"));
            int published = File.ReadLines(Checkout.Data($"lubm/answers/answers_query{number}.csv")).Count(line => line.Length > 0) - 1;
            var answer = Read(graph, query);
            Bench.Agree($"Rows of query {number}", answer.Rows, "the published answer", published);
            double seconds = bench.Warm(() => Read(graph, query));
            if (peer is not null)
            {
                Bench.Agree($"Query {number}", answer, "dotNetRDF", Read(peer, query));
                comparisons.Add(new($"Query {number}", "dotNetRDF", seconds, bench.Warm(() => Read(peer, query))));
            }

            rows.Add([$"{number}", Count(published), Time(seconds), peer is null
                ? ""
                : comparisons[^1].PeerTimeText, peer is null ? "" : comparisons[^1].RatioText]);
        }

        if (peer is not null)
        {
            var all = new Comparison(
                "The 14 LUBM queries", "dotNetRDF", comparisons.Sum(one => one.Seconds), comparisons.Sum(one => one.PeerSeconds));
            rows.Add(["all", "", Time(all.Seconds), all.PeerTimeText, all.RatioText]);
            bench.Report.Compare(all, target: 25);
            bench.Report.AtLeast("The closest LUBM query: speed against dotNetRDF", comparisons.Min(one => one.Ratio), 1);
        }

        Table("The LUBM queries, warm", ["Query", "Rows", "Idem", "dotNetRDF", "Idem's speed"], rows);
    }

    private static async Task<LeviathanQueryProcessor> CopyToDotNetRdfAsync(KnowledgeGraph graph)
    {
        using var closure = new MemoryStream();
        await graph.ExportAsync(closure, new RdfExportOptions { Format = RdfFormat.NTriples });
        closure.Position = 0;

        // Its Turtle parser changes the case of host names as its SPARQL parser does, so the constants of the queries match.
        var copy = new Graph();
        new TurtleParser().Load(copy, new StreamReader(closure));
        return new LeviathanQueryProcessor(new InMemoryDataset(copy));
    }

    private static (int Rows, long Characters) Read(KnowledgeGraph graph, string query)
    {
        (int Rows, long Characters) read = default;
        foreach (var row in graph.Sparql(query).Rows)
        {
            read.Rows++;
            for (int column = 0; column < row.Count; column++)
                read.Characters += row[column]!.Value.Length;
        }

        return read;
    }

    private static (int Rows, long Characters) Read(LeviathanQueryProcessor processor, string query)
    {
        (int Rows, long Characters) read = default;
        foreach (var row in (SparqlResultSet)processor.ProcessQuery(new SparqlQueryParser().ParseFromString(query)))
        {
            read.Rows++;
            foreach (var (_, node) in row)
                read.Characters += node is IUriNode resource ? LengthAsWritten(resource) : ((ILiteralNode)node).Value.Length;
        }

        return read;

        // dotNetRDF adds a slash to an IRI that has no path.
        static int LengthAsWritten(IUriNode resource) => resource.Uri.OriginalString.AsSpan().TrimEnd('/').Length;
    }
}
