using Idem.Conformance.Manifests;
using Idem.Engine.Formats;

namespace Idem.Conformance.Sparql;

/// <summary>One W3C update evaluation test: a store before, a request, and the store after.</summary>
internal sealed class UpdateCase(ManifestNode entry)
{
    public string Text { get; } = File.ReadAllText(entry["mf:action"]!["ut:request"]!.Path);

    public async Task RunAsync(Equality equality, Func<KnowledgeGraph, Task> update)
    {
        var graph = new KnowledgeGraph(QueryCase.Plain(equality));
        await graph.AddAsync(QuadsOf(entry["mf:action"]!));

        await update(graph);

        graph.Sparql("SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }").Rows
            .Select(row => new Quad(row[0]!, row[1]!, row[2]!, row[3]))
            .ShouldBeIsomorphicTo(QuadsOf(entry["mf:result"]!));
    }

    private static IEnumerable<Quad> QuadsOf(ManifestNode store) =>
    [
        .. store.All("ut:data").SelectMany(file => RdfDocument.ParseFile(file.Path)),
        .. store.All("ut:graphData").SelectMany(
            named => RdfDocument.ParseFile(named["ut:graph"]!.Path, new RdfLoadOptions { Graph = new Iri(named["rdfs:label"]!.Value) })),
    ];
}
