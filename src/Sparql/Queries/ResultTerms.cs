using System.Globalization;
using Idem.Engine.Equality;
using Idem.Engine.Evaluation;
using Idem.Engine.Facts;
using Idem.Engine.Terms;
using Idem.Engine.Transactions;

namespace Idem.Sparql.Queries;

/// <summary>
/// One id for each term that templates put into quads: the store's own where it has the term, and otherwise a negative one.
/// A term that is not legal RDF, such as a computed IRI with a space in it, counts as unbound.
/// </summary>
internal sealed class ResultTerms(Closure closure, QueryCursor solutions)
{
    private readonly List<Term> _added = [];
    private readonly List<byte[]?> _addedKeys = [];
    private readonly Dictionary<Term, int> _ids = [];
    private string? _labelStem;

    public QueryCursor Solutions => solutions;

    public Term this[int id] => id > 0 ? solutions.Decode(id)! : _added[~id];

    public ReadOnlySpan<byte> KeyOf(int id) =>
        id > 0 ? closure.Terms.KeyOf(id) : _addedKeys[~id] ??= TermDictionary.Encode(_added[~id]).ToArray();

    public Triple Decode(Fact fact) => new(this[fact.Subject], this[fact.Predicate], this[fact.Object]);

    public TermKind KindOf(int id) => id > 0
        ? closure.Terms.KindOf(id)
        : _added[~id] switch { Iri => TermKind.Iri, BlankNode => TermKind.BlankNode, _ => TermKind.Literal };

    /// <summary>The id of a variable's value in the current solution.</summary>
    public int IdOfColumn(int column) => solutions.Id(column) is >= 0 and var id ? id : IdOf(solutions[column]);

    public int IdOf(Term? term)
    {
        if (term is null)
            return TermId.None;
        if (_ids.TryGetValue(term, out int id))
            return id;

        id = closure.Terms.Find(term);
        if (id == TermId.None && QuadCheck.Fault(new Quad(Rdf.Nil, Rdf.Type, term), closure.Options.Limits) is null)
            id = Add(term);
        return _ids[term] = id;
    }

    public int NewBlankNode()
    {
        _labelStem ??= new BlankNode().Value;
        return Add(new BlankNode(string.Create(CultureInfo.InvariantCulture, $"{_labelStem}_{_added.Count}")));
    }

    /// <summary>Refuses to go on when the triples that an operation holds, or the terms made for them, are past the limit.</summary>
    public void ThrowIfTooMany(long triples, string operation)
    {
        int limit = closure.Options.Limits.MaxBufferedRows;
        if (triples > limit || _added.Count > 4L * limit)
            throw new LimitExceededException($"{operation} would hold more triples than Limits.MaxBufferedRows, which is {limit}.");
    }

    private int Add(Term term)
    {
        _added.Add(term);
        _addedKeys.Add(null);
        return -_added.Count;
    }
}
