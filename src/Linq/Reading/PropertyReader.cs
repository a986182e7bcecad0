using Idem.Engine.Expressions;
using Idem.Engine.Facts;
using Idem.Engine.Terms;
using Idem.Linq.Mapping;

namespace Idem.Linq.Reading;

/// <summary>Reads one mapped property, with the rules for several values and for values that do not convert.</summary>
internal sealed class PropertyReader(GraphReader graph, PropertyMap property)
{
    // A query for a few entities never looks for a column.
    private const int ProbesPerReport = 64;

    private readonly int _predicate = graph.StoredId(property.Predicate);
    private readonly TermDictionary _terms = graph.Closure.Terms;
    private readonly bool _storesEveryCopy = graph.Closure.Options.Equality == Equality.Axioms;
    private int[]? _column;
    private int _probes;

    /// <summary>The term that a single-valued member takes, or 0.</summary>
    public int Choose(int entity)
    {
        if (entity <= 0 || _predicate == 0)
            return TermId.None;

        if (SoleValue(graph.Representative(entity)) is not Column.Several and var sole)
            return sole == TermId.None ? sole : ValueOf(sole);

        int chosen = ImpliedValue(entity);
        foreach (var fact in FactsOf(entity))
        {
            if (ValueIn(fact) is not TermId.None and var value)
                chosen = chosen == TermId.None ? value : Prefer(chosen, value);
        }

        return chosen;
    }

    /// <summary>A stored entity's one stored value, or 0 for none; or <see cref="Column.Several"/> if only the index can tell.</summary>
    public int SoleValue(int entity)
    {
        if (_column is { } column)
            return (uint)entity < (uint)column.Length ? column[entity] : TermId.None;

        if (++_probes % ProbesPerReport == 0 && _predicate is not (TermId.None or TermId.SameAs))
            _column = Column.Of(graph.Closure, _predicate, property.IsInverse, graph.Layer).After(ProbesPerReport, graph);
        return Column.Several;
    }

    /// <summary>What a single-valued member holds. Null only if there is no entity, or the member can be null.</summary>
    public object? Value(int entity) =>
        Choose(entity) is not TermId.None and var term ? graph.Convert(term, property.Converter!) : entity > 0 ? property.Default : null;

    /// <summary>The terms of a collection, in SPARQL order.</summary>
    public List<int> Terms(int entity)
    {
        List<int> terms = [];
        if (entity <= 0 || _predicate == 0)
            return terms;

        Add(ImpliedValue(entity));
        foreach (var fact in FactsOf(entity))
            Add(ValueIn(fact));
        return property.Converter is null || terms.Count < 2 ? graph.Sorted(terms) : [.. terms.OrderBy(term => new OrderKey(_terms[term]))];

        void Add(int value)
        {
            if (graph.View == GraphView.All && graph.Cliques.Of(value) is { } clique)
                terms.AddRange(clique.Members);
            else if (value != TermId.None)
                terms.Add(value);
        }
    }

    public List<object> Values(int entity) => Terms(entity).ConvertAll(term => graph.Convert(term, property.Converter!)!);

    public bool HasFacts(int entity) => entity > 0 && _predicate != 0 && FactsOf(entity).MoveNext();

    /// <summary>Whether a term counts as a value. One that does not is reported, once.</summary>
    public bool Accepts(int term)
    {
        bool accepted = property.Converter is { } converter
            ? converter.IsPlain(_terms.KeyOf(term)) || graph.Convert(term, converter) is not null
            : !_terms.IsLiteral(term) && (!property.Target!.ClrType.IsAbstract || graph.ConcreteType(term, property.Target) is not null);
        if (!accepted && property.Converter is not LanguageConverter)
            Warnings.DoesNotConvert(graph.Closure, property, term);
        return accepted;
    }

    /// <summary>Every term that this property may have and that reads as one of these values, each once.</summary>
    public List<Term?> TermsFor(IReadOnlySet<object> values)
    {
        if (_predicate == 0 || graph.Closure.Facts.Table.ByPredicate[_predicate] is not { } rows)
            return [];

        var converter = property.Converter!;
        var index = ValueIndex.Of(graph.Closure, rows, property);
        bool showsEveryName = graph.View == GraphView.All && property.Collection is not null;
        var found = new HashSet<int>();
        foreach (object value in values)
        {
            Consider(_terms.Find(converter.KeyOf(value)));
            if (Names.ToTerm(value) is { } name)
                Consider(_terms.Find(name));
            foreach (int term in index.OtherSpellings(value))
                Consider(term);
        }

        return [.. found.Select(term => _terms[term])];

        void Consider(int term)
        {
            foreach (int name in showsEveryName ? graph.Cliques.Members(term) : new[] { graph.Cliques.Canonical(term) })
            {
                if (name != TermId.None && graph.Convert(name, converter) is { } value && values.Contains(value))
                    found.Add(name);
            }
        }
    }

    private FactCursor FactsOf(int entity) => property.IsInverse ? graph.Scan(0, _predicate, entity) : graph.Scan(entity, _predicate, 0);

    // The canonical name of what a fact holds, or 0 if it is to be passed over.
    private int ValueIn(Fact fact) => ValueOf(property.IsInverse ? fact.Subject : fact.Object);

    private int ValueOf(int stored)
    {
        graph.FactsTouched++;
        int name = graph.Cliques.Canonical(stored);
        bool hidden = (_storesEveryCopy && name != stored) || (property.IsInverse && _terms.IsLiteral(stored));
        return !hidden && Accepts(name) ? name : TermId.None;
    }

    private int ImpliedValue(int entity) =>
        _predicate == TermId.SameAs && graph.View != GraphView.Explicit
            && graph.Closure.IsImpliedReflexive(graph.Cliques.Representative(entity))
        && Accepts(entity) ? entity : TermId.None;

    private int Prefer(int first, int second)
    {
        Warnings.HasSeveralValues(graph.Closure, property, first, second);
        var (left, right) = (_terms[first], _terms[second]);
        int order = LanguageRank(left) - LanguageRank(right);
        return (order != 0 ? order : TermOrder.Instance.Compare(left, right)) <= 0 ? first : second;
    }

    private int LanguageRank(Term term)
    {
        var preferred = graph.Closure.Options.PreferredLanguages;
        int rank = 0;
        while (rank < preferred.Count && !LanguageConverter.Matches((term as Literal)?.Language, preferred[rank]))
            rank++;
        return rank;
    }
}
