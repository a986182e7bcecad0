using System.Collections.Immutable;
using Idem.Engine.Equality;
using Idem.Engine.Rules;

namespace Idem;

/// <summary>
/// The graph as it was at one moment. Hold one to run several queries on the same state; there is nothing to release.
/// One taken inside a transaction cannot be read once that transaction is rolled back.
/// </summary>
public sealed class GraphSnapshot : IGraphSource
{
    private readonly Closure _closure;
    private volatile bool _rolledBack;

    internal GraphSnapshot(Closure closure, ImmutableDictionary<string, Rule> rules, long version)
    {
        _closure = closure;
        Rules = rules;
        Version = version;
    }

    /// <summary>Grows with each committed write that changes something. A stored graph has the same versions on every instance.</summary>
    public long Version { get; internal set; }

    internal Closure Closure =>
        _rolledBack ? throw new InvalidOperationException("This snapshot belongs to a transaction that was rolled back.") : _closure;

    /// <summary>The user's rules, by their text.</summary>
    internal ImmutableDictionary<string, Rule> Rules { get; }

    /// <summary>The size of the store when the snapshot was taken.</summary>
    internal (long Asserted, long Stored) Counts { get; init; }

    GraphSnapshot IGraphSource.Snapshot() => this;

    internal void Invalidate() => _rolledBack = true;
}
