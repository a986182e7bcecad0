using Idem.Benchmarks.Harness;
using Idem.Benchmarks.Workloads;
using static Idem.Benchmarks.Harness.Report;

namespace Idem.Benchmarks.Suites;

/// <summary>Incremental writes against reasoning again, which is the commit of a load whose files have been read already.</summary>
internal static class Updates
{
    // Enough that the median is not among the first writes, which pay for touching the collector's fresh pages.
    private const int Samples = 3_000;

    public static async Task SingleAsync(Bench bench)
    {
        // The first pass gives the JIT compiler the time to optimise the path of small writes.
        await MeasureAsync(Linked.Create(bench.Cache, bench.Scaled(10_000)));
        var small = await MeasureAsync(Linked.Create(bench.Cache, bench.Scaled(100_000)));
        var large = await MeasureAsync(Linked.Create(bench.Cache, 10 * bench.Scaled(100_000)));

        List<string[]> rows = [["Reason again", Time(small.Load.CommitSeconds), "", Time(large.Load.CommitSeconds), ""]];
        foreach (var (write, seconds) in small.Medians)
        {
            double factor = small.Load.CommitSeconds / seconds;
            rows.Add(
                [write, Time(seconds), Times(factor), Time(large.Medians[write]), Times(large.Load.CommitSeconds / large.Medians[write])]);
            bench.Report.AtLeast($"{write}: speed against reasoning again", factor, 1_000);
            bench.Report.AtMost($"{write}: time on ten times the data", large.Medians[write] / seconds, 2);
        }

        string[] sizes =
            [$"{Count(small.Load.Statistics.AssertedTriples)} triples", $"{Count(large.Load.Statistics.AssertedTriples)} triples"];
        Table("Single writes on Linked", ["Median", sizes[0], "Speed", sizes[1], "Speed"], rows);
    }

    public static async Task WorstDeletionsAsync(Bench bench)
    {
        var linked = Linked.Create(bench.Cache, bench.Scaled(100_000));
        var university = University.Create(bench.Cache, bench.Scaled(20));
        var hometown = Hometown.Create(bench.Cache, Math.Max(2, bench.Scaled(300)));
        var chain = Shapes.Chain(bench.Cache, Math.Max(2, bench.Scaled(3_000)));
        var key = Shapes.SharedKey(bench.Cache, bench.Scaled(100_000));
        var clique = Shapes.TournamentClique(bench.Cache, Math.Max(2, bench.Scaled(100_000)));
        (string Name, Workload Workload, Func<GraphTransaction, Task> Delete)[] deletions =
        [
            ("Linked: the rule of the key", linked, Remove(linked.Rules.First())),
            ("Linked: every link", linked, Remove(linked.Triples.Where(triple => triple.Predicate == Atom.SameAs))),
            ("University: every course taken", university, Remove(
                university.Triples.Where(triple => triple.Predicate == $"<{University.Namespace}takesCourse>"))),
            ("Hometown: the first edge of a group", hometown, Remove(hometown.Triples.Take(1))),
            ("Chain: the middle edge", chain, Remove(chain.Triples.Skip((chain.Size - 1) / 2).Take(1))),
            ("Shared key: one holder", key, Remove(key.Triples.Take(1))),
            ("Clique: the link between its halves", clique, Remove(clique.Triples.TakeLast(1))),
        ];
        List<string[]> rows = [];
        foreach (var (name, workload, delete) in deletions)
        {
            var run = await bench.MedianAsync(() => DeleteAsync(name, workload, delete), run => run.Deleting / run.Reasoning);
            rows.Add([name, Time(run.Deleting), Time(run.Reasoning), Times(run.Deleting / run.Reasoning)]);
            bench.Report.AtMost($"Deleting, over reasoning again. {name}", run.Deleting / run.Reasoning, 2);
        }

        Table("The worst deletions", ["Deleted", "Deleting", "Reasoning again", "Ratio"], rows);
    }

    // Each sample is an asserted triple that is deleted and inserted again, so the graph must end as it began.
    private static async Task<(Materialisation Load, Dictionary<string, double> Medians)> MeasureAsync(Workload workload)
    {
        await using var graph = new KnowledgeGraph(Materialisation.RulesOnly());
        var load = await Materialisation.FillAsync(graph, [workload.DataFile, workload.RulesFile]);
        Dictionary<string, double> medians = [];
        foreach (var (kind, predicate) in new[] { ("fact", Linked.Knows), ("link", Atom.SameAs) })
        {
            var random = new Random(4);
            Triple[] sample = [.. workload.Triples.Where(triple => triple.Predicate == predicate)
                .OrderBy(_ => random.Next()).Take(Samples).Select(triple => triple.ToTriple())];
            medians[$"Delete a {kind}"] = await MedianAsync(sample, async triple => (await graph.RemoveAsync([triple])).Removed);
            medians[$"Insert a {kind}"] = await MedianAsync(sample, async triple => (await graph.AddAsync([triple])).Added);
        }

        Bench.Agree("After single writes", (long)graph.GetStatistics().ExpandedTriples, "the first load", load.ExpandedTriples);
        return (load, medians);
    }

    private static async Task<double> MedianAsync(Triple[] sample, Func<Triple, Task<long>> write)
    {
        // Drawing the sample left garbage, whose collection is no part of a write.
        GC.Collect();
        List<double> seconds = [];
        long changed = 0;
        foreach (var triple in sample)
            seconds.Add(await Bench.SecondsAsync(async () => changed += await write(triple)));
        Bench.Agree("Triples changed", changed, "the sample", sample.Length);
        return Bench.Median(seconds);
    }

    private static async Task<(double Deleting, double Reasoning)> DeleteAsync(
        string name, Workload workload, Func<GraphTransaction, Task> delete)
    {
        string[] files = [workload.DataFile, workload.RulesFile];
        await using var fresh = new KnowledgeGraph(Materialisation.RulesOnly());
        var again = await Materialisation.FillAsync(fresh, files, delete);

        await using var graph = new KnowledgeGraph(Materialisation.RulesOnly());
        await Materialisation.FillAsync(graph, files);
        await using var transaction = await graph.BeginTransactionAsync();
        await delete(transaction);
        double seconds = await Bench.SecondsAsync(() => transaction.CommitAsync());
        Bench.Agree(name, (long)graph.GetStatistics().ExpandedTriples, "a fresh graph", again.ExpandedTriples);
        return (seconds, again.CommitSeconds);
    }

    private static Func<GraphTransaction, Task> Remove(Clause rule) =>
        transaction => Task.FromResult(transaction.RemoveRules(rule.ToString()));

    private static Func<GraphTransaction, Task> Remove(IEnumerable<Atom> triples) => transaction =>
    {
        foreach (var triple in triples)
            transaction.Remove(triple.ToTriple());
        return Task.CompletedTask;
    };
}
