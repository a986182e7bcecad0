using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace Idem;

/// <summary>The log, metrics and traces of a graph's writes, which come one at a time. docs/hosting.md lists the names.</summary>
internal sealed partial class WriteTelemetry
{
    /// <summary>The name of the meter and of the activity source.</summary>
    public const string SourceName = "Idem";

    private readonly ILogger _logger;
    private readonly KeyValuePair<string, object?> _graph;
    private readonly Histogram<double>? _duration;
    private readonly Histogram<double>? _reasoning;
    private readonly Counter<long>? _added;
    private readonly Counter<long>? _removed;
    private Activity? _activity;
    private long _began;

    public WriteTelemetry(KnowledgeGraphOptions options, ILogger logger, Func<GraphSnapshot> current)
    {
        _logger = logger;
        _graph = new("idem.graph", options.Name);
        if (options.MeterFactory?.Create(SourceName) is not { } meter)
            return;

        _duration = meter.CreateHistogram("idem.write.duration", "s", "The time from a write's turn to its end.", null, Seconds);
        _reasoning = meter.CreateHistogram("idem.reasoning.duration", "s", "The time that a write spent on reasoning.", null, Seconds);
        _added = meter.CreateCounter<long>("idem.triples.added", "{triple}", "Triples that this instance asserted.");
        _removed = meter.CreateCounter<long>("idem.triples.removed", "{triple}", "Asserted triples that this instance removed.");
        Observe("idem.version", "{version}", "The version that readers see.", snapshot => snapshot.Version);
        Observe("idem.triples.asserted", "{triple}", "The asserted triples that reasoning reads.", snapshot => snapshot.Counts.Asserted);
        Observe("idem.triples.stored", "{triple}", "The facts that are stored, under representatives.", snapshot => snapshot.Counts.Stored);

        void Observe(string name, string unit, string description, Func<GraphSnapshot, long> read) =>
            meter.CreateObservableGauge(name, () => new Measurement<long>(read(current()), _graph), unit, description);
    }

    public static ActivitySource Activities { get; } = new(SourceName);

    /// <summary>Buckets for durations in seconds. The usual ones are meant for milliseconds.</summary>
    public static InstrumentAdvice<double> Seconds { get; } = new()
    {
        HistogramBucketBoundaries = [0.0001, 0.0005, 0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120],
    };

    public void Begin()
    {
        _began = Stopwatch.GetTimestamp();
        _activity = Activities.StartActivity("idem.write")?.SetTag(_graph.Key, _graph.Value);
    }

    /// <summary>Takes what was committed, or null for a write that was rolled back.</summary>
    public void End(WriteResult? result)
    {
        double seconds = Stopwatch.GetElapsedTime(_began).TotalSeconds;
        string outcome = result is null ? "rolled_back" : "committed";
        using var activity = _activity?.SetTag("idem.outcome", outcome);
        _duration?.Record(seconds, _graph, new("idem.outcome", outcome));
        if (result is null)
        {
            LogRolledBack(seconds);
            return;
        }

        activity?.SetTag("idem.version", result.Version).SetTag("idem.added", result.Added).SetTag("idem.removed", result.Removed);
        _reasoning?.Record(result.ReasoningTime.TotalSeconds, _graph);
        _added?.Add(result.Added, _graph);
        _removed?.Add(result.Removed, _graph);
        LogCommitted(result.Version, result.Added, result.Removed, seconds);
        foreach (string warning in result.Warnings)
            LogWarning(result.Version, warning);
        if (result.Violations is [var first, ..])
            LogViolations(result.Version, result.Violations.Count, first);
    }

    [LoggerMessage(1, LogLevel.Debug, "Committed version {Version}: {Added} triples added and {Removed} removed in {Seconds:0.000} s.")]
    private partial void LogCommitted(long version, long added, long removed, double seconds);

    [LoggerMessage(2, LogLevel.Debug, "Rolled back a write after {Seconds:0.000} s.")]
    private partial void LogRolledBack(double seconds);

    [LoggerMessage(3, LogLevel.Warning, "Version {Version}: {Warning}")]
    private partial void LogWarning(long version, string warning);

    [LoggerMessage(4, LogLevel.Warning, "Version {Version} brought at least {Count} contradictions. The first: {Violation}")]
    private partial void LogViolations(long version, int count, Violation violation);
}
