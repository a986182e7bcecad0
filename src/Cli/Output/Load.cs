using Idem.Engine.Reasoning;

namespace Idem.Cli.Output;

/// <summary>
/// A finished load: the graph that it left, and what it took. What needs a pass over the store is found only when asked for.
/// </summary>
internal sealed class Load(GraphSnapshot graph, WriteResult result, TimeSpan total, bool startedEmpty, CancellationToken cancellation)
{
    public const int MostViolations = 100_000;

    public GraphSnapshot Graph => graph;

    public WriteResult Result => result;

    /// <summary>Reading and indexing: all that is not reasoning.</summary>
    public TimeSpan LoadTime => total - result.ReasoningTime;

    public GraphStatistics Statistics => field ??= graph.GetStatistics(cancellation);

    /// <summary>The first write has found them all already, unless there are more than it reports.</summary>
    public IReadOnlyList<Violation> Violations => field ??=
        startedEmpty && result.Violations.Count < Reasoner.MostFindings
            ? result.Violations
            : graph.GetViolations(MostViolations, cancellation);
}
