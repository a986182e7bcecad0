using System.Text;
using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Terms;
using Idem.Linq.Mapping;

namespace Idem.Linq.Reading;

/// <summary>
/// Reads single entities from one snapshot, by term id, for one thread. Filters and objects both get their values here,
/// which is why a query agrees with LINQ to Objects over the objects that it loads.
/// </summary>
internal sealed class GraphReader(Closure closure, GraphView view, Model model)
{
    private readonly Cliques _expansion = view == GraphView.Explicit ? Cliques.None : closure.Expansion;
    private readonly RecentValues<object?> _values = new();
    private PropertyReader?[] _properties = [];
    private Dictionary<Iri, int>? _vocabulary;

    public Closure Closure => closure;

    public GraphView View => view;

    /// <summary>The cliques that the view knows of.</summary>
    public Cliques Cliques { get; } = view == GraphView.Explicit ? Cliques.None : closure.Cliques;

    public Layer Layer => view == GraphView.Explicit ? Layer.Asserted : Layer.Stored;

    public long FactsTouched { get; set; }

    public PropertyReader this[PropertyMap property]
    {
        get
        {
            if (property.Ordinal >= _properties.Length)
                Array.Resize(ref _properties, model.PropertyCount);
            return _properties[property.Ordinal] ??= new PropertyReader(this, property);
        }
    }

    /// <summary>The id under which the view's facts about a term are stored, or 0 for a term that the graph lacks.</summary>
    public int StoredId(Term term) => _expansion.Representative(closure.Terms.Find(term));

    /// <summary>The id of the entity that a name stands for in the view, or 0.</summary>
    public int EntityId(Term name) => view == GraphView.Entities ? Cliques.Canonical(closure.Terms.Find(name)) : closure.Terms.Find(name);

    /// <summary>The facts that match a pattern whose predicate is a <see cref="StoredId"/>. 0 is any subject or object.</summary>
    public FactCursor Scan(int subject, int predicate, int @object) =>
        closure.Facts.Scan(Representative(subject), predicate, Representative(@object), Layer);

    /// <summary>The id under which the view's facts about an entity are stored.</summary>
    public int Representative(int entity) => _expansion.Representative(entity);

    /// <summary>A stored term as a value, or null if it does not convert.</summary>
    public object? Convert(int term, ValueConverter converter)
    {
        if (_values.TryGet(term, converter, out object? value))
            return value;

        var key = closure.Terms.KeyOf(term);
        value = converter.Type == typeof(string) && converter.IsPlain(key)
            ? Encoding.UTF8.GetString(key[1..])
            : converter.Read(TermKey.Decode(key));
        if (value is null && converter is EnumConverter && Cliques.Of(term) is { } clique)
            value = Sorted([.. clique.Members]).Select(name => converter.Read(closure.Terms[name]))
                .FirstOrDefault(member => member is not null);

        // Objects must not share an array.
        return value is Array ? value : _values.Remember(term, converter, value);
    }

    /// <summary>An entity's name, as a value of the type of its id.</summary>
    public object? NameOf(int entity, Type type) =>
        entity <= 0 ? null
        : type == typeof(string) && closure.Terms.KindOf(entity) == TermKind.Iri ? Encoding.UTF8.GetString(closure.Terms.KeyOf(entity)[1..])
        : Names.ToValue(closure.Terms[entity], type);

    public List<object> AliasesOf(int entity, Type type) =>
        entity <= 0 ? [] : [.. Sorted([.. Cliques.Members(entity)]).Select(name => NameOf(name, type)).OfType<object>()];

    /// <summary>Sorts resources in SPARQL order: blank nodes first, then by code point, which is the byte order of UTF-8.</summary>
    public List<int> Sorted(List<int> resources)
    {
        if (resources.Count > 1)
        {
            var terms = closure.Terms;
            resources.Sort((left, right) =>
                terms.KindOf(right) - terms.KindOf(left) is not 0 and var order
                    ? order
                    : terms.KeyOf(left).SequenceCompareTo(terms.KeyOf(right)));
        }

        return resources;
    }

    /// <summary>Whether <c>Query</c> returns a resource for this type.</summary>
    public bool IsInstance(int entity, EntityType type) =>
        HasClass(entity, type) || type.Subtypes.Any(subtype => HasClass(entity, subtype))
        || (type is { Class: null, ClrType.IsAbstract: false } && type.Properties.Any(property => this[property].HasFacts(entity)));

    /// <summary>
    /// The most specific type that a resource has, of a declared one and those below it. Null if all that it has are abstract.
    /// </summary>
    public EntityType? ConcreteType(int entity, EntityType declared)
    {
        foreach (var subtype in declared.Subtypes)
        {
            if (!subtype.ClrType.IsAbstract && HasClass(entity, subtype))
                return subtype;
        }

        return declared.ClrType.IsAbstract ? null : declared;
    }

    /// <summary>Whether the instances of a type's class are sure to include those of a subtype's.</summary>
    public bool Covers(EntityType type, EntityType subtype) =>
        !Holds(0, Rdf.Type, subtype.Class!)
        || (type.Class is { } wider && view != GraphView.Explicit && closure.Options.Reasoning != Reasoning.None
            && Holds(Vocabulary(subtype.Class!), Rdfs.SubClassOf, wider));

    private bool HasClass(int entity, EntityType type) => entity > 0 && type.Class is { } rdfClass && Holds(entity, Rdf.Type, rdfClass);

    private bool Holds(int subject, Iri predicate, Iri @object)
    {
        FactsTouched++;
        return Vocabulary(predicate) is not 0 and var link
            && Vocabulary(@object) is not 0 and var target && Scan(subject, link, target).MoveNext();
    }

    private int Vocabulary(Iri term)
    {
        _vocabulary ??= new Dictionary<Iri, int>(ReferenceEqualityComparer.Instance);
        return _vocabulary.TryGetValue(term, out int id) ? id : _vocabulary[term] = StoredId(term);
    }
}
