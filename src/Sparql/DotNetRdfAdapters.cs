using Idem.Sparql.DotNetRdf;
using VDS.RDF;
using VDS.RDF.Parsing.Handlers;
using VDS.RDF.Query;
using VDS.RDF.Storage;
using VDS.RDF.Update;

namespace Idem;

/// <summary>Lets a program written for dotNetRDF keep its data in a <see cref="IKnowledgeGraph"/>.</summary>
public static class DotNetRdfAdapters
{
    /// <summary>
    /// The graph as a storage provider. Queries and updates reach it as text, so every term stays exact.
    /// Disposing the provider leaves the graph open.
    /// </summary>
    public static IUpdateableStorage AsStorageProvider(this IKnowledgeGraph graph, SparqlOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(graph);
        return new StorageProvider(graph, options);
    }

    /// <summary>A processor for queries that dotNetRDF has parsed or built.</summary>
    public static ISparqlQueryProcessor AsQueryProcessor(this IGraphSource source, SparqlOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(source);
        return new QueryProcessor(source, options ?? SparqlOptions.Default);
    }

    /// <summary>A processor for updates that dotNetRDF has parsed or built. Each command, or set of them, is one transaction.</summary>
    public static ISparqlUpdateProcessor AsUpdateProcessor(this IKnowledgeGraph graph, SparqlOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(graph);
        return new UpdateProcessor(graph, options ?? SparqlOptions.Default);
    }

    /// <summary>Reads all the results of a SELECT or ASK query.</summary>
    public static SparqlResultSet ToResultSet(this SparqlResults results)
    {
        ArgumentNullException.ThrowIfNull(results);
        var set = new SparqlResultSet();
        Handlers.SendRows(results, new ResultSetHandler(set));
        return set;
    }

    /// <summary>Reads all the triples of a CONSTRUCT or DESCRIBE query.</summary>
    public static IGraph ToGraph(this SparqlResults results)
    {
        ArgumentNullException.ThrowIfNull(results);
        var graph = new Graph();
        Handlers.SendTriples(results.Triples, results.Prefixes, new GraphHandler(graph));
        return graph;
    }

    /// <summary>Asserts the triples of a dotNetRDF graph in the graph of the same name, and returns when reasoning is done.</summary>
    /// <exception cref="ArgumentException">A triple is not legal RDF 1.1. Nothing is added.</exception>
    public static Task<WriteResult> LoadAsync(this IKnowledgeGraph graph, IGraph source, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        var nodes = new NodeReader(isKnown: _ => false);
        return graph.AddAsync(nodes.ToQuads(source.Triples, nodes.ToTerm(source.Name)), cancellationToken);
    }
}
