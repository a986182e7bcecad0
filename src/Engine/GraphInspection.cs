using Idem.Engine.Equality;
using Idem.Engine.Explanation;
using Idem.Engine.Reasoning;

namespace Idem;

/// <summary>What reasoning has made of a graph: its size, its cliques, its contradictions, and why each fact holds.</summary>
public static class GraphInspection
{
    /// <summary>Measures the graph. It reads each stored fact once, and expands none.</summary>
    public static GraphStatistics GetStatistics(this IGraphSource source, CancellationToken cancellationToken = default) =>
        new(SnapshotOf(source), cancellationToken);

    /// <summary>All the names of a resource. A term that is linked to no other, or is not in the graph, is alone in its clique.</summary>
    public static SameAsClique GetClique(this IGraphSource source, Term resource)
    {
        ArgumentNullException.ThrowIfNull(resource);
        var closure = SnapshotOf(source).Closure;
        return closure.Cliques.Of(closure.Terms.Find(resource)) is { } clique ? new(clique, OrderOf(closure)) : new(resource);
    }

    /// <summary>The cliques with the most names, largest first, then by canonical name. Each has at least two.</summary>
    public static IReadOnlyList<SameAsClique> GetLargestCliques(this IGraphSource source, int count = 10)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        var closure = SnapshotOf(source).Closure;
        var order = OrderOf(closure);
        var largest = closure.Cliques.All.OrderByDescending(clique => clique.Size).ThenBy(clique => clique.Canonical, order).Take(count);
        return [.. largest.Select(clique => new SameAsClique(clique, order))];
    }

    /// <summary>The contradictions that the graph holds now, up to a limit. It is consistent if there are none.</summary>
    public static IReadOnlyList<Violation> GetViolations(
        this IGraphSource source, int limit = 1_000, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(limit);
        var snapshot = SnapshotOf(source);
        return ViolationFinder.FindAll(snapshot.Program(cancellationToken), snapshot.Closure, limit, cancellationToken);
    }

    /// <summary>Shows why a fact holds. To ask why two resources are the same, give their <c>owl:sameAs</c> triple.</summary>
    public static Proof Explain(this IGraphSource source, Triple fact, CancellationToken cancellationToken = default)
    {
        if (fact.Subject is null || fact.Predicate is null || fact.Object is null)
            throw new ArgumentException("The fact needs a subject, a predicate and an object.", nameof(fact));

        return new Explainer(SnapshotOf(source), cancellationToken).Explain(fact);
    }

    /// <summary>Shows where a contradiction comes from. If its cause has gone since it was reported, the proof does not hold.</summary>
    public static Proof Explain(this IGraphSource source, Violation violation, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(violation);
        return new Explainer(SnapshotOf(source), cancellationToken).Explain(violation);
    }

    private static GraphSnapshot SnapshotOf(IGraphSource source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.Snapshot();
    }

    private static NameOrder OrderOf(Closure closure) => new(closure.Terms, closure.Options.PreferredNamespaces);
}
