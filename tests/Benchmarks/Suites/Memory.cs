using Idem.Benchmarks.Harness;
using Idem.Benchmarks.Workloads;
using static Idem.Benchmarks.Harness.Report;

namespace Idem.Benchmarks.Suites;

/// <summary>The size of the store by its own account, by the garbage collector's, and by the operating system's.</summary>
internal static class Memory
{
    public static async Task RunAsync(Bench bench)
    {
        var workload = University.Create(bench.Cache, bench.Scaled(20));
        string[] files = [workload.DataFile, workload.RulesFile];

        // A first load brings in the code and the pooled buffers, which are no part of the store.
        await Materialisation.RunAsync(Materialisation.RulesOnly(), files);
        await Task.Yield();
        var before = Settle();
        await using var graph = new KnowledgeGraph(Materialisation.RulesOnly());
        var statistics = (await Materialisation.FillAsync(graph, files)).Statistics;
        await Task.Yield();
        var after = Settle();

        (string Source, long Bytes)[] sizes =
        [
            ("The store's own account", statistics.StoreBytes),
            ("Growth of the managed heap", after.Heap - before.Heap),
            ("Growth of the process's resident memory", after.Resident - before.Resident),
        ];
        Table(
            $"Memory on University: {Count(statistics.StoredTriples)} stored triples, dictionary included",
            ["Measured as", "Size", "Bytes a triple"],
            sizes.Select(size => new[] { size.Source, Megabytes(size.Bytes), Round((double)size.Bytes / statistics.StoredTriples) }));
        double largest = sizes.Max(size => size.Bytes);
        bench.Report.AtMost(
            "University: memory for a stored triple, by the largest measure", largest / statistics.StoredTriples, 70, " bytes");
    }

    // An aggressive collection also gives free pages back to the operating system.
    private static (long Heap, long Resident) Settle()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return (GC.GetTotalMemory(forceFullCollection: false), Environment.WorkingSet);
    }
}
