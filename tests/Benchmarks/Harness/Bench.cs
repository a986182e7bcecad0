using System.Diagnostics;

namespace Idem.Benchmarks.Harness;

/// <summary>What every suite is given: the settings of the run, ways to measure, and the report.</summary>
internal sealed class Bench(Cache cache, Tool tool)
{
    private static readonly TimeSpan RepetitionBudget = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(2);

    public Cache Cache => cache;

    public Tool Tool => tool;

    public Report Report { get; } = new();

    public required int Repetitions { get; init; }

    /// <summary>The size of the workloads, as a share of the size that the targets are stated for.</summary>
    public required double Scale { get; init; }

    /// <summary>How long one run of a peer, or of the equality axioms, may take before it is stopped.</summary>
    public required TimeSpan Cap { get; init; }

    public required IReadOnlyCollection<string> LeftOut { get; init; }

    public bool Includes(string peer) => !LeftOut.Contains(peer) && !LeftOut.Contains("peers");

    public int Scaled(int size) => Math.Max(1, (int)Math.Round(size * Scale));

    /// <summary>Fails the run unless two systems found the same. Null stands for one that was left out or stopped.</summary>
    public static void Agree<T>(string what, T found, string other, T? otherFound)
        where T : struct
    {
        if (otherFound is { } expected && !expected.Equals(found))
            throw new BenchmarkException($"{what}: Idem has {found}, but {other} has {expected}.");
    }

    /// <summary>Repeats a measurement and returns the run with the median time. Slow ones are repeated less, or not at all.</summary>
    public async Task<T> MedianAsync<T>(Func<Task<T>> run, Func<T, double> seconds) => (await MediansAsync([run], seconds))[0];

    /// <summary>The same for several measurements, which take turns so that a machine whose speed drifts treats them alike.</summary>
    public async Task<T[]> MediansAsync<T>(Func<Task<T>>[] measurements, Func<T, double> seconds, int budgets = 1)
    {
        var runs = Array.ConvertAll(measurements, _ => new List<T>());
        var clock = Stopwatch.StartNew();
        do
        {
            foreach (var (measure, results) in measurements.Zip(runs))
                results.Add(await measure());
        }
        while (runs[0].Count < Repetitions && clock.Elapsed < RepetitionBudget * budgets * measurements.Length);
        return Array.ConvertAll(runs, results => Median(results, seconds));
    }

    /// <summary>The median seconds of a short operation, once the JIT compiler has had time to optimise it.</summary>
    public double Warm(Action operation)
    {
        Sample(operation, WarmUp * Math.Min(1, Scale), atLeast: 1);
        return Median(Sample(operation, WarmUp / 4, Repetitions));
    }

    public static double Median(IReadOnlyCollection<double> values) => Median(values, value => value);

    public static T Median<T>(IReadOnlyCollection<T> runs, Func<T, double> seconds) =>
        runs.OrderBy(seconds).ElementAt((runs.Count - 1) / 2);

    public static async Task<double> SecondsAsync(Func<Task> operation)
    {
        long start = Stopwatch.GetTimestamp();
        await operation();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static List<double> Sample(Action operation, TimeSpan duration, int atLeast)
    {
        List<double> seconds = [];
        for (var clock = Stopwatch.StartNew(); seconds.Count < atLeast || clock.Elapsed < duration;)
        {
            long start = Stopwatch.GetTimestamp();
            operation();
            seconds.Add((double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
        }

        return seconds;
    }
}
