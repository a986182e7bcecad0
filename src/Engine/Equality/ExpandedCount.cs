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
        var facts = closure.Facts;
        int[] names = NamesOfResources();
        var mentioned = closure.ImpliesReflexivity ? new bool[names.Length] : null;
        Int128 total = 0;
        for (int row = 1; row < facts.Limit; row++)
        {
            if (row % RowsBetweenChecks == 1)
                cancellation.ThrowIfCancellationRequested();
            if (!facts.IsStored(row))
                continue;

            var (subject, predicate, @object) = facts[row];
            if (mentioned is not null)
                mentioned[subject] = mentioned[predicate] = mentioned[@object] = mentioned[TermId.SameAs] = true;

            // The facts of ≈1 are counted below, whether or not they are stored.
            if (mentioned is not null && predicate == TermId.SameAs && subject == @object)
                continue;

            long pairs = (long)names[subject] * Math.Max(1, names[@object]);
            total += names[predicate] == 1 ? (IsIri(predicate) ? pairs : 0) : Math.BigMul(pairs, IrisOf(predicate));
        }

        long reflexive = 0;
        for (int term = 1; term < mentioned?.Length; term++)
            reflexive += mentioned[term] ? (long)names[term] * names[term] : 0;
        return total + Math.BigMul(reflexive, IrisOf(TermId.SameAs));
    }

    /// <summary>For each representative the size of its clique, and 0 for a literal. A flat array keeps the pass in the cache.</summary>
    private int[] NamesOfResources()
    {
        int[] names = new int[closure.Terms.Limit];
        for (int term = 1; term < names.Length; term++)
            names[term] = closure.Terms.IsLiteral(term) ? 0 : 1;
        foreach (var clique in _cliques.All)
            names[clique.Representative] = clique.Size;
        return names;
    }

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
