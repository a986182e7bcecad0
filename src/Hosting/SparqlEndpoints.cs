using System.Diagnostics.CodeAnalysis;
using Idem;
using Idem.Hosting.Endpoint;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Microsoft.AspNetCore.Builder;

/// <summary>Serves a graph over HTTP.</summary>
public static class SparqlEndpoints
{
    /// <summary>
    /// Serves the SPARQL 1.1 Protocol, the Graph Store Protocol and a service description at one address.
    /// It is read-only unless <see cref="SparqlEndpointOptions.AllowUpdates"/> is set.
    /// </summary>
    /// <param name="endpoints">The app, or a group of its routes.</param>
    /// <param name="pattern">The address, such as <c>/sparql</c>. Each address under its <c>graphs/</c> is a named graph.</param>
    /// <param name="configure">Sets what is allowed, and the limits.</param>
    /// <exception cref="ArgumentException">The options are not valid.</exception>
    /// <exception cref="InvalidOperationException">The graph is not registered.</exception>
    public static IEndpointConventionBuilder MapSparql(
        this IEndpointRouteBuilder endpoints, [StringSyntax("Route")] string pattern, Action<SparqlEndpointOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        ArgumentNullException.ThrowIfNull(pattern);
        var options = new SparqlEndpointOptions();
        configure?.Invoke(options);
        if (string.Join(' ', options.Problems()) is { Length: > 0 } problems)
            throw new ArgumentException(problems, nameof(configure));

        var graph = endpoints.ServiceProvider.GetKeyedService<IKnowledgeGraph>(options.GraphKey) ?? throw new InvalidOperationException(
            options.GraphKey is null
                ? "MapSparql has no graph to serve. Call services.AddKnowledgeGraph() first."
                : $"MapSparql has no graph with the key {options.GraphKey}. Call services.AddKeyedKnowledgeGraph(key) first.");
        var endpoint = new SparqlEndpoint(graph, options, endpoints.ServiceProvider);
        var routes = endpoints.MapGroup(pattern);
        routes.Map("", context => endpoint.HandleAsync(context, isGraphAddress: false));
        routes.Map($"{GraphStore.Folder}/{{**graph:minlength(1)}}", context => endpoint.HandleAsync(context, isGraphAddress: true));
        return routes;
    }
}
