using Idem.Linq.Mapping;

namespace Idem.Linq.Reading;

/// <summary>Keeps the objects of a unit of work from one query to the next.</summary>
internal interface IObjectTracker
{
    /// <summary>The object that already stands for an entity as this type, or null.</summary>
    object? Find(GraphReader graph, int entity, EntityType type);

    void Track(GraphReader graph, int entity, EntityType type, object created);

    /// <summary>Fills a reference, keeping what the user has changed in it.</summary>
    void Fill(object owner, PropertyMap reference, List<object> targets);
}

/// <summary>Turns the entities of one run into objects, one for each entity, and follows includes through the fact table's index.</summary>
internal sealed class ObjectLoader(GraphReader graph, IObjectTracker? tracker)
{
    private Dictionary<(int Entity, EntityType Type), object>? _objects;
    private HashSet<(int Entity, EntityType Type, IncludeTree Includes)>? _followed;

    /// <summary>Loads an entity that the run will meet only once, so that streaming holds on to nothing.</summary>
    public object? LoadOnce(int entity, EntityType declared) =>
        entity > 0 && graph.ConcreteType(entity, declared) is { } type ? FindOrCreate(entity, type) : null;

    public object? Load(int entity, EntityType declared, IncludeTree includes, QueryRun run)
    {
        if (entity <= 0 || graph.ConcreteType(entity, declared) is not { } type)
            return null;

        _objects ??= [];
        if (!_objects.TryGetValue((entity, type), out object? loaded))
            _objects[(entity, type)] = loaded = FindOrCreate(entity, type);
        if (includes.Children.IsEmpty || !(_followed ??= []).Add((entity, type, includes)))
            return loaded;

        foreach (var reference in type.Properties)
        {
            if (reference.Target is not null && includes.Children.TryGetValue(reference.Name, out var next))
                Follow(entity, loaded, reference, next, run);
        }

        return loaded;
    }

    private void Follow(int entity, object owner, PropertyMap reference, IncludeTree includes, QueryRun run)
    {
        var targets = includes.Filter?.Invoke(run, entity)
            ?? (reference.Collection is null ? [graph[reference].Choose(entity)] : graph[reference].Terms(entity));
        var objects = new List<object>(targets.Count);
        foreach (int target in targets)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            if (Load(target, reference.Target!, includes, run) is { } loaded)
                objects.Add(loaded);
        }

        if (tracker is null)
            reference.SetItems(owner, objects);
        else
            tracker.Fill(owner, reference, objects);
    }

    private object FindOrCreate(int entity, EntityType type)
    {
        if (tracker?.Find(graph, entity, type) is { } tracked)
            return tracked;

        object?[] values = new object?[type.Members.Length];
        for (int at = 0; at < values.Length; at++)
            values[at] = Read(entity, type, type.Members[at]);
        object created = type.Create(values);
        tracker?.Track(graph, entity, type, created);
        return created;
    }

    private object? Read(int entity, EntityType type, MemberMap member) => member switch
    {
        PropertyMap { Converter: null } => null,
        PropertyMap { Collection: null } property => graph[property].Value(entity),
        PropertyMap property => property.Collection!.Create(graph[property].Values(entity)),
        _ when member == type.Id => graph.NameOf(entity, member.Type),
        _ => member.Collection!.Create(graph.AliasesOf(entity, member.ItemType)),
    };
}
