namespace Idem.Benchmarks.Harness;

/// <summary>Prints Markdown tables as the suites finish, and keeps the targets and the comparisons for the end.</summary>
internal sealed class Report
{
    private readonly List<string[]> _targets = [];

    public List<Comparison> Comparisons { get; } = [];

    public static string Time(double seconds) =>
        seconds >= 1 ? $"{Round(seconds)} s" : seconds >= 1e-3 ? $"{Round(seconds * 1e3)} ms" : $"{Round(seconds * 1e6)} µs";

    public static string Times(double ratio) => $"{Round(ratio)}×";

    public static string Count(long count) => $"{count:N0}";

    public static string Megabytes(long bytes) => $"{Round(bytes / 1e6)} MB";

    public static string Round(double value) =>
        value >= 100 ? $"{value:N0}" : value >= 10 ? $"{value:F1}" : value >= 0.1 ? $"{value:F2}" : $"{value:G2}";

    public static void Table(string title, string[] columns, IEnumerable<string[]> rows)
    {
        Console.WriteLine($"\n### {title}\n");
        foreach (string[] cells in rows.Prepend([.. columns.Select(_ => "---")]).Prepend(columns))
            Console.WriteLine($"| {string.Join(" | ", cells)} |");
    }

    /// <summary>Records a target with a lower bound. A figure that is itself only a lower bound can meet it, but cannot miss it.</summary>
    public void AtLeast(string what, double measured, double target, string unit = "×", bool lowerBound = false) => _targets.Add(
        [what, $"{(lowerBound ? "over " : "")}{Round(measured)}{unit}", $"at least {target:#,0.##}{unit}", measured >= target ? "met"
            : lowerBound ? "unknown"
            : "**missed**"]);

    public void AtMost(string what, double measured, double target, string unit = "×") =>
        _targets.Add([what, $"{Round(measured)}{unit}", $"at most {target:#,0.##}{unit}", measured <= target ? "met" : "**missed**"]);

    /// <summary>Records how many times as fast as another system Idem was, for the chart and, if there is one, for a target.</summary>
    public void Compare(Comparison comparison, double? target = null)
    {
        Comparisons.Add(comparison);
        if (target is { } least)
            AtLeast(
                $"{comparison.Workload}: speed against {comparison.Peer}", comparison.Ratio, least, lowerBound: comparison.PeerWasStopped);
    }

    public void PrintTargets() => Table("Targets", ["What", "Measured", "Target", "Result"], _targets);
}

internal sealed record Comparison(string Workload, string Peer, double Seconds, double PeerSeconds, bool PeerWasStopped = false)
{
    public double Ratio => PeerSeconds / Seconds;

    public string RatioText => $"{(PeerWasStopped ? "over " : "")}{Report.Times(Ratio)}";

    public string PeerTimeText => $"{(PeerWasStopped ? "over " : "")}{Report.Time(PeerSeconds)}";
}
