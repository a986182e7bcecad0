using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace Idem.Hosting.Endpoint;

/// <summary>Queries and updates, as the SPARQL 1.1 Protocol sends them.</summary>
internal static class SparqlProtocol
{
    private const string Form = "application/x-www-form-urlencoded";
    private const string Query = "application/sparql-query";
    private const string Update = "application/sparql-update";

    public static async Task<Operation> RecogniseAsync(Exchange exchange, Parameters parameters)
    {
        if (HttpMethods.IsPost(exchange.Request.Method))
            await AddBodyAsync(exchange, parameters).ConfigureAwait(false);
        else if (!exchange.IsGetOrHead)
            throw exchange.WrongMethod("GET, HEAD, POST", "Send a query by GET or POST, or name a graph with ?graph=IRI or ?default.");

        return (parameters.One("query"), parameters.One("update")) switch
        {
            ({ } query, null) => new Operation("query", IsWrite: false, snapshot => QueryAsync(exchange, snapshot, query, parameters)),
            (null, not null) when exchange.IsGetOrHead => throw exchange.WrongMethod("POST", "Send an update by POST."),
            (null, { } update) => new Operation("update", IsWrite: true, _ => UpdateAsync(exchange, update, parameters)),
            (null, null) when exchange.IsGetOrHead =>
                new Operation("describe_service", IsWrite: false, snapshot => ServiceDescription.SendAsync(exchange, snapshot)),
            _ => throw new Refusal(StatusCodes.Status400BadRequest, "Send either a parameter named query or one named update."),
        };
    }

    private static async Task AddBodyAsync(Exchange exchange, Parameters parameters)
    {
        _ = MediaTypeHeaderValue.TryParse(exchange.Request.ContentType, out var contentType);
        string? mediaType = contentType?.MediaType.Value?.ToLowerInvariant();
        if (mediaType is not (Form or Query or Update))
            throw new Refusal(StatusCodes.Status415UnsupportedMediaType, $"The Content-Type must be {Query}, {Update} or {Form}.");

        // Some clients label every form with a charset of their own. Its bytes are checked all the same.
        string? charset = HeaderUtilities.RemoveQuotes(contentType!.Charset).Value?.ToLowerInvariant();
        if (mediaType != Form && charset is not (null or "utf-8" or "utf8" or "us-ascii"))
            throw new Refusal(StatusCodes.Status415UnsupportedMediaType, "SPARQL must be sent as UTF-8.");

        var body = await exchange.ReadBodyAsync().ConfigureAwait(false);
        if (mediaType == Form)
            parameters.AddForm(body);
        else
            parameters.Add(mediaType == Query ? "query" : "update", RequestBody.Decode(body, "The body"));
    }

    private static Task QueryAsync(Exchange exchange, GraphSnapshot snapshot, string query, Parameters parameters)
    {
        var options = Options(exchange, parameters.All("default-graph-uri"), parameters.All("named-graph-uri"));
        var results = snapshot.Sparql(query, options, exchange.Cancellation);
        return results.Form is QueryForm.Select or QueryForm.Ask
            ? exchange.SendAsync(Negotiation.Results, (body, format) => results.WriteAsync(body, format))
            : exchange.SendAsync(Negotiation.Graphs, (body, format) => results.WriteAsync(body, format));
    }

    private static async Task UpdateAsync(Exchange exchange, string update, Parameters parameters)
    {
        var options = Options(exchange, parameters.All("using-graph-uri"), parameters.All("using-named-graph-uri"));
        var result = await exchange.Graph.UpdateAsync(update, options, exchange.Cancellation).ConfigureAwait(false);
        await exchange.SendAsync(result).ConfigureAwait(false);
    }

    private static SparqlOptions Options(Exchange exchange, List<string> defaultGraphs, List<string> namedGraphs) => new()
    {
        BaseIri = exchange.Address,
        DefaultGraphs = GraphNames(defaultGraphs),
        NamedGraphs = GraphNames(namedGraphs),
    };

    // A form sends its empty fields too.
    private static List<string>? GraphNames(List<string> values) =>
        values.Where(value => value != "").Select(value => GraphStore.Name(value).Value).ToList() is { Count: > 0 } names ? names : null;
}
