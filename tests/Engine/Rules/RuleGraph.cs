using Idem.Engine.Evaluation;
using Idem.Engine.Formats;

namespace Idem.Engine.Tests.Rules;

/// <summary>Graphs that hold Turtle and rules written with the usual prefixes, and what can be seen in them.</summary>
internal static class RuleGraph
{
    public static string Prefixes { get; } =
        ShortNames.Declarations + "PREFIX swrl: <http://www.w3.org/2003/11/swrl#> PREFIX swrlb: <http://www.w3.org/2003/11/swrlb#> ";

    /// <summary>A graph in which only the rules of the test derive anything.</summary>
    public static async Task<KnowledgeGraph> CreateAsync(string data, string rules = "", KnowledgeGraphOptions? options = null)
    {
        options ??= new();
        (options.Reasoning, options.ReflexiveSameAs, options.Threads) = (Idem.Reasoning.None, false, 2);
        var graph = new KnowledgeGraph(options);
        await graph.LoadTextAsync(Prefixes + data);
        await graph.AddRulesAsync(Prefixes + rules);
        return graph;
    }

    public static List<Quad> Parse(string turtle) => RdfDocument.Parse(Prefixes + turtle, RdfFormat.Turtle);

    /// <summary>Checks all that is derived, or only what has one predicate, and that each such fact can be explained.</summary>
    public static void ShouldDerive(this IGraphSource graph, string expected, string? predicate = null)
    {
        var closure = graph.Snapshot().Closure;
        var derived = ViewTriples.Of(closure, GraphView.Implicit)
            .Select(fact => (Quad)new Triple(closure.Terms[fact.Subject], closure.Terms[fact.Predicate], closure.Terms[fact.Object]))
            .Where(quad => predicate is null || quad.Predicate.Value == ShortNames.Example + predicate);

        Lines(derived).ShouldBe(Lines(Parse(expected)));
        derived.Where(quad => !graph.Explain(quad.Triple).Holds).ShouldBeEmpty();

        static string[] Lines(IEnumerable<Quad> quads) => [.. quads.Select(quad => quad.ToString()).Order(StringComparer.Ordinal)];
    }
}
