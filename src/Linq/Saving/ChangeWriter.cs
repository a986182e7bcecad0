using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Terms;
using Idem.Engine.Transactions;
using Idem.Linq.Mapping;
using Idem.Linq.Reading;

namespace Idem.Linq.Saving;

/// <summary>
/// Turns changes to objects into changes to asserted triples. It removes first and reasons, and then adds only what does not hold:
/// so an inferred value is never asserted, and one that followed only from what was removed is not lost.
/// </summary>
internal sealed class ChangeWriter(GraphTransaction transaction, ChangeSet changes)
{
    // For a single value that was replaced: the triple that held the old one.
    private readonly Dictionary<MemberChange, Triple> _replaced = new(ReferenceEqualityComparer.Instance);
    private readonly List<MemberChange> _members = [.. changes.Members];
    private GraphReader _graph = null!;

    private Closure Closure => _graph.Closure;

    public void Write()
    {
        Read();
        KeepStoredValuesOfAddedObjects();
        List<Triple> removals = [.. changes.Removed.SelectMany(Mentioning), .. _members.SelectMany(Losses)];
        foreach (var triple in removals.Distinct())
            transaction.Remove(triple);

        Read();
        List<(string Place, Triple Triple)> additions =
        [
            .. changes.Added.Where(entry => entry.Type.Class is not null)
            .Select(entry => ($"{entry.Type}", TypeOf(entry))).Where(type => !Holds(type.Item2)),
            .. _members.SelectMany(change => Gains(change).Select(triple => ($"{change.Member}", triple))),
        ];
        foreach (var (place, triple) in additions)
        {
            if (QuadCheck.Fault(triple, Closure.Options.Limits) is { } fault)
                throw new InvalidOperationException($"Cannot save {place}: {triple} {fault}");
            transaction.Add(triple);
        }
    }

    /// <summary>Finds where the graph, with all its inferences, differs from what the objects say.</summary>
    public (List<Triple> StillInferred, List<string> Warnings) Check()
    {
        Read();
        List<Triple> inferred = [.. changes.Removed.Where(entry => entry.Type.Class is not null).Select(TypeOf).Where(Holds)];
        List<string> hidden = [];
        foreach (var change in _members)
        {
            var remaining = change.Lost.SelectMany(value => Stating(change, value)).ToList();
            inferred.AddRange(remaining);
            if (remaining.Count == 0 && change.Member is PropertyMap { Collection: null } property && Shown(change, property) is { } other)
                hidden.Add($"{property} of {change.Entry.Name} reads as {other}, another of its values, which was left as it is.");
        }

        return (inferred, [.. inferred.Select(triple => $"{triple} was removed, but it is still inferred."), .. hidden]);
    }

    private static Triple TypeOf(Entry entry) => new(entry.Name!, Rdf.Type, entry.Type.Class!);

    private void Read()
    {
        var closure = transaction.Snapshot().Closure;
        _graph = new GraphReader(closure, GraphView.Entities, Model.Of(closure.Options));
    }

    // An added object may name an entity that exists. Its members that were left at their defaults then say nothing.
    private void KeepStoredValuesOfAddedObjects() => _members.RemoveAll(change =>
        change is { Entry: { State: EntryState.Added } entry, Member: PropertyMap { Default: { } unset } property }
        && unset.Equals(change.Gained[0]) && _graph.EntityId(entry.Name!) is var entity
        && (_graph.IsInstance(entity, entry.Type) || _graph[property].Choose(entity) != 0));

    private bool Holds(Triple triple) =>
        (_graph.StoredId(triple.Subject), _graph.StoredId(triple.Predicate), _graph.StoredId(triple.Object)) is ( > 0, > 0, > 0)
            and var (subject, predicate, value)
        && _graph.Scan(subject, predicate, value).MoveNext();

    private IEnumerable<Triple> Asserted(Triple triple) =>
        new Fact(
            Closure.Terms.Find(triple.Subject),
            Closure.Terms.Find(triple.Predicate),
            Closure.Terms.Find(triple.Object)) is ( > 0, > 0, > 0) and var fact
            ? Closure.AssertedForms(fact).Select(Closure.Decode)
            : [];

    private IEnumerable<Triple> Mentioning(Entry entry) =>
        Closure.Terms.Find(entry.Name!) is > 0 and var entity
            ? Closure.Cliques.Members(entity).SelectMany(Mentioning).Select(Closure.Decode)
            : [];

    private IEnumerable<Fact> Mentioning(int name)
    {
        foreach (var fact in Closure.Facts.Scan(name, 0, 0, Layer.Asserted))
            yield return fact;
        foreach (var fact in Closure.Facts.Scan(0, 0, name, Layer.Asserted))
            yield return fact;
    }

    /// <summary>The asserted triples to remove for a change, under whichever names they were written.</summary>
    private List<Triple> Losses(MemberChange change)
    {
        if (change.Member is not PropertyMap property)
            return [.. change.Lost.SelectMany(alias => Stating(change, alias)).SelectMany(Links)];

        // The value that a single-valued member shows now goes too: it may not have been loaded, or have been written since.
        var old = change.Lost.ToList();
        var triples = old.SelectMany(value => Stating(change, value)).ToList();
        if (property.Collection is null && Shown(change, property) is { } shown)
        {
            triples.AddRange(property.Converter is { } converter
                ? Stating(change, _graph.Convert(Closure.Terms.Find(shown), converter)!)
                : [property.Relate(change.Entry.Name!, shown)]);
        }

        List<Triple> asserted = [.. triples.SelectMany(Asserted)];
        if (property.Collection is null && asserted.Count > 0)
            _replaced[change] = asserted[0];
        return asserted;

        IEnumerable<Triple> Links(Triple alias) => Mentioning(Closure.Terms.Find(alias.Object))
            .Where(fact => Closure.Cliques.Representative(fact.Predicate) == TermId.SameAs).Select(Closure.Decode);
    }

    private IEnumerable<Triple> Gains(MemberChange change)
    {
        foreach (object value in change.Gained.Where(value => !Stating(change, value).Any()))
        {
            if (change.Member is not PropertyMap property)
            {
                if (Names.ToTerm(value) is { } alias && alias != change.Entry.Name)
                    yield return new Triple(change.Entry.Name!, Owl.SameAs, alias);
            }
            else
            {
                var term = property.Converter?.Write(value) ?? changes.NameOf(value);
                yield return _replaced.TryGetValue(change, out var old) ? InPlaceOf(old, property, term) : NewValue(change, property, term);
            }
        }
    }

    private static Triple NewValue(MemberChange change, PropertyMap property, Term value) =>
        property.Relate(change.Entry.Name!, property.IsInverse && value is Literal text ? Names.ToTerm(text.Value) ?? value : value);

    /// <summary>
    /// A new value stays with the record that had the old one, in case the records are parted again. A string keeps the old one's language,
    /// and stays a name if the old one was a name.
    /// </summary>
    private static Triple InPlaceOf(Triple old, PropertyMap property, Term value)
    {
        var (owner, before) = property.IsInverse ? (old.Object, old.Subject) : (old.Subject, old.Object);
        return property.Relate(owner, property.ItemType != typeof(string) ? value : before switch
        {
            Literal { Language: { } language } => new Literal(value.Value, language),
            Literal => value,
            _ => Names.ToTerm(value.Value) is { } name && QuadCheck.Fault(old with { Object = name }, new()) is null ? name : value,
        });
    }

    /// <summary>The term that a single-valued member reads as, if that is not what the object holds.</summary>
    private Term? Shown(MemberChange change, PropertyMap property) =>
        _graph[property].Choose(_graph.EntityId(change.Entry.Name!)) is not 0 and var term
            && !change.Current.Exists(value => Means(property, term, value))
            ? Closure.Terms[term]
            : null;

    /// <summary>The triples of the closure that give a member this value, in any spelling.</summary>
    private IEnumerable<Triple> Stating(MemberChange change, object value)
    {
        var name = change.Entry.Name!;
        int entity = _graph.EntityId(name);
        if (change.Member is not PropertyMap property)
            return Names.ToTerm(value) is { } alias && alias != name && entity > 0 && _graph.EntityId(alias) == entity
                ? [new(name, Owl.SameAs, alias)]
                : [];
        if (property.Converter is null)
            return property.Relate(name, changes.NameOf(value)) is var link && Holds(link) ? [link] : [];

        return _graph[property].Terms(entity).Where(term => Means(property, term, value))
            .Select(term => property.Relate(name, Closure.Terms[term]));
    }

    private bool Means(PropertyMap property, int term, object value) =>
        property.Converter is not { } converter ? _graph.EntityId(changes.NameOf(value)) == term
        : ValueConverter.Equality.Equals(_graph.Convert(term, converter), value)
            || (Names.ToTerm(value) is { } name && _graph.EntityId(name) == term);
}
