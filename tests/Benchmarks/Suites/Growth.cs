using Idem.Benchmarks.Harness;
using Idem.Benchmarks.Workloads;
using static Idem.Benchmarks.Harness.Report;

namespace Idem.Benchmarks.Suites;

/// <summary>How cost grows with the data, the rules and the threads.</summary>
internal static class Growth
{
    /// <summary>
    /// Each shape at two sizes, a factor of ten apart in facts. In quadratic time, each fact would cost ten times as much.
    /// </summary>
    public static async Task ShapesAsync(Bench bench)
    {
        (string Name, Func<Cache, int, Workload> Create, int Small, int Large)[] shapes =
        [
            ("Transitive chain", Shapes.Chain, 950, 3_000),
            ("One shared key", Shapes.SharedKey, 10_000, 100_000),
            ("Clique linked in descending order", Shapes.DescendingClique, 10_000, 100_000),
            ("Clique linked as a tournament", Shapes.TournamentClique, 10_000, 100_000),
            ("Clique that gains one name a round", Shapes.CascadingClique, 10_000, 100_000),
        ];
        List<string[]> rows = [];
        foreach (var (name, create, small, large) in shapes)
        {
            double costWhenLarge = await SecondsPerFactAsync(name, create(bench.Cache, Math.Max(2, bench.Scaled(large))));
            double costWhenSmall = await SecondsPerFactAsync(name, create(bench.Cache, Math.Max(2, bench.Scaled(small))));
            bench.Report.AtMost($"{name}: time per fact on ten times the facts", costWhenLarge / costWhenSmall, 2);
        }

        Table("Hard shapes", ["Shape", "Size", "Asserted", "Stored", "Reasoning", "Per fact"], rows);

        async Task<double> SecondsPerFactAsync(string name, Workload workload)
        {
            var run = await ReasonAsync(bench, workload);
            var (asserted, stored) = (run.Statistics.AssertedTriples, run.Statistics.StoredTriples);
            double cost = run.ReasonSeconds / Math.Max(asserted, stored);
            rows.Add([name, Count(workload.Size), Count(asserted), Count(stored), Time(run.ReasonSeconds), Time(cost)]);
            return cost;
        }
    }

    public static async Task ManyRulesAsync(Bench bench)
    {
        var run = await ReasonAsync(bench, ManyRules.Create(bench.Cache, bench.Scaled(100_000)));
        double serial = run.Result.SerialTime.TotalSeconds;
        Table(
            "Many rules, with merges over 50 rounds",
            ["Rules", "Asserted", "Merged", "Loading", "Reasoning", "Of that, serial"],
            [[
                Count(run.Result.RulesAdded), Count(run.Statistics.AssertedTriples), Count(run.Statistics.MergedResources),
                Time(run.LoadSeconds), Time(run.ReasonSeconds), Time(serial),
            ]]);
        bench.Report.AtMost("Many rules: the serial share of reasoning", 100 * serial / run.ReasonSeconds, 10, "%");
    }

    public static async Task ThreadsAsync(Bench bench)
    {
        List<string[]> rows = [];
        foreach (var (name, workload) in MainWorkloads(bench, times: 1))
        {
            string[] files = [workload.DataFile, workload.RulesFile];
            var runs = await bench.MediansAsync([() => OnAsync(1, files), () => OnAsync(2, files)], run => run.ReasonSeconds);
            var (one, two) = (runs[0], runs[1]);
            Bench.Agree($"{name} on two threads", two.ExpandedTriples, "one thread", one.ExpandedTriples);
            double speedUp = one.ReasonSeconds / two.ReasonSeconds;
            rows.Add([name, Time(one.ReasonSeconds), Time(two.ReasonSeconds), Time(two.Result.SerialTime.TotalSeconds), Times(speedUp)]);
            bench.Report.AtLeast($"{name}: reasoning on two threads against one", speedUp, 1.7);
        }

        Table("Reasoning by threads", ["Workload", "One thread", "Two threads", "Of that, serial", "Speed-up"], rows);

        static Task<Materialisation> OnAsync(int threads, string[] files) =>
            Materialisation.RunAsync(Materialisation.RulesOnly(threads: threads), files);
    }

    public static async Task TenfoldAsync(Bench bench)
    {
        List<string[]> rows = [];
        foreach (var ((name, workload), (_, larger)) in MainWorkloads(bench, times: 1).Zip(MainWorkloads(bench, times: 10)))
        {
            var small = await WholeProcess.MedianAsync(bench, WholeProcess.UnderItsRules(workload));
            var large = await WholeProcess.MedianAsync(bench, WholeProcess.UnderItsRules(larger));
            rows.AddRange(Row(name, small), Row($"{name}, ten times", large));
            bench.Report.AtMost($"Ten times {name}: time", large.Seconds / small.Seconds, 13);
            bench.Report.AtMost($"Ten times {name}: memory of the store", (double)large.StoreBytes / small.StoreBytes, 11);
        }

        Table("Ten times the data", ["Workload", "Asserted", "Stored", "Whole process", "Reasoning", "Store", "Peak of the process"], rows);

        static string[] Row(string name, ToolRun run) =>
        [
            name, Count(run.AssertedTriples), Count(run.StoredTriples), Time(run.Seconds), Time(run.ReasonSeconds),
            Megabytes(run.StoreBytes), Megabytes(run.PeakMemoryBytes),
        ];
    }

    private static (string Name, Workload Workload)[] MainWorkloads(Bench bench, int times) =>
    [
        ("University", University.Create(bench.Cache, times * bench.Scaled(20))),
        ("Linked", Linked.Create(bench.Cache, times * bench.Scaled(100_000))),
    ];

    private static async Task<Materialisation> ReasonAsync(Bench bench, Workload workload)
    {
        var run = await Materialisation.MedianAsync(bench, Materialisation.RulesOnly(), workload.DataFile, workload.RulesFile);
        Bench.Agree(workload.Name, run.ExpandedTriples, "the formula", workload.ExpectedTriples);
        return run;
    }
}
