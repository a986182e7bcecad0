using Idem.Engine.Terms;
using VDS.RDF;
using VDS.RDF.Parsing.Handlers;
using VDS.RDF.Storage;
using VDS.RDF.Storage.Management;
using Triples = System.Collections.Generic.IEnumerable<VDS.RDF.Triple>;

namespace Idem.Sparql.DotNetRdf;

/// <summary>
/// A graph as dotNetRDF's storage. Queries see the closure, but graphs are loaded as they were asserted,
/// so that loading one and saving it again asserts no inference.
/// </summary>
internal sealed class StorageProvider(IKnowledgeGraph graph, SparqlOptions? options) : IUpdateableStorage
{
    public IStorageServer? ParentServer => null;

    public bool IsReady => true;

    public bool IsReadOnly => false;

    public IOBehaviour IOBehaviour => IOBehaviour.GraphStore | IOBehaviour.CanUpdateTriples;

    public bool UpdateSupported => true;

    public bool DeleteSupported => true;

    public bool ListGraphsSupported => true;

    public object Query(string sparqlQuery) => Errors.InQuery(() => Handlers.Collect(graph.Sparql(sparqlQuery, options)));

    public void Query(IRdfHandler rdfHandler, ISparqlResultsHandler resultsHandler, string sparqlQuery) =>
        Errors.InQuery(() => Handlers.Send(graph.Sparql(sparqlQuery, options), rdfHandler, resultsHandler));

    public void Update(string sparqlUpdate) => Errors.InUpdate(() => graph.UpdateAsync(sparqlUpdate, options));

    public void LoadGraph(IGraph g, Uri? graphUri) => LoadGraph(new GraphHandler(g), graphUri);

    public void LoadGraph(IGraph g, string? graphUri) => LoadGraph(new GraphHandler(g), graphUri);

    public void LoadGraph(IRdfHandler handler, Uri? graphUri) => Handlers.SendTriples(Asserted(NameOf(graphUri)), [], handler);

    public void LoadGraph(IRdfHandler handler, string? graphUri) => Handlers.SendTriples(Asserted(NameOf(graphUri)), [], handler);

    public void SaveGraph(IGraph g) => Write((transaction, nodes) =>
    {
        var name = nodes.ToTerm(g.Name);
        transaction.ClearGraph(name);
        foreach (var quad in nodes.ToQuads(g.Triples, name))
            transaction.Add(quad);
    });

    public void UpdateGraph(IRefNode? graphName, Triples? additions, Triples? removals) =>
        Change(nodes => nodes.ToTerm(graphName), additions, removals);

    public void UpdateGraph(Uri? graphUri, Triples? additions, Triples? removals) => Change(_ => NameOf(graphUri), additions, removals);

    public void UpdateGraph(string? graphUri, Triples? additions, Triples? removals) => Change(_ => NameOf(graphUri), additions, removals);

    public void DeleteGraph(Uri? graphUri) => Write((transaction, _) => transaction.ClearGraph(NameOf(graphUri)));

    public void DeleteGraph(string? graphUri) => Write((transaction, _) => transaction.ClearGraph(NameOf(graphUri)));

    public IEnumerable<Uri> ListGraphs() => [.. Names().OfType<Iri>().Select(Handlers.ToUri)];

    public IEnumerable<string> ListGraphNames() => [.. Names().Select(name => name is Iri ? name.Value : name.ToString())];

    public void Dispose()
    {
        // The graph belongs to whoever made it.
    }

    private static Iri? NameOf(Uri? graphUri) => graphUri is null ? null : UriText.ToIri(graphUri);

    private static Term? NameOf(string? name) =>
        string.IsNullOrEmpty(name) ? null : name.StartsWith("_:", StringComparison.Ordinal) ? new BlankNode(name[2..]) : new Iri(name);

    private IEnumerable<Term> Names()
    {
        var closure = graph.Snapshot().Closure;
        return closure.NamedGraphs.Graphs().Select(id => closure.Terms[id]);
    }

    private IEnumerable<Triple> Asserted(Term? name)
    {
        var closure = graph.Snapshot().Closure;
        var quads = name is null ? closure.AssertedInDefaultGraph()
            : closure.Terms.Find(name) is not TermId.None and var id ? closure.NamedGraphs.Scan(default, id)
            : [];
        return quads.Select(quad => closure.Decode(quad.Fact));
    }

    private void Change(Func<NodeReader, Term?> graphName, Triples? additions, Triples? removals) => Write((transaction, nodes) =>
    {
        var name = graphName(nodes);
        foreach (var quad in nodes.ToQuads(removals, name))
            transaction.Remove(quad);
        foreach (var quad in nodes.ToQuads(additions, name))
            transaction.Add(quad);
    });

    private void Write(Action<GraphTransaction, NodeReader> change) => Errors.InStorage(() => graph.WriteAsync(transaction =>
    {
        change(transaction, new NodeReader(isKnown: node => transaction.Write.Terms.Find(node) != TermId.None));
        return Task.CompletedTask;
    }));
}
