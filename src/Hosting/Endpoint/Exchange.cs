using System.Globalization;
using System.Text.Json;
using Idem.Engine.Formats;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.Net.Http.Headers;

namespace Idem.Hosting.Endpoint;

/// <summary>One request and its response, with what both protocols do alike.</summary>
internal sealed class Exchange(HttpContext context, IKnowledgeGraph graph, SparqlEndpointOptions options, CancellationToken cancellation)
{
    private const string VersionHeader = "Idem-Version";
    private const string MinVersionHeader = "Idem-Min-Version";

    public HttpRequest Request => context.Request;

    public HttpResponse Response => context.Response;

    public IKnowledgeGraph Graph => graph;

    public SparqlEndpointOptions Options => options;

    /// <summary>Is cancelled at the time limit, and when the client leaves.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>The address of the request, without its parameters.</summary>
    public string Address => UriHelper.BuildAbsolute(Request.Scheme, Request.Host, Request.PathBase, Request.Path);

    public bool IsGetOrHead => HttpMethods.IsGet(Request.Method) || HttpMethods.IsHead(Request.Method);

    public Task<ArraySegment<byte>> ReadBodyAsync() => RequestBody.ReadAsync(context, options.MaxRequestBytes, cancellation);

    /// <summary>Waits until the graph is ready, and has the version that the client has seen.</summary>
    public async Task<GraphSnapshot> SnapshotAsync()
    {
        long wanted = 0;
        if (Request.Headers[MinVersionHeader] is { Count: > 0 } header
            && !long.TryParse(header, NumberStyles.None, CultureInfo.InvariantCulture, out wanted))
            throw new Refusal(StatusCodes.Status400BadRequest, $"{MinVersionHeader} must be a number, as {VersionHeader} gave it.");

        var snapshot = await graph.WaitForVersionAsync(wanted, cancellation).ConfigureAwait(false);
        Response.Headers[VersionHeader] = snapshot.Version.ToString(CultureInfo.InvariantCulture);
        return snapshot;
    }

    public Refusal WrongMethod(string allowed, string explanation)
    {
        Response.Headers.Allow = allowed;
        return new Refusal(StatusCodes.Status405MethodNotAllowed, explanation);
    }

    /// <summary>Streams a body in the format that the client likes best.</summary>
    public Task SendAsync<TFormat>(Offer<TFormat>[] offers, Func<Stream, TFormat, Task> write)
    {
        Response.Headers.Append(HeaderNames.Vary, HeaderNames.Accept);
        var offer = Negotiation.Choose(Request.Headers.Accept, offers);
        SetContentType(offer.MediaType);
        return HttpMethods.IsHead(Request.Method) ? Task.CompletedTask : write(Response.Body, offer.Format);
    }

    public Task SendAsync(IEnumerable<Triple> triples, IReadOnlyDictionary<string, string>? prefixes = null) => SendAsync(
        Negotiation.Graphs,
        (body, format) => RdfWriter.WriteAsync(triples.Select(triple => (Quad)triple), body, format, prefixes, cancellation));

    /// <summary>Reports a write. It has happened, so the time limit no longer applies.</summary>
    public async Task SendAsync(WriteResult result, int status = StatusCodes.Status200OK)
    {
        Response.StatusCode = status;
        Response.Headers[VersionHeader] = result.Version.ToString(CultureInfo.InvariantCulture);
        SetContentType("application/json");
        var summary = new
        {
            result.Version,
            result.Added,
            result.Removed,
            result.NotAsserted,
            Violations = result.Violations.Count,
            result.Warnings,
        };
        await Response.Body.WriteAsync(JsonSerializer.SerializeToUtf8Bytes(summary, JsonSerializerOptions.Web)).ConfigureAwait(false);
    }

    /// <summary>Once results are on their way, cutting the connection is the only way to say that they are not whole.</summary>
    public Task RefuseAsync(Refusal refusal)
    {
        if (Response.HasStarted)
        {
            context.Abort();
            return Task.CompletedTask;
        }

        Response.StatusCode = refusal.Status;
        SetContentType("text/plain");
        return Response.WriteAsync($"{refusal.Message}\n", CancellationToken.None);
    }

    // Bodies hold users' text, which a browser must neither take for a page nor run.
    private void SetContentType(string mediaType)
    {
        Response.ContentType = $"{mediaType}; charset=utf-8";
        Response.Headers.XContentTypeOptions = "nosniff";
        Response.Headers.ContentSecurityPolicy = "default-src 'none'; style-src 'unsafe-inline'";
    }
}
