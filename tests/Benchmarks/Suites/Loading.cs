using Idem.Benchmarks.Harness;
using Idem.Benchmarks.Workloads;
using VDS.RDF;
using VDS.RDF.Parsing;
using VDS.RDF.Parsing.Handlers;
using static Idem.Benchmarks.Harness.Report;

namespace Idem.Benchmarks.Suites;

/// <summary>Idem reads, stores and indexes a file; dotNetRDF's parser only reads it, and counts the triples.</summary>
internal static class Loading
{
    public static async Task RunAsync(Bench bench)
    {
        var workload = University.Create(bench.Cache, bench.Scaled(20));
        long statements = workload.Triples.LongCount();
        long distinct = workload.Triples.Distinct().LongCount();
        var options = new KnowledgeGraphOptions { Reasoning = Reasoning.None };
        (string Name, string File, IRdfReader Parser)[] formats =
            [("N-Triples", workload.DataFile, new NTriplesParser()), ("Turtle", workload.TurtleFile, new TurtleParser())];
        List<string[]> rows = [];
        foreach (var (name, file, parser) in formats)
        {
            var idem = await bench.MedianAsync(() => Materialisation.RunAsync(options, [file]), Seconds);
            Bench.Agree(name, idem.Statistics.AssertedTriples, "the generator", distinct);
            rows.Add([name, "Idem", Time(Seconds(idem)), Count((long)(statements / Seconds(idem))), ""]);
            if (!bench.Includes("dotnetrdf"))
                continue;

            double peer = await bench.MedianAsync(
                () => Bench.SecondsAsync(() => Task.Run(() => Parse(parser, file, statements))), seconds => seconds);
            var comparison = new Comparison($"Loading {name}", "dotNetRDF", Seconds(idem), peer);
            rows.Add([name, "dotNetRDF's parser", Time(peer), Count((long)(statements / peer)), comparison.RatioText]);
            bench.Report.Compare(comparison, target: 6);
        }

        Table($"Loading {Count(statements)} triples", ["Format", "System", "Time", "Triples a second", "Idem's speed"], rows);
    }

    private static double Seconds(Materialisation run) => run.LoadSeconds + run.CommitSeconds;

    private static void Parse(IRdfReader parser, string file, long statements)
    {
        var counter = new CountHandler();
        using var reader = new StreamReader(file);
        parser.Load(counter, reader, new CachingUriFactory(null) { InternUris = false });
        if (counter.Count != statements)
            throw new BenchmarkException($"dotNetRDF read {counter.Count} of the {statements} triples in {file}.");
    }
}
