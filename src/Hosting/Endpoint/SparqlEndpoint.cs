using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Idem.Hosting.Endpoint;

/// <summary>What a request asks for. It is known before anything is run, so that one place decides whether it may be.</summary>
/// <param name="Name">What logs, metrics and traces call it.</param>
/// <param name="IsWrite">Whether it may change the graph.</param>
/// <param name="RunAsync">Does it, and answers. A read reads the snapshot.</param>
internal sealed record Operation(string Name, bool IsWrite, Func<GraphSnapshot, Task> RunAsync);

/// <summary>A request that is answered with a status and a sentence.</summary>
internal sealed class Refusal(int status, string message) : Exception(message)
{
    public int Status => status;
}

/// <summary>The path of every request: recognise it, check that it is allowed, run it within its limits, and explain a failure.</summary>
internal sealed partial class SparqlEndpoint(IKnowledgeGraph graph, SparqlEndpointOptions options, IServiceProvider services)
{
    private readonly Access _access = new(options, services);
    private readonly RequestTelemetry _telemetry = new(services, options.GraphKey ?? "default");
    private readonly ILogger _logger = services.GetRequiredService<ILoggerFactory>().CreateLogger("Idem.SparqlEndpoint");

    public async Task HandleAsync(HttpContext context, bool isGraphAddress)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        deadline.CancelAfter(options.Timeout);
        using var measurement = _telemetry.Begin();
        var exchange = new Exchange(context, graph, options, deadline.Token);
        try
        {
            var operation = await RecogniseAsync(exchange, isGraphAddress).ConfigureAwait(false);
            measurement.Operation = operation.Name;
            if (await _access.AdmitsAsync(context, operation.IsWrite).ConfigureAwait(false))
                await operation.RunAsync(await exchange.SnapshotAsync().ConfigureAwait(false)).ConfigureAwait(false);
            measurement.Status = context.Response.StatusCode;
        }
        catch (Exception failure)
            when (context.RequestAborted.IsCancellationRequested && failure is OperationCanceledException or IOException)
        {
            measurement.Status = StatusCodes.Status499ClientClosedRequest;
        }
        catch (Exception failure) when (Explain(failure, deadline.IsCancellationRequested) is { } refusal)
        {
            measurement.Status = refusal.Status;
            LogRefused(refusal.Status >= 500 ? LogLevel.Warning : LogLevel.Debug, failure, measurement.Operation, refusal.Status);
            await exchange.RefuseAsync(refusal).ConfigureAwait(false);
        }
    }

    private static async Task<Operation> RecogniseAsync(Exchange exchange, bool isGraphAddress)
    {
        var parameters = Parameters.OfAddress(exchange.Request);
        return GraphStore.Recognise(exchange, parameters, isGraphAddress)
            ?? await SparqlProtocol.RecogniseAsync(exchange, parameters).ConfigureAwait(false);
    }

    private Refusal? Explain(Exception failure, bool isLate) => failure switch
    {
        Refusal refusal => refusal,
        BadHttpRequestException bad => new Refusal(bad.StatusCode, bad.Message),
        OperationCanceledException when isLate => new Refusal(
            StatusCodes.Status503ServiceUnavailable,
            FormattableString.Invariant($"The request was stopped at its time limit of {options.Timeout.TotalSeconds:0.###} s.")),
        OperationCanceledException => new Refusal(StatusCodes.Status503ServiceUnavailable, "The server is shutting down."),

        // The real message names files and servers, so only the log gets it.
        StorageException => new Refusal(StatusCodes.Status503ServiceUnavailable, "The store is not available. The server's log says why."),
        WriteRefusedException => new Refusal(StatusCodes.Status409Conflict, failure.Message),
        LimitExceededException => new Refusal(StatusCodes.Status422UnprocessableEntity, failure.Message),
        IdemException => new Refusal(StatusCodes.Status400BadRequest, failure.Message),
        _ => null,
    };

    [LoggerMessage(EventId = 30, Message = "A request ({Operation}) ended with status {Status}.")]
    private partial void LogRefused(LogLevel level, Exception failure, string operation, int status);
}
