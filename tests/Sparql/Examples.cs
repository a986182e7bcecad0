namespace Idem.Sparql.Tests;

/// <summary>Small graphs, and their answers as text.</summary>
internal static class Examples
{
    public static SparqlOptions Prefixed { get; } = new() { Prefixes = ShortNames.Prefixes };

    public static Iri Name(string local) => new(ShortNames.Example + local);

    /// <summary>A graph of some TriG, without built-in rules unless the options ask for them.</summary>
    public static async Task<KnowledgeGraph> GraphOf(string data, KnowledgeGraphOptions? options = null)
    {
        var graph = new KnowledgeGraph(options ?? new KnowledgeGraphOptions { Reasoning = Reasoning.None });
        await graph.LoadTextAsync(ShortNames.Declarations + data);
        return graph;
    }

    /// <summary>One clique of so many names, with one fact from it to itself.</summary>
    public static async Task<KnowledgeGraph> CliqueOf(int names, GraphLimits? limits = null)
    {
        var sameAs = new Iri("http://www.w3.org/2002/07/owl#sameAs");
        var graph = new KnowledgeGraph(new KnowledgeGraphOptions { Reasoning = Reasoning.None, Limits = limits ?? new GraphLimits() });
        var links = Enumerable.Range(1, names - 1).Select(index => new Triple(Name($"n{index - 1}"), sameAs, Name($"n{index}")));
        await graph.AddAsync(links.Append(new Triple(Name("n0"), Name("p"), Name("n0"))));
        return graph;
    }

    /// <summary>The rows or triples of a query, sorted.</summary>
    public static string[] Answer(this IGraphSource source, string query, object? parameters = null, SparqlOptions? options = null) =>
        [.. source.Sparql(query, parameters, options ?? Prefixed).Lines().Order(StringComparer.Ordinal)];

    public static IEnumerable<string> Lines(this SparqlResults results) => results.Form switch
    {
        QueryForm.Select => results.Rows.Select(ShortNames.Of),
        QueryForm.Ask => [results.Boolean ? "true" : "false"],
        _ => results.Triples.Select(triple => ShortNames.Of([triple.Subject, triple.Predicate, triple.Object])),
    };

    public static string[] Asserted(this IGraphSource source) => source.Answer("SELECT * FROM onto:explicit { ?s ?p ?o }");

    public static Task<WriteResult> Change(this IKnowledgeGraph graph, string update, object? parameters = null) =>
        graph.UpdateAsync(update, parameters, Prefixed);
}
