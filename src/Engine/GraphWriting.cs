namespace Idem;

/// <summary>Writes that are one transaction each.</summary>
public static class GraphWriting
{
    /// <summary>Asserts triples in the default graph, and returns when their inferences are in place.</summary>
    public static Task<WriteResult> AddAsync(
        this IKnowledgeGraph graph, IEnumerable<Triple> triples, CancellationToken cancellationToken = default) =>
        graph.AddAsync(triples.Select(triple => (Quad)triple), cancellationToken);

    /// <summary>Asserts triples in the graphs that they name, and returns when their inferences are in place.</summary>
    public static Task<WriteResult> AddAsync(
        this IKnowledgeGraph graph, IEnumerable<Quad> quads, CancellationToken cancellationToken = default) =>
        graph.ChangeEachAsync(quads, (transaction, quad) => transaction.Add(quad), cancellationToken);

    /// <summary>Removes asserted triples, as they were written, and whatever followed only from them.</summary>
    public static Task<WriteResult> RemoveAsync(
        this IKnowledgeGraph graph, IEnumerable<Triple> triples, CancellationToken cancellationToken = default) =>
        graph.RemoveAsync(triples.Select(triple => (Quad)triple), cancellationToken);

    /// <summary>Removes asserted triples from the graphs that they name, and whatever followed only from them.</summary>
    public static Task<WriteResult> RemoveAsync(
        this IKnowledgeGraph graph, IEnumerable<Quad> quads, CancellationToken cancellationToken = default) =>
        graph.ChangeEachAsync(quads, (transaction, quad) => transaction.Remove(quad), cancellationToken);

    /// <summary>Runs <paramref name="changes"/> in a transaction, and commits it unless they throw.</summary>
    public static async Task<WriteResult> WriteAsync(
        this IKnowledgeGraph graph, Func<GraphTransaction, Task> changes, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(changes);
        var transaction = await graph.BeginTransactionAsync(cancellationToken).ConfigureAwait(false);
        await using (transaction.ConfigureAwait(false))
        {
            await changes(transaction).ConfigureAwait(false);
            return await transaction.CommitAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    private static Task<WriteResult> ChangeEachAsync(
        this IKnowledgeGraph graph, IEnumerable<Quad> quads, Action<GraphTransaction, Quad> change, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(quads);
        return graph.WriteAsync(ChangeAll, cancellationToken);

        Task ChangeAll(GraphTransaction transaction)
        {
            foreach (var quad in quads)
            {
                cancellationToken.ThrowIfCancellationRequested();
                change(transaction, quad);
            }

            return Task.CompletedTask;
        }
    }
}
