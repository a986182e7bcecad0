using Idem.Benchmarks.Harness;
using static Idem.Benchmarks.Harness.Report;

namespace Idem.Benchmarks.Suites;

/// <summary>What the SQLite journal costs: at each write, and at the start after a long history.</summary>
internal static class Storage
{
    private const int SingleWrites = 500;
    private const int Generations = 20;
    private const int TriplesPerWrite = 1_000;

    private static readonly Iri Reading = new("urn:reading");

    public static async Task RunAsync(Bench bench)
    {
        // The temporary folder may be in memory, where a flush is free.
        var folder = Directory.CreateDirectory(bench.Cache.PathOf($"stores-{Environment.ProcessId}"));
        try
        {
            await WritesAsync(Path.Combine(folder.FullName, "writes.db"));
            await StartsAsync(bench, Path.Combine(folder.FullName, "fresh.db"), Path.Combine(folder.FullName, "old.db"));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task WritesAsync(string file)
    {
        await using var memory = new KnowledgeGraph();
        await using var stored = await OpenAsync(file);
        string[][] rows = [await RowAsync("none", memory), await RowAsync("SQLite", stored)];
        Table("Writing one triple", ["Store", "Median", "99th percentile"], rows);

        static async Task<string[]> RowAsync(string name, KnowledgeGraph graph)
        {
            List<double> seconds = [];
            foreach (var triple in Readings(2 * SingleWrites, generation: 0))
                seconds.Add(await Bench.SecondsAsync(() => graph.AddAsync([triple])));
            Bench.Agree("Triples", graph.GetStatistics().AssertedTriples, "the writer", seconds.Count);

            // The first half is the JIT compiler's.
            double[] warm = [.. seconds[SingleWrites..].Order()];
            return [name, Time(Bench.Median(warm)), Time(warm[warm.Length * 99 / 100])];
        }
    }

    private static async Task StartsAsync(Bench bench, string fresh, string old)
    {
        int size = bench.Scaled(20_000);
        await using (var graph = await OpenAsync(fresh))
            await graph.AddAsync(Readings(size, Generations));
        long writes = await WriteHistoryAsync(old, size);

        var (first, second) = (await StartAsync(fresh), await StartAsync(old));
        Table(
            $"Opening a SQLite store of {Count(size)} triples",
            ["History", "Writes", "File", "Opening"],
            [Row("none", 1, fresh, first), Row($"each triple replaced {Generations} times", writes, old, second)]);

        // A checkpoint is due at twice the data and a fixed allowance, which is about the size of this data.
        bench.Report.AtMost("Opening after a long history, over a fresh store", second / first, 3);

        Task<double> StartAsync(string file) => bench.MedianAsync(() => TimeOpeningAsync(file, size), seconds => seconds);

        static string[] Row(string history, long writes, string file, double seconds) =>
            [history, Count(writes), Megabytes(new FileInfo(file).Length), Time(seconds)];
    }

    private static async Task<long> WriteHistoryAsync(string file, int size)
    {
        await using var graph = await OpenAsync(file);
        var last = await graph.AddAsync(Readings(size, generation: 0));
        for (int generation = 1; generation <= Generations; generation++)
        {
            foreach (var batch in Readings(size, generation - 1).Zip(Readings(size, generation)).Chunk(TriplesPerWrite))
            {
                await using var transaction = await graph.BeginTransactionAsync();
                foreach (var (before, after) in batch)
                {
                    transaction.Remove(before);
                    transaction.Add(after);
                }

                last = await transaction.CommitAsync();
            }
        }

        return last.Version;
    }

    private static async Task<double> TimeOpeningAsync(string file, int size)
    {
        KnowledgeGraph graph = null!;
        double seconds = await Bench.SecondsAsync(async () => graph = await OpenAsync(file));
        await using (graph)
        {
            var found = graph.Sparql("CONSTRUCT WHERE { ?s ?p ?o }", new SparqlOptions { View = GraphView.Explicit }).Triples;
            return found.ToHashSet().SetEquals(Readings(size, Generations))
                ? seconds
                : throw new BenchmarkException($"{file} does not hold the triples that were written last.");
        }
    }

    private static Task<KnowledgeGraph> OpenAsync(string file) => KnowledgeGraph.OpenAsync(new KnowledgeGraphOptions().UseSqlite(file));

    private static IEnumerable<Triple> Readings(int count, int generation) => Enumerable.Range(0, count)
        .Select(sensor => new Triple(new Iri($"urn:sensor:{sensor}"), Reading, new Literal($"{generation}/{sensor}")));
}
