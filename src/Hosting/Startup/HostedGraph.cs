namespace Idem.Hosting.Startup;

/// <summary>
/// The graph that is injected. It can be handed out before the real one is open and loaded; whoever uses it that early waits,
/// so nobody is ever answered from half the data.
/// </summary>
internal sealed class HostedGraph : IKnowledgeGraph, IAsyncDisposable, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Lazy<Task<KnowledgeGraph>> _ready;

    public HostedGraph(KnowledgeGraphOptions options, StartupLoader loader) =>
        _ready = new(() => Task.Run(() => OpenAsync(options, loader)));

    /// <summary>The graph, once it is open and loaded. The first to ask starts that work.</summary>
    public Task<KnowledgeGraph> Ready => _ready.Value;

    /// <summary>What loading at start-up changed, if there was anything to load.</summary>
    public WriteResult? StartupLoad { get; private set; }

    public GraphSnapshot Snapshot() => Ready.GetAwaiter().GetResult().Snapshot();

    public async Task<GraphTransaction> BeginTransactionAsync(CancellationToken cancellationToken = default)
    {
        var graph = await Ready.WaitAsync(cancellationToken).ConfigureAwait(false);
        return await graph.BeginTransactionAsync(cancellationToken).ConfigureAwait(false);
    }

    public async Task<GraphSnapshot> WaitForVersionAsync(long version, CancellationToken cancellationToken = default)
    {
        var graph = await Ready.WaitAsync(cancellationToken).ConfigureAwait(false);
        return await graph.WaitForVersionAsync(version, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Gives up opening and loading. A graph that is ready stays so.</summary>
    public Task StopLoadingAsync() => _stop.CancelAsync();

    public async ValueTask DisposeAsync()
    {
        await StopLoadingAsync().ConfigureAwait(false);
        await ((Task)Ready).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (Ready.IsCompletedSuccessfully)
            await Ready.Result.DisposeAsync().ConfigureAwait(false);
    }

    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    private async Task<KnowledgeGraph> OpenAsync(KnowledgeGraphOptions options, StartupLoader loader)
    {
        _stop.Token.ThrowIfCancellationRequested();
        var graph = await KnowledgeGraph.OpenAsync(options, _stop.Token).ConfigureAwait(false);
        try
        {
            StartupLoad = await loader.LoadAsync(graph, _stop.Token).ConfigureAwait(false);
            return graph;
        }
        catch
        {
            await graph.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }
}
