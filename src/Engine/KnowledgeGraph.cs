using Idem.Engine.Transactions;

namespace Idem;

/// <summary>An embedded reasoning graph store. Make one and share it: it is safe for any number of threads.</summary>
public sealed class KnowledgeGraph : IKnowledgeGraph, ITransactionOwner, IAsyncDisposable
{
    private readonly KnowledgeGraphOptions _options;
    private readonly SemaphoreSlim _turn = new(1);
    private Store _store;
    private volatile GraphSnapshot _published;
    private volatile bool _disposed;

    /// <summary>Creates an empty graph in memory.</summary>
    /// <exception cref="ArgumentException">The options are not valid.</exception>
    public KnowledgeGraph(KnowledgeGraphOptions? options = null)
    {
        _options = options?.Copy() ?? new KnowledgeGraphOptions();
        if (string.Join(' ', _options.Problems()) is { Length: > 0 } problems)
            throw new ArgumentException(problems, nameof(options));

        // Even an empty graph has the axiomatic triples of its rule set.
        using var first = new Write(new Store(_options), before: null, _options, log: null, CancellationToken.None);
        _published = first.Commit();
        _store = first.Store;
    }

    /// <inheritdoc/>
    public GraphSnapshot Snapshot()
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        return _published;
    }

    /// <inheritdoc/>
    public async Task<GraphTransaction> BeginTransactionAsync(CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        await _turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        return new GraphTransaction(this, new Write(_store, _published, _options, log: null, cancellationToken));
    }

    /// <summary>Closes the graph. Snapshots that were taken from it can still be read.</summary>
    public ValueTask DisposeAsync()
    {
        _disposed = true;
        return ValueTask.CompletedTask;
    }

    Task ITransactionOwner.CommitAsync(Write write)
    {
        _published = write.Commit();
        _store = write.Store;
        return Task.CompletedTask;
    }

    ValueTask ITransactionOwner.EndAsync()
    {
        _turn.Release();
        return ValueTask.CompletedTask;
    }
}
