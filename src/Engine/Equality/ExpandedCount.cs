using System.Collections;
using Idem.Engine.Terms;

namespace Idem.Engine.Equality;

/// <summary>Counts the legal triples of a closure from the sizes of its cliques, in one pass over the stored facts.</summary>
internal sealed class ExpandedCount(Closure closure)
{
    private const int RowsBetweenChecks = 1 << 16;

    private readonly Cliques _cliques = closure.Expansion;
    private readonly Dictionary<int, int> _irisByClique = [];

    public static Int128 Of(Closure closure, CancellationToken cancellation) => new ExpandedCount(closure).Count(cancellation);

    private Int128 Count(CancellationToken cancellation)
    {
        var (terms, facts) = (closure.Terms, closure.Facts);
        var mentioned = closure.ImpliesReflexivity ? new BitArray(terms.Limit) : null;
        Int128 total = 0;
        long plain = 0;
        for (int row = 1; row < facts.Limit; row++)
        {
            if (row % RowsBetweenChecks == 1)
                cancellation.ThrowIfCancellationRequested();
            if (!facts.IsStored(row))
                continue;

            var fact = facts[row];
            if (mentioned is not null)
                mentioned[fact.Subject] = mentioned[fact.Predicate] = mentioned[fact.Object] = mentioned[TermId.SameAs] = true;

            // The facts of ≈1 are counted below, whether or not they are stored.
            if (terms.IsLiteral(fact.Subject) || (mentioned is not null && fact.Predicate == TermId.SameAs && fact.Subject == fact.Object))
                continue;

            if (_cliques.IsEmpty)
                plain += terms.KindOf(fact.Predicate) == TermKind.Iri ? 1 : 0;
            else
                total += Math.BigMul(Pairs(fact.Subject, fact.Object), IrisOf(fact.Predicate));
        }

        return total + plain + (mentioned is null ? 0 : Math.BigMul(ReflexivePairs(mentioned), IrisOf(TermId.SameAs)));
    }

    private long ReflexivePairs(BitArray mentioned)
    {
        long pairs = 0;
        for (int term = 1; term < mentioned.Length; term++)
        {
            if (mentioned[term] && !closure.Terms.IsLiteral(term))
                pairs += Pairs(term, term);
        }

        return pairs;
    }

    private long Pairs(int subject, int @object) => (long)_cliques.SizeOf(subject) * _cliques.SizeOf(@object);

    /// <summary>How many names of a term can stand as a predicate.</summary>
    private long IrisOf(int term)
    {
        if (_cliques.Of(term) is not { } clique)
            return IsIri(term) ? 1 : 0;
        if (!clique.HasBlankNode)
            return clique.Size;
        return _irisByClique.TryGetValue(term, out int iris) ? iris : _irisByClique[term] = clique.Members.Count(IsIri);
    }

    private bool IsIri(int term) => closure.Terms.KindOf(term) == TermKind.Iri;
}
