using System.Collections.Immutable;
using Idem.Engine.Expressions;
using Idem.Engine.Facts;
using Idem.Engine.Terms;
using Idem.Sparql.Syntax;

namespace Idem.Sparql.Queries;

/// <summary>Builds the quads of a CONSTRUCT, INSERT or DELETE template from the current solution.</summary>
internal sealed class Template
{
    private const int DefaultGraph = -1;

    private readonly ResultTerms _terms;

    // Each distinct operand has a slot, which holds its id for the current solution. A quad is four slots.
    private readonly List<int> _slots = [];
    private readonly List<(int Slot, int Column)> _variables = [];
    private readonly List<int> _blankNodes = [];
    private readonly List<(int Subject, int Predicate, int Object, int Graph)> _quads = [];

    public Template(ImmutableArray<QuadTemplate> quads, ImmutableArray<Variable> columns, Term?[] arguments, ResultTerms terms)
    {
        _terms = terms;
        var slots = new Dictionary<Operand, int>();
        foreach (var (subject, predicate, @object, graph) in quads)
            _quads.Add((SlotOf(subject), SlotOf(predicate), SlotOf(@object), graph is null ? DefaultGraph : SlotOf(graph)));

        int SlotOf(Operand operand)
        {
            if (!slots.TryAdd(operand, _slots.Count))
                return slots[operand];

            if (operand is Variable variable)
                _variables.Add((_slots.Count, columns.IndexOf(variable)));
            else if (operand is Constant { Term: BlankNode })
                _blankNodes.Add(_slots.Count);
            _slots.Add(terms.IdOf(operand is Parameter parameter ? arguments[parameter.Index] : (operand as Constant)?.Term));
            return _slots.Count - 1;
        }
    }

    /// <summary>How often to fill the template for the current solution: its copies differ only by their new blank nodes.</summary>
    public long Repeats => _blankNodes.Count == 0 ? 1 : _terms.Solutions.Multiplicity;

    /// <summary>Adds the quads that are complete and legal RDF, and leaves out the others.</summary>
    public void Fill(ICollection<EncodedQuad> target)
    {
        foreach (var (slot, column) in _variables)
            _slots[slot] = _terms.IdOfColumn(column);
        foreach (int slot in _blankNodes)
            _slots[slot] = _terms.NewBlankNode();

        foreach (var (subject, predicate, @object, graph) in _quads)
        {
            var fact = new Fact(_slots[subject], _slots[predicate], _slots[@object]);
            if (IsLegal(fact) && (graph == DefaultGraph || IsResource(_slots[graph])))
                target.Add(new EncodedQuad(fact, graph == DefaultGraph ? TermId.None : _slots[graph]));
        }
    }

    private bool IsLegal(Fact fact) => IsResource(fact.Subject) && KindOf(fact.Predicate) == TermKind.Iri && fact.Object != TermId.None;

    private bool IsResource(int id) => KindOf(id) is TermKind.Iri or TermKind.BlankNode;

    private TermKind KindOf(int id) => id == TermId.None ? TermKind.None : _terms.KindOf(id);
}
