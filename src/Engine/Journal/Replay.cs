using Idem.Engine.Transactions;

namespace Idem.Engine.Journal;

/// <summary>Brings a graph to the head of its journal in one write, so that it reasons once however many writes it missed.</summary>
internal static class Replay
{
    /// <param name="state">Where to go on from, or null to build the graph anew from the checkpoint.</param>
    /// <param name="head">Where to end.</param>
    /// <param name="session">The transaction that read the head.</param>
    /// <param name="backlog">Is told what was read.</param>
    /// <param name="options">The graph's settings.</param>
    /// <param name="cancellation">Leaves the state as it was.</param>
    /// <exception cref="InvalidDataException">The blocks do not form a chain that ends at the head.</exception>
    public static async Task<GraphState> RunAsync(
        GraphState? state,
        Head head,
        JournalSession session,
        Backlog backlog,
        KnowledgeGraphOptions options,
        CancellationToken cancellation)
    {
        using var write = new Write(state?.Store ?? new Store(options), state?.Snapshot, options, log: null, cancellation);
        write.EnforcesPolicies = false;
        var reader = new StepReader(write);
        var blocks = state is null
            ? session.ReadCheckpointAsync(cancellation).Concat(session.ReadWritesAsync(after: head.Checkpoint, cancellation))
            : session.ReadWritesAsync(after: state.Position.Version, cancellation);

        // A checkpoint reads as one write that follows an empty graph.
        var reached = state?.Position ?? new Position(Math.Max(head.Checkpoint - 1, 0), Stamp: 0);
        int part = 0;
        await foreach (byte[] bytes in blocks.ConfigureAwait(false))
        {
            var block = Block.Unpack(bytes);
            if (block.Position.Version != reached.Version + 1 || block.Parent != reached.Stamp || block.Part != part)
                throw Missing(reached.Version + 1);

            backlog.Add(reader.Apply(block.Steps), bytes.Length, isCheckpoint: state is null && block.Position.Version == head.Checkpoint);
            (reached, part) = block.IsLast ? (block.Position, 0) : (reached, part + 1);
        }

        if (reached != head.Position || part != 0)
            throw Missing(Math.Min(reached.Version + 1, head.Position.Version));

        write.Prepare();
        return GraphState.Commit(write, reached, (state?.Seeds ?? []).AddRange(reader.Seeds));
    }

    private static InvalidDataException Missing(long version) => new($"Version {version} is missing, incomplete or out of place.");
}
