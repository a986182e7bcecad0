using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Tests.Reasoning;

/// <summary>Short ways to write examples, and to read a closure without the query engine.</summary>
internal static class Example
{
    public const string Namespace = "http://example.org/";

    public const string Prefixes = $"PREFIX : <{Namespace}> PREFIX rdf: <{Rdf.Namespace}> PREFIX rdfs: <{Rdfs.Namespace}> "
        + $"PREFIX owl: <{Owl.Namespace}> PREFIX xsd: <{Xsd.Namespace}>\n";

    /// <summary>Tables that resize, and rounds that go to all threads, on a few dozen facts.</summary>
    public static Tuning Tiny(int seed) => new() { InitialSlots = 4, ChunkRows = 2, RepresentativeSeed = seed % 3 == 0 ? null : seed };

    /// <summary>Reads <c>:a</c>, <c>owl:sameAs</c>, <c>a</c>, <c>_:b</c>, <c>12</c> or <c>"text"</c>.</summary>
    public static Term Term(string word) => word.Split(':', 2) switch
    {
        ["a"] => Rdf.Type,
        [['"', .. var text, '"']] => new Literal(text),
        [var number] => new Literal(number, Xsd.Integer),
        ["_", var label] => new BlankNode(label),
        [var prefix, var name] => new Iri(prefix switch
        {
            "" => Namespace,
            "rdf" =>
            Rdf.Namespace,
            "rdfs" => Rdfs.Namespace,
            "owl" => Owl.Namespace,
            _ => Xsd.Namespace
        } + name),
        _ => throw new FormatException(word),
    };

    /// <summary>Reads triples of three words each, with a full stop between them.</summary>
    public static Triple[] Triples(string text) =>
    [
        .. text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Where(word => word != ".").Select(Term).Chunk(3)
            .Select(terms => new Triple(terms[0], terms[1], terms[2])),
    ];

    public static async Task<KnowledgeGraph> GraphAsync(string data, string rules = "", KnowledgeGraphOptions? options = null)
    {
        var graph = new KnowledgeGraph(options ?? new KnowledgeGraphOptions { Reasoning = Idem.Reasoning.None });
        await graph.AddRulesAsync(Prefixes + rules);
        await graph.AddAsync(Triples(data));
        return graph;
    }

    public static List<Triple> Stored(this IGraphSource graph)
    {
        var closure = graph.Snapshot().Closure;
        List<Fact> facts = [.. closure.Facts.Scan(0, 0, 0)];
        return facts.ConvertAll(closure.Decode);
    }

    /// <summary>Every copy of every fact, those that are no legal RDF included. A copy that is stored twice comes twice.</summary>
    public static List<Triple> Expanded(this IGraphSource graph)
    {
        var closure = graph.Snapshot().Closure;
        var cliques = closure.Expansion;
        var implied = Enumerable.Range(1, closure.Terms.Limit - 1)
            .Where(term => cliques.Representative(term) == term && closure.IsImpliedReflexive(term));
        List<Fact> facts = [.. closure.Facts.Scan(0, 0, 0), .. implied.Select(term => new Fact(term, TermId.SameAs, term))];
        return
        [
            .. from fact in facts
               from subject in cliques.Members(fact.Subject)
               from predicate in cliques.Members(fact.Predicate)
               from @object in cliques.Members(fact.Object)
               select closure.Decode(new Fact(subject, predicate, @object)),
        ];
    }

    public static bool Holds(this IGraphSource graph, string triple) => graph.Expanded().Contains(Triples(triple).Single());

    public static void ShouldBeExactly(this List<Triple> actual, HashSet<Triple> expected, Func<string> context)
    {
        if (actual.Count != expected.Count || !expected.SetEquals(actual))
            Assert.Fail(
                $"Missing:\n{Show(expected.Except(actual))}\nUnexpected:\n{Show(actual.Except(expected))}\n"
                + $"{actual.Count} for {expected.Count}\n{context()}");

        static string Show(IEnumerable<Triple> triples) =>
            string.Join('\n', triples.Take(12)).Replace(Namespace, "", StringComparison.Ordinal);
    }
}
