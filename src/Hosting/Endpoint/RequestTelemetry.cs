using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Idem.Hosting.Endpoint;

/// <summary>The metrics and traces of an endpoint. They never hold the text of a query, which may hold personal data.</summary>
internal sealed class RequestTelemetry(IServiceProvider services, string graph)
{
    private readonly Histogram<double>? _duration = services.GetService<IMeterFactory>()?.Create(WriteTelemetry.SourceName)
        .CreateHistogram("idem.request.duration", "s", "The time that the endpoint took over a request.", null, WriteTelemetry.Seconds);

    public Measurement Begin() => new(_duration, graph);

    /// <summary>One request, which is recorded when this is disposed.</summary>
    internal sealed class Measurement(Histogram<double>? duration, string graph) : IDisposable
    {
        private readonly long _began = Stopwatch.GetTimestamp();
        private readonly Activity? _activity = WriteTelemetry.Activities.StartActivity("idem.request");

        public string Operation { get; set; } = "unknown";

        /// <summary>How it ended. For results that were cut off, this is not the status that the client got.</summary>
        public int Status { get; set; } = StatusCodes.Status500InternalServerError;

        public void Dispose()
        {
            TagList tags = new() { { "idem.graph", graph }, { "idem.operation", Operation }, { "idem.status", Status } };
            duration?.Record(Stopwatch.GetElapsedTime(_began).TotalSeconds, tags);
            foreach (var (name, value) in tags)
                _activity?.SetTag(name, value);
            _activity?.SetStatus(Status >= 500 ? ActivityStatusCode.Error : ActivityStatusCode.Unset).Dispose();
        }
    }
}
