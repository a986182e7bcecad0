using Microsoft.Extensions.Hosting;

namespace Idem.Hosting.Startup;

/// <summary>
/// Opens a graph while the host starts. It waits for it only after the web server has started,
/// so that health checks are answered meanwhile, and a graph that cannot be opened still fails the start.
/// </summary>
internal sealed class GraphStarter(HostedGraph graph, IHostApplicationLifetime? lifetime) : IHostedLifecycleService
{
    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => graph.Ready.IsFaulted ? graph.Ready : Task.CompletedTask;

    public async Task StartedAsync(CancellationToken cancellationToken)
    {
        try
        {
            await graph.Ready.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (lifetime?.ApplicationStopping.IsCancellationRequested == true)
        {
            // Being told to stop in the middle of a long load is no failure.
        }
    }

    public Task StoppingAsync(CancellationToken cancellationToken) => graph.StopLoadingAsync();

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
