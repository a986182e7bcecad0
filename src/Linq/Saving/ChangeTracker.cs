using Idem.Linq.Mapping;
using Idem.Linq.Reading;

namespace Idem.Linq.Saving;

/// <summary>
/// The objects of a unit of work. Entities are known by name, since term ids and canonical names change between snapshots.
/// </summary>
internal sealed class ChangeTracker(Func<Model> model) : IObjectTracker
{
    private readonly Dictionary<object, Entry> _entries = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(Term Name, EntityType Type, GraphView View), Entry> _byName = [];
    private readonly List<Entry> _added = [];

    // An object that was removed and saved may still sit in a collection. It must not come back as a new one.
    private readonly Dictionary<object, Term> _gone = new(ReferenceEqualityComparer.Instance);

    public object? Find(GraphReader graph, int entity, EntityType type)
    {
        if (_byName.Count == 0)
            return null;

        foreach (int name in graph.View == GraphView.Entities ? graph.Cliques.Members(entity) : new[] { entity })
        {
            if (_byName.TryGetValue((graph.Closure.Terms[name], type, graph.View), out var entry))
                return entry.Entity;
        }

        return null;
    }

    public T? FindAdded<T>(Term? name)
        where T : class => name is null ? null : (T?)_added.Find(entry => entry.Entity is T && entry.IdInObject == name)?.Entity;

    public void Track(GraphReader graph, int entity, EntityType type, object created)
    {
        var entry = new Entry(created, type, EntryState.Stored) { Name = graph.Closure.Terms[entity] };
        entry.RememberAll();
        _entries[created] = _byName[(entry.Name, type, graph.View)] = entry;
    }

    public void Fill(object owner, PropertyMap reference, List<object> targets)
    {
        var entry = _entries[owner];
        var (original, current, same) = (entry.Original(reference), entry.Current(reference), Entry.EqualityOf(reference));
        var (lost, gained) = (original.Except(current, same).ToList(), current.Except(original, same).ToList());
        entry.Remember(reference, targets);
        if (reference.Collection is not null)
            reference.SetItems(owner, [.. targets.Except(lost, same).Union(gained, same)]);
        else if (lost.Count + gained.Count == 0)
            reference.SetItems(owner, targets);
    }

    public void Add(object entity)
    {
        if (!_entries.TryGetValue(entity, out var entry))
            _added.Add(_entries[entity] = new Entry(entity, model()[entity.GetType()], EntryState.Added));
        else if (entry.State == EntryState.Removed)
            entry.State = EntryState.Stored;
        _gone.Remove(entity);
    }

    public void Remove(object entity)
    {
        if (!_entries.TryGetValue(entity, out var entry))
        {
            entry = new Entry(entity, model()[entity.GetType()], EntryState.Removed);
            entry.Name = entry.IdInObject
                ?? throw new InvalidOperationException($"Cannot remove a {entry.Type} that is not tracked and has no id.");
            entry.RememberAll();
            _entries[entity] = entry;
        }
        else if (entry.State == EntryState.Added)
        {
            _added.Remove(entry);
            Forget(entry);
        }

        entry.State = EntryState.Removed;
    }

    public ChangeSet DetectChanges()
    {
        List<MemberChange> changes = [];
        var pending = new Queue<Entry>(_entries.Values.Where(entry => entry.State != EntryState.Removed));
        while (pending.TryDequeue(out var entry))
        {
            SettleName(entry);
            foreach (var change in entry.Type.Members.Where(member => member != entry.Type.Id).Select(member => Compare(entry, member)))
            {
                if (change.Lost.Count + change.Gained.Count > 0)
                    changes.Add(change);
                foreach (object reached in change.Member is PropertyMap { Target: not null } ? change.Gained.Where(IsUnknown) : [])
                {
                    Add(reached);
                    pending.Enqueue(_entries[reached]);
                }
            }
        }

        var removed = _entries.Values.Where(entry => entry.State == EntryState.Removed);
        return new ChangeSet([.. _added], [.. removed], changes, NameOf);
    }

    /// <summary>Takes what has been committed as the new starting point.</summary>
    public void Accept(ChangeSet changes)
    {
        foreach (var change in changes.Members)
            change.Entry.Remember(change.Member, change.Current);
        foreach (var entry in changes.Added)
        {
            if (entry.Type.Id is { } id && entry.IdInObject is null)
                id.Set(entry.Entity, Names.ToValue(entry.Name!, id.Type));
            entry.State = EntryState.Stored;
            _byName[(entry.Name!, entry.Type, GraphView.Entities)] = entry;
        }

        _added.RemoveAll(entry => entry.State == EntryState.Stored);
        changes.Removed.ForEach(Forget);
    }

    private static void SettleName(Entry entry)
    {
        if (entry.State == EntryState.Added)
            entry.Name = entry.IdInObject ?? entry.Name ?? new Iri($"urn:uuid:{Guid.NewGuid()}");
        else if (entry.Type.Id is { } id && entry.IdInObject != entry.Name
            && entry.IdInObject != Names.ToTerm(entry.Original(id).FirstOrDefault()))
            throw new InvalidOperationException(
                $"{id} of {entry.Name} was changed, but an id cannot be. Add the new name to its aliases instead.");
    }

    private MemberChange Compare(Entry entry, MemberMap member)
    {
        var (original, current, same) = (entry.Original(member), entry.Current(member), Entry.EqualityOf(member));
        return new MemberChange(
            entry, member, [.. original.Except(current, same)], [.. current.Except(original, same).Where(IsKept)], current);
    }

    private bool IsUnknown(object entity) => !_entries.ContainsKey(entity);

    private bool IsKept(object value) => !_gone.ContainsKey(value) && _entries.GetValueOrDefault(value)?.State != EntryState.Removed;

    private Term NameOf(object entity) =>
        _entries.TryGetValue(entity, out var entry) ? entry.Name! : _gone.GetValueOrDefault(entity) ?? new BlankNode();

    private void Forget(Entry entry)
    {
        _entries.Remove(entry.Entity);
        _gone[entry.Entity] = entry.Name ?? new BlankNode();
        foreach (var view in entry.Name is null ? [] : Enum.GetValues<GraphView>())
            _byName.Remove((entry.Name!, entry.Type, view));
    }
}
