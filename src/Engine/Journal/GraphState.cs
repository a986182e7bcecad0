using System.Collections.Immutable;
using Idem.Engine.Transactions;

namespace Idem.Engine.Journal;

/// <summary>A graph between two writes: what the next writer changes, what readers see, and how much of the journal that is.</summary>
internal sealed record GraphState(Store Store, GraphSnapshot Snapshot)
{
    public Position Position { get; init; }

    public ImmutableList<Seed> Seeds { get; init; } = [];

    /// <summary>Keeps a prepared write, as the version that the journal has for it.</summary>
    public static GraphState Commit(Write write, Position position, ImmutableList<Seed> seeds)
    {
        write.Snapshot().Version = position.Version;
        var snapshot = write.Commit();
        return new GraphState(write.Store, snapshot) { Position = position, Seeds = seeds };
    }

    /// <summary>The changes that lead here from nothing. They are read from the snapshot, so later writes may run meanwhile.</summary>
    public IEnumerable<Change> AsChanges()
    {
        const int ChunkQuads = 4096;
        var closure = Snapshot.Closure;
        return Seeds
            .Concat<Change>(Snapshot.Rules.Values.Select(rule => new RuleChange(IsAddition: true, rule)))
            .Concat(closure.AssertedQuads().Chunk(ChunkQuads).Select(chunk => new QuadChange(IsAddition: true, closure.Terms, [chunk])));
    }
}
