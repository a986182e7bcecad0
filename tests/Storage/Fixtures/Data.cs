global using static Idem.Storage.Tests.Fixtures.Data;

namespace Idem.Storage.Tests.Fixtures;

internal static class Data
{
    public const string Prefixes = "PREFIX : <http://example.org/> PREFIX owl: <http://www.w3.org/2002/07/owl#> ";

    public static readonly Iri SameAs = new("http://www.w3.org/2002/07/owl#sameAs");

    /// <summary>How long a test waits for what must happen, before it fails instead of hanging.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static Iri Ex(string name) => new($"http://example.org/{name}");

    public static Quad Fact(string subject, string predicate = "p", string @object = "o", string? graph = null) =>
        new(Ex(subject), Ex(predicate), Ex(@object), graph is null ? null : Ex(graph));

    public static Quad Link(string left, string right) => new(Ex(left), SameAs, Ex(right));

    public static string[] Lines(IEnumerable<Quad> quads) => [.. quads.Select(quad => quad.ToString()).Order(StringComparer.Ordinal)];

    /// <summary>Every asserted quad, as sorted lines of N-Quads.</summary>
    public static string[] Asserted(this IGraphSource source)
    {
        var closure = source.Snapshot().Closure;
        var terms = closure.Terms;
        return Lines(closure.AssertedQuads().Select(quad =>
            (Quad)closure.Decode(quad.Fact) with { Graph = quad.Graph == 0 ? null : terms[quad.Graph] }));
    }

    /// <summary>The answer to a query, as sorted lines.</summary>
    public static string[] Answer(this IGraphSource source, string query, GraphView view = GraphView.All) =>
    [
        .. source.Sparql(Prefixes + query, new SparqlOptions { View = view }).Rows
            .Select(row => string.Join(' ', Enumerable.Range(0, row.Count).Select(column => row[column])))
            .Order(StringComparer.Ordinal),
    ];

    public static async Task EventuallyAsync(Func<bool> holds)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (!holds())
            await Task.Delay(5, patience.Token);
    }
}
