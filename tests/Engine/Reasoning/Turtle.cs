using Idem.Engine.Evaluation;
using Idem.Engine.Formats;
using Idem.Engine.Tests.Explanation;

namespace Idem.Engine.Tests.Reasoning;

/// <summary>Examples in Turtle, under OWL 2 RL unless the options say otherwise.</summary>
internal static class Turtle
{
    public static async Task<KnowledgeGraph> GraphAsync(string data, string rules = "", KnowledgeGraphOptions? options = null)
    {
        var graph = new KnowledgeGraph(options);
        await graph.AddRulesAsync(Example.Prefixes + rules);
        await graph.AddAsync(data);
        return graph;
    }

    public static List<Quad> Quads(string text) =>
        RdfDocument.Parse(Example.Prefixes + (text.TrimEnd() is "" or [.., '.' or '}'] ? text : text + " ."), RdfFormat.TriG);

    public static Triple Triple(string text) => Quads(text).Single().Triple;

    public static string Many(int count, Func<int, string> triples) =>
        string.Concat(Enumerable.Range(0, count).Select(at => triples(at) + " .\n"));

    public static Task<WriteResult> AddAsync(this KnowledgeGraph graph, string data) => graph.AddAsync(Quads(data));

    public static Task<WriteResult> RemoveAsync(this KnowledgeGraph graph, string data) => graph.RemoveAsync(Quads(data));

    /// <summary>The triples that a query sees.</summary>
    public static List<Triple> Triples(this IGraphSource graph, GraphView view = default)
    {
        var closure = graph.Snapshot().Closure;
        return [.. ViewTriples.Of(closure, view).Select(closure.Decode)];
    }

    /// <summary>Whether a query sees a triple.</summary>
    public static bool Has(this IGraphSource graph, string triple)
    {
        var (subject, predicate, @object) = Triple(triple);
        return ViewTriples.Matching(graph.Snapshot().Closure, new Algebra.Dataset(default(GraphView)), subject, predicate, @object).Any();
    }

    /// <summary>The proof of a fact, which the checker has accepted.</summary>
    public static Proof Prove(this IGraphSource graph, string fact) =>
        new ProofChecker(graph).Check(graph.Explain(Triple(fact)), Triple(fact));

    public static Proof Prove(this IGraphSource graph, Violation violation) =>
        new ProofChecker(graph).Check(graph.Explain(violation), fact: null);

    public static string Short(this Triple triple) => ShortNames.Of([triple.Subject, triple.Predicate, triple.Object]);

    public static string Tree(this Proof proof) => proof.ToString(ProofFormat.Tree, ShortNames.Prefixes).TrimEnd('\n');

    public static void ShouldRestOn(this Proof proof, string triples) =>
        proof.Asserted.ShouldBe(Quads(triples), ignoreOrder: true, proof.Tree());
}
