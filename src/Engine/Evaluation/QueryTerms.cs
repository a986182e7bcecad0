using Idem.Engine.Terms;

namespace Idem.Engine.Evaluation;

/// <summary>The terms of one run of a query: the store's, and under negative ids its own, so that reading never grows the store.</summary>
internal sealed class QueryTerms(TermDictionary stored, RowBudget budget)
{
    private const int LargestCache = 1 << 12;

    private List<Term>? _computed;
    private Dictionary<Term, int>? _computedIds;
    private (int Id, Term Term)[] _recent = [];
    private int _misses;

    /// <summary>The id of a term. Within one run, equal ids are equal terms and the reverse.</summary>
    public int Intern(Term? term)
    {
        if (term is null)
            return TermId.None;

        // The query's own table is asked first, since a writer may since have added the term to the store's.
        if (_computedIds is not null && _computedIds.TryGetValue(term, out int id))
            return id;
        if (stored.Find(term) is not TermId.None and var found)
            return found;

        budget.Take(1);
        (_computed ??= []).Add(term);
        return (_computedIds ??= [])[term] = -_computed.Count;
    }

    public Term? Decode(int id)
    {
        if (id <= 0)
            return (uint)~id < (uint)(_computed?.Count ?? 0) ? _computed![~id] : null;

        // The cache grows with the work done, so that a lookup of one row does not pay for it.
        if (_misses >= _recent.Length && _recent.Length < LargestCache)
            _recent = new (int, Term)[Math.Max(8, 4 * _recent.Length)];

        ref var entry = ref _recent[id & (_recent.Length - 1)];
        if (entry.Id != id)
        {
            entry = (id, stored[id]);
            _misses++;
        }

        return entry.Term;
    }

    public TermKind KindOf(int id) => id > 0 ? stored.KindOf(id) : Decode(id) switch
    {
        Iri => TermKind.Iri,
        BlankNode => TermKind.BlankNode,
        Literal => TermKind.Literal,
        _ => TermKind.None,
    };
}
