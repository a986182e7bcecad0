using System.Diagnostics;
using Idem.Engine.Journal;
using Idem.Engine.Transactions;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Idem;

/// <summary>An embedded reasoning graph store. Make one and share it: it is safe for any number of threads.</summary>
public sealed class KnowledgeGraph : IKnowledgeGraph, ITransactionOwner, IAsyncDisposable
{
    private readonly KnowledgeGraphOptions _options;
    private readonly GraphJournal? _journal;
    private readonly Follower? _follower;
    private readonly Task _following = Task.CompletedTask;
    private readonly WriteTelemetry? _telemetry;
    private readonly CancellationTokenSource _closing = new();
    private readonly TaskCompletionSource _closed = NewSignal();

    // Whoever has the turn, a transaction or the follower, may change the store and publish.
    private readonly SemaphoreSlim _turn = new(1);
    private CancellationTokenSource? _writeCancellation;
    private WriteResult? _committed;
    private volatile GraphState _state;
    private TaskCompletionSource _nextVersion = NewSignal();
    private int _disposals;

    /// <summary>Creates an empty graph in memory. For a stored graph, use <see cref="OpenAsync"/>.</summary>
    /// <exception cref="ArgumentException">The options are not valid, or name a store.</exception>
    public KnowledgeGraph(KnowledgeGraphOptions? options = null)
        : this(Checked(options ?? new KnowledgeGraphOptions()), journal: null, state: null)
    {
    }

    private KnowledgeGraph(KnowledgeGraphOptions options, GraphJournal? journal, GraphState? state)
    {
        if (options.Storage is not null && journal is null)
            throw new ArgumentException("The options name a store. Use await KnowledgeGraph.OpenAsync(options).", nameof(options));

        _options = options;
        _journal = journal;
        _state = state ?? Empty(options);

        // Starting the diagnostics of .NET takes longer than a small job does.
        if (options.LoggerFactory is not null || options.MeterFactory is not null)
            _telemetry = new WriteTelemetry(options, LoggerOf(options), () => _state.Snapshot);

        if (journal?.Database is ISharedJournalDatabase shared)
        {
            _follower = new Follower(shared, CatchUpAsync, LoggerOf(options));
            _following = Task.Run(() => _follower.RunAsync(_closing.Token));
        }
    }

    /// <summary>The files that earlier starts loaded into the store. It is complete while a transaction is open.</summary>
    internal IReadOnlyList<Seed> Seeds => _state.Seeds;

    /// <summary>Why the graph may be behind a store that it shares, or null.</summary>
    internal Exception? FollowingFailure => _follower?.Failure;

    /// <summary>
    /// Opens the store that the options name, or creates it, and returns when its inferences are in place.
    /// Without a store, the graph is an empty one in memory.
    /// </summary>
    /// <exception cref="ArgumentException">The options are not valid.</exception>
    /// <exception cref="StorageException">The store is in use, damaged, of a newer format or out of reach.</exception>
    public static async Task<KnowledgeGraph> OpenAsync(KnowledgeGraphOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        options = Checked(options);
        if (options.Storage is null)
            return new KnowledgeGraph(options, journal: null, state: null);

        long began = Stopwatch.GetTimestamp();
        var logger = LoggerOf(options);
        var journal = new GraphJournal(options.Storage(), options, logger);
        try
        {
            var state = await Task.Run(() => journal.OpenAsync(cancellationToken), cancellationToken).ConfigureAwait(false);
            double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
            logger.Opened(journal.Database.Name, state.Position.Version, seconds);
            return new KnowledgeGraph(options, journal, state);
        }
        catch
        {
            await journal.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <inheritdoc/>
    public GraphSnapshot Snapshot()
    {
        ThrowIfDisposed();
        return _state.Snapshot;
    }

    /// <inheritdoc/>
    public async Task<GraphTransaction> BeginTransactionAsync(CancellationToken cancellationToken = default)
    {
        var cancellation = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, _closing.Token);
        try
        {
            await _turn.WaitAsync(cancellation.Token).ConfigureAwait(false);
            return await BeginInTurnAsync(cancellation).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            cancellation.Dispose();
            cancellationToken.ThrowIfCancellationRequested();
            ThrowIfDisposed();
            throw;
        }
    }

    /// <inheritdoc/>
    public async Task<GraphSnapshot> WaitForVersionAsync(long version, CancellationToken cancellationToken = default)
    {
        while (true)
        {
            // Taken first, so that a version which is published in between still wakes this up.
            var next = Volatile.Read(ref _nextVersion).Task;
            if (Snapshot() is var snapshot && snapshot.Version >= version)
                return snapshot;

            await next.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Closes the graph and its store. A write that is running is cancelled, unless it is being stored already.
    /// Snapshots that were taken can still be read.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Increment(ref _disposals) > 1)
        {
            await _closed.Task.ConfigureAwait(false);
            return;
        }

        try
        {
            await _closing.CancelAsync().ConfigureAwait(false);
            WakeWaiters();
            await _following.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (_journal is not null)
                await _journal.DisposeAsync().ConfigureAwait(false);
        }
        finally
        {
            _closed.SetResult();
        }
    }

    async Task ITransactionOwner.CommitAsync(Write write)
    {
        ThrowIfDisposed();
        Publish(_journal is null ? Commit(write) : await _journal.CommitAsync(_state, write).ConfigureAwait(false));
        _committed = write.Result;
    }

    async ValueTask ITransactionOwner.EndAsync()
    {
        try
        {
            _telemetry?.End(_committed);
        }
        finally
        {
            await EndTurnAsync().ConfigureAwait(false);
        }
    }

    private static KnowledgeGraphOptions Checked(KnowledgeGraphOptions options) =>
        string.Join(' ', options.Problems()) is { Length: > 0 } problems
            ? throw new ArgumentException(problems, nameof(options))
            : options.Copy();

    private static ILogger LoggerOf(KnowledgeGraphOptions options) =>
        options.LoggerFactory?.CreateLogger("Idem.KnowledgeGraph") ?? NullLogger.Instance;

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    // Even an empty graph has the axiomatic triples of its rule set.
    private static GraphState Empty(KnowledgeGraphOptions options)
    {
        using var first = new Write(new Store(options), before: null, options, log: null, CancellationToken.None);
        return Commit(first);
    }

    private static GraphState Commit(Write write)
    {
        var snapshot = write.Commit();
        return new GraphState(write.Store, snapshot);
    }

    private async Task<GraphTransaction> BeginInTurnAsync(CancellationTokenSource cancellation)
    {
        _writeCancellation = cancellation;
        try
        {
            if (_journal is not null)
                Publish(await _journal.BeginWriteAsync(_state, cancellation.Token).ConfigureAwait(false));

            _telemetry?.Begin();
            var log = _journal is null ? null : new ChangeLog();
            return new GraphTransaction(this, new Write(_state.Store, _state.Snapshot, _options, log, cancellation.Token));
        }
        catch
        {
            await EndTurnAsync().ConfigureAwait(false);
            throw;
        }
    }

    private async ValueTask EndTurnAsync()
    {
        try
        {
            if (_journal is not null)
                await _journal.EndWriteAsync().ConfigureAwait(false);
        }
        finally
        {
            _writeCancellation!.Dispose();
            _committed = null;
            _turn.Release();
        }
    }

    private async Task CatchUpAsync()
    {
        if (!await _journal!.HasMovedAsync(_state.Position, _closing.Token).ConfigureAwait(false))
            return;

        await _turn.WaitAsync(_closing.Token).ConfigureAwait(false);
        try
        {
            Publish(await _journal.CatchUpAsync(_state, _closing.Token).ConfigureAwait(false));
        }
        finally
        {
            _turn.Release();
        }
    }

    private void Publish(GraphState state)
    {
        _state = state;
        WakeWaiters();
    }

    private void WakeWaiters() => Interlocked.Exchange(ref _nextVersion, NewSignal()).SetResult();

    private void ThrowIfDisposed() => ObjectDisposedException.ThrowIf(_closing.IsCancellationRequested, this);
}
