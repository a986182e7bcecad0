namespace Idem.Engine.Facts;

/// <summary>
/// The asserted quads of the named graphs, as written. <paramref name="Triples"/> numbers each triple by its row, which never ends;
/// <paramref name="Memberships"/> holds the fact ⟨that row, 1, graph⟩ for each quad. A graph exists while it holds a triple.
/// </summary>
/// <remarks>
/// With a union default graph, a numbered triple also has its place in the default graph noted here,
/// as ⟨row, 2, 1⟩. Data without named graphs therefore costs nothing.
/// </remarks>
internal readonly record struct NamedGraphView(FactView Triples, FactView Memberships)
{
    private const int InNamedGraph = 1;
    private const int InDefaultGraph = 2;

    public bool IsEmpty => !Memberships.Scan(0, InNamedGraph, 0).MoveNext();

    public static Fact Membership(int triple, int graph) => graph == 0 ? new(triple, InDefaultGraph, 1) : new(triple, InNamedGraph, graph);

    public bool HasGraph(int graph) => graph > 0 && Memberships.Scan(0, InNamedGraph, graph).MoveNext();

    /// <summary>The names of the graphs.</summary>
    public IEnumerable<int> Graphs()
    {
        var seen = new HashSet<int>();
        foreach (var membership in Memberships.Scan(0, InNamedGraph, 0))
        {
            if (seen.Add(membership.Object))
                yield return membership.Object;
        }
    }

    /// <summary>Whether a fact that reasoning reads as asserted is in the default graph itself, and not only through the union.</summary>
    public bool IsInDefaultGraph(Fact fact, bool unionDefaultGraph) =>
        !unionDefaultGraph || Triples.Find(fact) is not (> 0 and var triple) || Memberships.Contains(Membership(triple, 0));

    /// <summary>The quads that match a pattern, in one named graph or (for 0) in all.</summary>
    public IEnumerable<EncodedQuad> Scan(Fact pattern, int graph)
    {
        var (subject, predicate, @object) = pattern;
        if (graph != 0 && Memberships.Estimate(0, InNamedGraph, graph) < Triples.Estimate(subject, predicate, @object))
        {
            foreach (var membership in Memberships.Scan(0, InNamedGraph, graph))
            {
                var fact = Triples[membership.Subject];
                if (Allows(subject, fact.Subject) && Allows(predicate, fact.Predicate) && Allows(@object, fact.Object))
                    yield return new EncodedQuad(fact, graph);
            }

            yield break;
        }

        for (var triples = Triples.Scan(subject, predicate, @object); triples.MoveNext();)
        {
            foreach (var membership in Memberships.Scan(triples.Row, InNamedGraph, graph))
                yield return new EncodedQuad(triples.Current, membership.Object);
        }

        static bool Allows(int wanted, int term) => wanted == 0 || wanted == term;
    }
}
