using Idem.Engine.Formats;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;
using Microsoft.AspNetCore.Http;

namespace Idem.Hosting.Endpoint;

/// <summary>The SPARQL 1.1 Graph Store Protocol. It deals in asserted triples, so what is fetched can be put back.</summary>
internal static class GraphStore
{
    /// <summary>Each address under this segment of the endpoint's is the name of a graph.</summary>
    public const string Folder = "graphs";

    /// <summary>Returns null for a request that is not of this protocol.</summary>
    public static Operation? Recognise(Exchange exchange, Parameters parameters, bool isGraphAddress)
    {
        bool isSparql = parameters.Has("query") || parameters.Has("update");
        return (isGraphAddress, parameters.One("graph"), parameters.Has("default")) switch
        {
            (false, null, false) => !isSparql && HttpMethods.IsPost(exchange.Request.Method) ? PostToStore(exchange) : null,
            (true, null, false) when !isSparql => OnGraph(exchange, Name(exchange.Address)),
            (false, { } name, false) when !isSparql => OnGraph(exchange, Name(name)),
            (false, null, true) when !isSparql => OnGraph(exchange, graph: null),
            _ => throw new Refusal(StatusCodes.Status400BadRequest, "Name one graph, or send a query or an update, but only one of these."),
        };
    }

    public static Iri Name(string iri) => IriResolver.IsAbsolute(iri) && !iri.AsSpan().ContainsAny(TermText.NotInIri)
        ? new Iri(iri)
        : throw new Refusal(StatusCodes.Status400BadRequest, $"'{Characters.Excerpt(iri)}' is no graph name: it is not an absolute IRI.");

    private static Operation OnGraph(Exchange exchange, Iri? graph) => exchange.Request.Method switch
    {
        "GET" or "HEAD" => new Operation("get_graph", IsWrite: false, snapshot => GetAsync(exchange, snapshot, graph)),
        "PUT" => new Operation("put_graph", IsWrite: true, _ => StoreAsync(exchange, graph, replace: true)),
        "POST" => new Operation("post_graph", IsWrite: true, _ => StoreAsync(exchange, graph, replace: false)),
        "DELETE" => new Operation("delete_graph", IsWrite: true, _ => DeleteAsync(exchange, graph)),
        _ => throw exchange.WrongMethod("GET, HEAD, PUT, POST, DELETE", "A graph can be fetched, replaced, added to or deleted."),
    };

    // Quads say where they belong. Triples become a new graph.
    private static Operation? PostToStore(Exchange exchange) => RdfFormats.FromMediaType(exchange.Request.ContentType) switch
    {
        RdfFormat.NQuads or RdfFormat.TriG => OnGraph(exchange, graph: null),
        null when !Upload.IsMultipart(exchange.Request) => null,
        _ => OnGraph(exchange, Name($"{exchange.Address.TrimEnd('/')}/{Folder}/{Guid.NewGuid():N}")),
    };

    private static Task GetAsync(Exchange exchange, GraphSnapshot snapshot, Iri? graph)
    {
        var closure = snapshot.Closure;
        var quads = graph is null ? closure.AssertedInDefaultGraph()
            : Exists(snapshot, graph) ? closure.NamedGraphs.Scan(default, closure.Terms.Find(graph))
            : throw NotFound(graph);
        return exchange.SendAsync(quads.Select(quad => closure.Decode(quad.Fact)));
    }

    private static async Task StoreAsync(Exchange exchange, Iri? graph, bool replace)
    {
        var uploads = await Upload.ReadAllAsync(exchange).ConfigureAwait(false);
        bool isNew = false;
        var result = await exchange.Graph.WriteAsync(LoadAsync, exchange.Cancellation).ConfigureAwait(false);
        isNew &= result.Added > 0;
        if (isNew && !graph!.Value.AsSpan().ContainsAnyExceptInRange('!', '~'))
            exchange.Response.Headers.Location = graph.Value;
        await exchange.SendAsync(result, isNew ? StatusCodes.Status201Created : StatusCodes.Status200OK).ConfigureAwait(false);

        async Task LoadAsync(GraphTransaction transaction)
        {
            isNew = graph is not null && !Exists(transaction.Snapshot(), graph);
            if (replace)
                transaction.ClearGraph(graph);
            foreach (var (bytes, described) in uploads)
            {
                var options = described with { Graph = graph, BaseIri = graph?.Value ?? exchange.Address };
                await transaction.LoadAsync(RequestBody.Open(bytes), options, exchange.Cancellation).ConfigureAwait(false);
            }
        }
    }

    private static async Task DeleteAsync(Exchange exchange, Iri? graph)
    {
        var result = await exchange.Graph.WriteAsync(Clear, exchange.Cancellation).ConfigureAwait(false);
        await exchange.SendAsync(result).ConfigureAwait(false);

        Task Clear(GraphTransaction transaction) =>
            transaction.ClearGraph(graph) > 0 || graph is null ? Task.CompletedTask : throw NotFound(graph);
    }

    private static bool Exists(GraphSnapshot snapshot, Iri graph) =>
        snapshot.Closure.NamedGraphs.HasGraph(snapshot.Closure.Terms.Find(graph));

    private static Refusal NotFound(Iri graph) => new(StatusCodes.Status404NotFound, $"There is no graph {graph}.");
}
