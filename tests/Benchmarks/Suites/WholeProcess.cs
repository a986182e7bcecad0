using Idem.Benchmarks.Harness;
using Idem.Benchmarks.Peers;
using Idem.Benchmarks.Workloads;
using static Idem.Benchmarks.Harness.Report;

namespace Idem.Benchmarks.Suites;

/// <summary>The tool beside Soufflé and gringo, each from the start of its process to its exit, on the same rules.</summary>
internal static class WholeProcess
{
    public static Task UniversityAsync(Bench bench) =>
        CompareAsync(bench, "University", University.Create(bench.Cache, bench.Scaled(20)), againstSouffle: 1, againstGringo: 7);

    public static Task LinkedAsync(Bench bench) =>
        CompareAsync(bench, "Linked", Linked.Create(bench.Cache, bench.Scaled(100_000)), againstSouffle: 12);

    public static async Task HometownAsync(Bench bench)
    {
        var workload = Hometown.Create(bench.Cache, Math.Max(2, bench.Scaled(300)));
        var souffle = await CompareAsync(bench, "Hometown", workload, againstSouffle: 8);

        string[] arguments = [workload.DataFile, workload.AxiomsFile];
        Bench.Agree(
            "Hometown from OWL",
            await bench.Tool.CountAsync($"?s {Hometown.Property} ?o", arguments),
            "the formula",
            workload.ExpectedTriples);
        var idem = await MedianAsync(bench, arguments);
        Table("Hometown from OWL axioms", ["Whole process", "Reasoning"], [[Time(idem.Seconds), Time(idem.ReasonSeconds)]]);
        if (souffle is not null)
            bench.Report.Compare(souffle with { Workload = "Hometown from OWL", Seconds = idem.Seconds }, target: 8);
    }

    /// <summary>
    /// The peers do not make every resource the same as itself, so neither does the tool here: all find the same closure.
    /// </summary>
    public static string[] UnderItsRules(Workload workload) =>
        [workload.DataFile, workload.RulesFile, "--reasoning", "none", "--no-reflexive-sameas"];

    public static Task<ToolRun> MedianAsync(Bench bench, params string[] arguments) =>
        bench.MedianAsync(() => bench.Tool.MaterializeAsync(arguments), run => run.Seconds);

    private static async Task<Comparison?> CompareAsync(
        Bench bench, string name, Workload workload, double againstSouffle, double? againstGringo = null)
    {
        var idem = await MedianAsync(bench, UnderItsRules(workload));
        Bench.Agree(name, idem.ExpandedTriples, "the formula", workload.ExpectedTriples);
        List<string[]> rows =
        [
            ["Idem", $"{Time(idem.Seconds)} (loading {Time(idem.LoadSeconds)}, reasoning {Time(idem.ReasonSeconds)})", Count(
                idem.ExpandedTriples), ""],
        ];
        var souffle = await RunPeerAsync(DatalogPeer.Souffle, againstSouffle);
        await RunPeerAsync(DatalogPeer.Gringo, againstGringo);
        Table(
            $"{name}: {Count(idem.AssertedTriples)} triples asserted, {Count(idem.StoredTriples)} stored",
            ["System", "Whole process", "Triples in the closure", "Idem's speed"],
            rows);
        return souffle;

        async Task<Comparison?> RunPeerAsync(DatalogPeer peer, double? target)
        {
            if (await peer.MeasureAsync(bench, workload) is not var (seconds, triples))
            {
                rows.Add([peer.Name, "not run", "", ""]);
                return null;
            }

            Bench.Agree(name, idem.ExpandedTriples, peer.Name, triples);
            var comparison = new Comparison(name, peer.Name, idem.Seconds, seconds, PeerWasStopped: triples is null);
            bench.Report.Compare(comparison, target);
            rows.Add([peer.Name, comparison.PeerTimeText, triples is { } count ? Count(count) : "stopped", comparison.RatioText]);
            return comparison;
        }
    }
}
