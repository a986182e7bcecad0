using Idem.Engine.Equality;
using Idem.Engine.Terms;
using static Idem.Engine.Tests.Evaluation.Build;

namespace Idem.Engine.Tests.Evaluation;

/// <summary>A small random graph with cliques, and its views as plain sets of triples, worked out without the engine.</summary>
internal sealed class RandomData
{
    public static readonly string[] Nodes = ["a", "b", "c", "d", "e", "_:f"];
    public static readonly string[] Predicates = ["p", "q", "r"];
    public static readonly string[] DerivedPredicates = ["q", "r"];
    public static readonly string[] Literals = ["1", "2", "01", "'x"];
    public static readonly string[] GraphNames = ["g", "a"];

    // They derive facts with literal subjects, which no answer may show.
    private const string Rules = "[?o, :r, ?s] :- [?s, :q, ?o] . [?o, :q, ?s] :- [?s, :p, ?o] .";

    private static readonly Dictionary<Term, Term> Inverses =
        new() { [Owl.SameAs] = Owl.SameAs, [Name("q")] = Name("r"), [Name("p")] = Name("q") };

    private readonly int _seed;
    private readonly bool _reflexive;
    private readonly bool _union;
    private readonly HashSet<Triple> _asserted;
    private readonly HashSet<Triple> _closure;

    public RandomData(int seed)
    {
        var random = new Random(_seed = seed);
        (_reflexive, _union) = (random.Next(3) == 0, random.Next(2) == 0);
        var statements = new List<string>();
        for (int count = random.Next(5, 12); count > 0; count--)
        {
            string graph = random.Next(3) == 0 ? Pick(GraphNames) : "";
            statements.Add($"{Pick(Nodes)} {Pick(Predicates)} {Pick(random.Next(4) == 0 ? Literals : Nodes)} {graph}");
        }

        for (int count = random.Next(1, 4); count > 0; count--)
            statements.Add($"{Pick(Nodes)} sameAs {Pick(Nodes)}");
        if (random.Next(4) == 0)
            statements.Add($"{Pick(Predicates)} sameAs {Pick([.. Predicates, "_:f"])}");

        Text = string.Join(" . ", statements);
        _asserted = [.. Quads(Text).Where(quad => _union || quad.Graph is null).Select(quad => quad.Triple)];
        _closure = Close(_asserted);

        string Pick(string[] words) => words[random.Next(words.Length)];
    }

    public string Text { get; }

    public Dictionary<Term, HashSet<Triple>> NamedGraphs =>
        Quads(Text).Where(quad => quad.Graph is not null)
            .GroupBy(quad => quad.Graph!, quad => quad.Triple)
            .ToDictionary(graph => graph.Key, graph => graph.ToHashSet());

    public Task<Closure> StoreAsync(Idem.Equality equality) => Build.StoreAsync(
        Quads(Text),
        new()
        {
            Equality = equality,
            ReflexiveSameAs = _reflexive,
            UnionDefaultGraph = _union,
            Tuning = new() { RepresentativeSeed = _seed },
        },
        Rules);

    public HashSet<Triple> View(GraphView view)
    {
        var legal = _closure.Where(triple => triple is { Subject: not Literal, Predicate: Iri });
        return view switch
        {
            GraphView.All => [.. legal],
            GraphView.Explicit => _asserted,
            GraphView.Implicit => [.. legal.Except(_asserted)],
            GraphView.Entities => [.. legal.Select(Canonical)],
            _ => [.. legal.Select(Canonical).Except(_asserted.Select(Canonical))],
        };
    }

    public Term Canonical(Term term) =>
        _closure.Where(triple => triple.Subject == term && triple.Predicate == Owl.SameAs).Select(triple => triple.Object).Append(term)
            .OrderBy(name => name is BlankNode).ThenBy(name => name.Value, StringComparer.Ordinal).First();

    public override string ToString() => $"{Text} (reflexive: {_reflexive}, union: {_union})";

    private Triple Canonical(Triple triple) => new(Canonical(triple.Subject), Canonical(triple.Predicate), Canonical(triple.Object));

    private HashSet<Triple> Close(HashSet<Triple> asserted)
    {
        var facts = new HashSet<Triple>(asserted);
        for (int before = 0; before != facts.Count;)
        {
            before = facts.Count;
            var same = facts.Where(fact => fact.Predicate == Owl.SameAs).ToLookup(fact => fact.Subject, fact => fact.Object);
            foreach (var (s, p, o) in facts.ToArray())
            {
                facts.UnionWith(same[s].Select(name => new Triple(name, p, o)));
                facts.UnionWith(same[p].Select(name => new Triple(s, name, o)));
                facts.UnionWith(same[o].Select(name => new Triple(s, p, name)));
                if (Inverses.TryGetValue(p, out var inverse))
                    facts.Add(new Triple(o, inverse, s));
                if (_reflexive)
                    facts.UnionWith(from term in new[] { s, p, o } where term is not Literal select new Triple(term, Owl.SameAs, term));
            }
        }

        return facts;
    }
}
