using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Idem.Hosting.Startup;

internal sealed class ReadinessCheck(HostedGraph graph) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(graph.Ready switch
        {
            { IsCompleted: false } => HealthCheckResult.Unhealthy("The graph is loading."),
            { IsCompletedSuccessfully: false } ready =>
                HealthCheckResult.Unhealthy("The graph did not open.", ready.Exception?.InnerException),
            { Result.FollowingFailure: { } failure } => HealthCheckResult.Degraded("The graph cannot follow its store.", failure),
            var ready => HealthCheckResult.Healthy($"The graph is at version {ready.Result.Snapshot().Version}."),
        });
}
