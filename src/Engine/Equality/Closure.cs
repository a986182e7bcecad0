using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Equality;

/// <summary>
/// One immutable version of the graph: the paper's T and ρ, whose expansion is every fact that holds.
/// </summary>
/// <remarks>
/// Stored facts may be no legal RDF (a literal subject, a predicate that is no IRI); answers must leave those out.
/// <c>owl:sameAs</c> between resources is stored only as ⟨r, sameAs, r⟩, which every clique has. With a literal it is a plain fact.
/// </remarks>
/// <param name="Terms">The ids of every term.</param>
/// <param name="Facts">The stored facts, and in their own layer the asserted triples of the default graph.</param>
/// <param name="NamedGraphs">The asserted quads.</param>
/// <param name="Cliques">Which resources are the same: under <c>Axioms</c> as well, where every copy is stored.</param>
/// <param name="Options">The graph's settings.</param>
internal sealed record Closure(
    TermDictionary Terms, FactView Facts, NamedGraphView NamedGraphs, Cliques Cliques, KnowledgeGraphOptions Options)
{
    /// <summary>The cliques by which stored facts are expanded: none unless equality is handled by rewriting.</summary>
    public Cliques Expansion => Options.Equality == Idem.Equality.Rewrite ? Cliques : Cliques.None;

    /// <summary>Whether ≈1 holds without being stored. Some of its facts may be stored all the same.</summary>
    public bool ImpliesReflexivity => Options.Equality == Idem.Equality.Rewrite && Options.ReflexiveSameAs;

    /// <summary>Whether ⟨r, sameAs, r⟩ holds for a representative only through ≈1, so that no scan finds it.</summary>
    public bool IsImpliedReflexive(int representative) =>
        ImpliesReflexivity
        && Terms.KindOf(representative) is TermKind.Iri or TermKind.BlankNode
        && !Facts.Contains(new Fact(representative, TermId.SameAs, representative))
        && (representative == TermId.SameAs ? Facts.Scan(0, 0, 0).MoveNext() : Facts.Mentions(representative));

    /// <summary>Every asserted quad, once for each graph that holds it.</summary>
    public IEnumerable<EncodedQuad> AssertedQuads() => AssertedInDefaultGraph().Concat(NamedGraphs.Scan(default, 0));

    /// <summary>The triples that were asserted in the default graph itself, whether or not it is a union.</summary>
    public IEnumerable<EncodedQuad> AssertedInDefaultGraph()
    {
        bool union = Options.UnionDefaultGraph && NamedGraphs.Triples.Limit > 1;
        foreach (var fact in Facts.Scan(0, 0, 0, Layer.Asserted))
        {
            if (NamedGraphs.IsInDefaultGraph(fact, union))
                yield return new EncodedQuad(fact, 0);
        }
    }

    public Triple Decode(Fact fact) => new(Terms[fact.Subject], Terms[fact.Predicate], Terms[fact.Object]);

    /// <summary>The asserted triples that rewrite to a stored fact.</summary>
    public IEnumerable<Fact> AssertedForms(Fact stored) => AssertedForms(Facts, Cliques, stored);

    /// <summary>The asserted triples that differ from a fact only in their choice of names.</summary>
    public static IEnumerable<Fact> AssertedForms(FactView facts, Cliques cliques, Fact fact)
    {
        var stored = cliques.Rewrite(fact);
        var subjects = cliques.Members(stored.Subject);
        var objects = cliques.Members(stored.Object);

        // Walk the side with fewer names; if the other has one name too, each probe is a single lookup.
        bool bySubject = objects.Count == 1 || (subjects.Count > 1 && subjects.Count <= objects.Count);
        foreach (int predicate in cliques.Members(stored.Predicate))
        {
            foreach (int name in bySubject ? subjects : objects)
            {
                int subject = bySubject ? name : subjects.Count == 1 ? stored.Subject : 0;
                int @object = !bySubject ? name : objects.Count == 1 ? stored.Object : 0;
                foreach (var written in facts.Scan(subject, predicate, @object, Layer.Asserted))
                {
                    if (cliques.Rewrite(written) == stored)
                        yield return written;
                }
            }
        }
    }
}
