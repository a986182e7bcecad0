namespace Idem;

/// <summary>Something to query: a graph as it is now, a snapshot of one, or a transaction with its own changes.</summary>
public interface IGraphSource
{
    /// <summary>The state that a query would read at this moment. Later writes never change it.</summary>
    GraphSnapshot Snapshot();
}

/// <summary>
/// A reasoning graph store, safe to share between threads. Readers never wait; writers take turns.
/// Loading, querying and explaining are extension methods over these members.
/// </summary>
public interface IKnowledgeGraph : IGraphSource
{
    /// <summary>Waits for the writer before, if there is one, and starts a write. Dispose the transaction, committed or not.</summary>
    Task<GraphTransaction> BeginTransactionAsync(CancellationToken cancellationToken = default);

    /// <summary>
    /// Waits until this instance shows a <see cref="WriteResult.Version"/>, or a later one, and returns that state.
    /// It is how a reader sees a write that went to another instance on the same store.
    /// </summary>
    Task<GraphSnapshot> WaitForVersionAsync(long version, CancellationToken cancellationToken = default);
}
