using Idem.Benchmarks.Harness;
using Idem.Benchmarks.Peers;
using Idem.Benchmarks.Workloads;
using static Idem.Benchmarks.Harness.Report;

namespace Idem.Benchmarks.Suites;

/// <summary>The tool beside Soufflé and gringo, each from the start of its process to its exit, on the same rules.</summary>
internal static class WholeProcess
{
    private static readonly string[] Columns = ["Peer", "Its time", "Idem's time", "Idem's speed"];

    public static Task UniversityAsync(Bench bench) =>
        CompareAsync(bench, "University", University.Create(bench.Cache, bench.Scaled(20)), againstSouffle: 1, againstGringo: 7);

    public static Task LinkedAsync(Bench bench) =>
        CompareAsync(bench, "Linked", Linked.Create(bench.Cache, bench.Scaled(100_000)), againstSouffle: 12);

    public static async Task HometownAsync(Bench bench)
    {
        var workload = Hometown.Create(bench.Cache, Math.Max(2, bench.Scaled(300)));
        await CompareAsync(bench, "Hometown", workload, againstSouffle: 8);

        string[] arguments = [workload.DataFile, workload.AxiomsFile];
        long triples = await bench.Tool.CountAsync($"?s {Hometown.Property} ?o", arguments);
        Bench.Agree("Hometown from OWL", triples, "the formula", workload.ExpectedTriples);
        if (await RaceAsync(bench, arguments, DatalogPeer.Souffle, workload) is var (idem, seconds, count))
            Table(
                "Hometown from OWL axioms",
                Columns,
                [Row(bench, "Hometown from OWL", DatalogPeer.Souffle, idem, seconds, count, target: 8)]);
    }

    /// <summary>The peers do not make every resource the same as itself, so neither does the tool: all find the same closure.</summary>
    public static string[] UnderItsRules(Workload workload) =>
        [workload.DataFile, workload.RulesFile, "--reasoning", "none", "--no-reflexive-sameas"];

    public static Task<ToolRun> MedianAsync(Bench bench, params string[] arguments) =>
        bench.MedianAsync(() => bench.Tool.MaterializeAsync(arguments), run => run.Seconds);

    private static async Task CompareAsync(Bench bench, string name, Workload workload, double againstSouffle, double? againstGringo = null)
    {
        var alone = await bench.Tool.MaterializeAsync(UnderItsRules(workload));
        Bench.Agree(name, alone.ExpandedTriples, "the formula", workload.ExpectedTriples);
        List<string[]> rows = [];
        foreach (var (peer, target) in new[] { (DatalogPeer.Souffle, againstSouffle), (DatalogPeer.Gringo, againstGringo) })
        {
            if (await RaceAsync(bench, UnderItsRules(workload), peer, workload) is not var (idem, seconds, triples))
                continue;

            Bench.Agree(name, idem.ExpandedTriples, peer.Name, triples);
            rows.Add(Row(bench, name, peer, idem, seconds, triples, target));
        }

        Table(
            $"{name}: {Count(alone.AssertedTriples)} triples asserted, {Count(alone.StoredTriples)} stored, "
            + $"{Count(alone.ExpandedTriples)} in all",
            Columns,
            rows.Count > 0 ? rows : [["none", "", Describe(alone), ""]]);
    }

    /// <summary>
    /// The median runs of the tool and of a peer, which take turns so that a machine whose speed drifts treats them alike.
    /// The tool makes up its number of runs after a peer that is too slow to repeat. Null if the peer does not run.
    /// </summary>
    private static async Task<(ToolRun Idem, double Seconds, long? Triples)?> RaceAsync(
        Bench bench, string[] arguments, DatalogPeer peer, Workload workload)
    {
        if (await peer.PrepareAsync(bench, workload) is not { } runPeer)
            return null;

        List<ToolRun> ours = [];
        var (seconds, triples) = (await bench.MediansAsync([RunBothAsync], run => run.Seconds, budgets: 3))[0];
        while (ours.Count < bench.Repetitions)
            ours.Add(await bench.Tool.MaterializeAsync(arguments));
        return (Bench.Median(ours, run => run.Seconds), seconds, triples);

        async Task<(double Seconds, long? Triples)> RunBothAsync()
        {
            ours.Add(await bench.Tool.MaterializeAsync(arguments));
            return await runPeer();
        }
    }

    private static string[] Row(Bench bench, string name, DatalogPeer peer, ToolRun idem, double seconds, long? triples, double? target)
    {
        var comparison = new Comparison(name, peer.Name, idem.Seconds, seconds, PeerWasStopped: triples is null);
        bench.Report.Compare(comparison, target);
        return [peer.Name, comparison.PeerTimeText, Describe(idem), comparison.RatioText];
    }

    private static string Describe(ToolRun run) =>
        $"{Time(run.Seconds)} (loading {Time(run.LoadSeconds)}, reasoning {Time(run.ReasonSeconds)})";
}
