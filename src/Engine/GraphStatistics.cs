using Idem.Engine.Equality;

namespace Idem;

/// <summary>The size of a graph at one moment. Triples are those of the default graph, which is what reasoning reads.</summary>
public sealed record GraphStatistics
{
    internal GraphStatistics(GraphSnapshot snapshot, CancellationToken cancellation)
    {
        var closure = snapshot.Closure;
        var (terms, facts, namedGraphs, cliques, _) = closure;
        (AssertedTriples, StoredTriples) = snapshot.Counts;
        ExpandedTriples = ExpandedCount.Of(closure, cancellation);
        MergedResources = cliques.MergedResources;
        foreach (var clique in cliques.All)
            (Cliques, LargestClique) = (Cliques + 1, Math.Max(LargestClique, clique.Size));
        StoreBytes =
            terms.Bytes + facts.Table.Bytes + namedGraphs.Triples.Table.Bytes + namedGraphs.Memberships.Table.Bytes + cliques.Bytes;
    }

    /// <summary>The triples that were asserted. One that is in several graphs counts once.</summary>
    public long AssertedTriples { get; }

    /// <summary>The facts in the store, asserted and derived. With rewriting, one of them stands for all its copies.</summary>
    public long StoredTriples { get; }

    /// <summary>
    /// The triples that a query sees, under every name. Large cliques can take it past the range of a <see cref="long"/>.
    /// </summary>
    public Int128 ExpandedTriples { get; }

    /// <summary>The resources that another one represents: all the members of each clique but one.</summary>
    public int MergedResources { get; }

    /// <summary>How many things have more than one name.</summary>
    public int Cliques { get; }

    /// <summary>The most names that one thing has, or 0 if there is no clique.</summary>
    public int LargestClique { get; }

    /// <summary>The memory that terms, facts, indexes and cliques take. Snapshots share a store, so later writes can add to it.</summary>
    public long StoreBytes { get; }
}
