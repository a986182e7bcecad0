using System.Data.Common;
using System.Net.Sockets;
using Idem.Engine.Transactions;
using Microsoft.Extensions.Logging;

namespace Idem.Engine.Journal;

/// <summary>
/// Keeps a graph and its database in step. A write locks the journal, catches up with it, appends, and only then shows in memory.
/// The graph lets one caller in at a time, except that disposal and <see cref="HasMovedAsync"/> may come at any moment.
/// </summary>
internal sealed class GraphJournal(IJournalDatabase database, KnowledgeGraphOptions options, ILogger logger) : IAsyncDisposable
{
    private static readonly TimeSpan CheckpointGrace = TimeSpan.FromSeconds(20);

    // Held while the fields below are in use, so that disposal never closes a connection under a command.
    private readonly SemaphoreSlim _busy = new(1);
    private readonly CancellationTokenSource _abandonCheckpoint = new();
    private Backlog _backlog = new(0, options.CheckpointAllowance);
    private JournalSession? _writing;
    private Task<long?>? _checkpoint;
    private bool _closed;

    public IJournalDatabase Database => database;

    public Task<GraphState> OpenAsync(CancellationToken cancellation) => GuardAsync("cannot be opened", async () =>
    {
        await database.OpenAsync(cancellation).ConfigureAwait(false);
        return await ReadAsync(null, cancellation).ConfigureAwait(false);
    });

    public Task<bool> HasMovedAsync(Position position, CancellationToken cancellation) => TranslateAsync("cannot be read", async () =>
    {
        var session = await database.BeginAsync(forWriting: false, cancellation).ConfigureAwait(false);
        await using (session.ConfigureAwait(false))
            return (await session.ReadHeadAsync(cancellation).ConfigureAwait(false)).Position != position;
    });

    public Task<GraphState> CatchUpAsync(GraphState state, CancellationToken cancellation) =>
        GuardAsync("cannot be read", () => ReadAsync(state, cancellation));

    /// <summary>Locks out every other writer until <see cref="EndWriteAsync"/>, and returns the state after all earlier writes.</summary>
    public Task<GraphState> BeginWriteAsync(GraphState state, CancellationToken cancellation) => GuardAsync("cannot be written", async () =>
    {
        _writing = await database.BeginAsync(forWriting: true, cancellation).ConfigureAwait(false);
        return await ReplayAsync(state, _writing, cancellation).ConfigureAwait(false);
    });

    /// <summary>Stores a prepared write, and then keeps it in memory.</summary>
    public Task<GraphState> CommitAsync(GraphState state, Write write) => GuardAsync("cannot be written", async () =>
    {
        var changes = write.Log!.Changes;
        if (changes.Count == 0)
            return GraphState.Commit(write, state.Position, state.Seeds);

        var position = state.Position.Next();
        var blocks = StepWriter.Pack(changes, position, parent: state.Position.Stamp);
        long bytes = await _writing!.AppendAsync(position, blocks, write.Cancellation).ConfigureAwait(false);
        await _writing.CommitAsync().ConfigureAwait(false);

        var next = GraphState.Commit(write, position, state.Seeds.AddRange(changes.OfType<Seed>()));
        _backlog.Add(changes.Sum(change => change is QuadChange quads ? quads.Chunks.Sum(chunk => (long)chunk.Count) : 1), bytes);
        if (_checkpoint is null && _backlog.CallsForCheckpoint(next))
            _checkpoint = CheckpointAsync(next, previous: _backlog.Checkpoint);
        return next;
    });

    public async ValueTask EndWriteAsync()
    {
        await _busy.WaitAsync().ConfigureAwait(false);
        try
        {
            if (Interlocked.Exchange(ref _writing, null) is { } session)
                await session.DisposeAsync().ConfigureAwait(false);
        }
        finally
        {
            _busy.Release();
        }
    }

    /// <summary>Lets a checkpoint finish, or else a program that always exits soon would never get one.</summary>
    public async ValueTask DisposeAsync()
    {
        Volatile.Write(ref _closed, true);
        await EndWriteAsync().ConfigureAwait(false);
        _abandonCheckpoint.CancelAfter(CheckpointGrace);
        await (_checkpoint ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _abandonCheckpoint.Dispose();
        await database.DisposeAsync().ConfigureAwait(false);
    }

    private async Task<GraphState> ReadAsync(GraphState? state, CancellationToken cancellation)
    {
        var session = await database.BeginAsync(forWriting: false, cancellation).ConfigureAwait(false);
        await using (session.ConfigureAwait(false))
            return await ReplayAsync(state, session, cancellation).ConfigureAwait(false);
    }

    private async Task<GraphState> ReplayAsync(GraphState? state, JournalSession session, CancellationToken cancellation)
    {
        var head = await session.ReadHeadAsync(cancellation).ConfigureAwait(false);
        if (state is not null && !await session.ContinuesAsync(state.Position, head, cancellation).ConfigureAwait(false))
        {
            logger.Reloading(database.Name, state.Position.Version, head.Position.Version);
            state = null;
        }

        if (state is null)
            _backlog = new Backlog(head.Checkpoint, options.CheckpointAllowance);
        else
            NoteCheckpoints(head, state);

        return state?.Position == head.Position
            ? state
            : await Replay.RunAsync(state, head, session, _backlog, options, cancellation).ConfigureAwait(false);
    }

    // A checkpoint that failed restarts the count as well, so that it is not tried again at every write.
    private void NoteCheckpoints(Head head, GraphState state)
    {
        if (_checkpoint is { IsCompleted: true } ended)
        {
            _backlog.Restart(head.Checkpoint, state, ended.IsCompletedSuccessfully ? ended.Result : null);
            _checkpoint = null;
        }
        else if (head.Checkpoint != _backlog.Checkpoint)
        {
            _backlog.Restart(head.Checkpoint, state, bytes: null);
        }
    }

    /// <summary>Packs a state while writes go on, then takes a turn of its own to store it. Returns its size if it was stored.</summary>
    private async Task<long?> CheckpointAsync(GraphState state, long previous)
    {
        var cancellation = _abandonCheckpoint.Token;
        await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            List<byte[]> blocks = [.. StepWriter.Pack(state.AsChanges(), state.Position, parent: 0)];
            var session = await database.BeginAsync(forWriting: true, cancellation).ConfigureAwait(false);
            await using (session.ConfigureAwait(false))
            {
                var head = await session.ReadHeadAsync(cancellation).ConfigureAwait(false);
                if (head.Checkpoint != previous || !await session.ContinuesAsync(state.Position, head, cancellation).ConfigureAwait(false))
                    return null;

                logger.Checkpointing(database.Name, state.Position.Version);

                // Other instances may be a little behind, and catch up from the writes since the checkpoint before.
                long dropUpTo = database is ISharedJournalDatabase ? previous : state.Position.Version;
                await session.ReplaceCheckpointAsync(state.Position.Version, blocks, dropUpTo, cancellation).ConfigureAwait(false);
                await session.CommitAsync().ConfigureAwait(false);
            }

            long bytes = blocks.Sum(block => (long)block.Length);
            logger.Checkpointed(database.Name, state.Position.Version, bytes);
            return bytes;
        }
        catch (Exception failure)
        {
            logger.CheckpointFailed(failure, database.Name);
            return null;
        }
    }

    private async Task<T> GuardAsync<T>(string trouble, Func<Task<T>> operation)
    {
        await _busy.WaitAsync().ConfigureAwait(false);
        try
        {
            ObjectDisposedException.ThrowIf(Volatile.Read(ref _closed), typeof(KnowledgeGraph));
            return await TranslateAsync(trouble, operation).ConfigureAwait(false);
        }
        finally
        {
            _busy.Release();
        }
    }

    private async Task<T> TranslateAsync<T>(string trouble, Func<Task<T>> operation)
    {
        try
        {
            return await operation().ConfigureAwait(false);
        }
        catch (Exception failure) when (Explain(failure, trouble) is { } explanation)
        {
            throw new StorageException($"The store {database.Name} {explanation}", failure);
        }
    }

    private string? Explain(Exception failure, string trouble) => database.Explain(failure) ?? failure switch
    {
        NewerFormatException => failure.Message,
        InvalidDataException => $"is damaged. {failure.Message} Restore it from a backup.",
        SyntaxException => $"holds a rule that these options cannot run. Is a function missing? {failure.Message}",
        DbException or IOException or UnauthorizedAccessException or SocketException or TimeoutException => $"{trouble}: {failure.Message}",
        _ => null,
    };
}
