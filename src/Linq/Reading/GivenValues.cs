using System.Collections;
using Idem.Linq.Mapping;

namespace Idem.Linq.Reading;

/// <summary>
/// The values that a query compares something with, as in <c>x == a || x == b</c> and <c>list.Contains(x)</c>, ready for one run.
/// </summary>
internal sealed class GivenValues
{
    private readonly HashSet<object> _values = new(ValueConverter.Equality);
    private readonly bool _hasNull;

    /// <summary>
    /// Takes the values as the converter's type. One that no value of that type equals, such as 300 for a byte, is dropped.
    /// </summary>
    public GivenValues(IEnumerable values, ValueConverter converter, GraphReader graph)
    {
        foreach (object? value in values)
        {
            _hasNull |= value is null;
            if (value is not null && Narrow(value, converter.Type) is { } narrowed)
                _values.Add(converter.HoldsNames ? Canonical(narrowed, converter, graph) : narrowed);
        }
    }

    public IReadOnlySet<object> Values => _values;

    public bool Contains(object? value) => value is null ? _hasNull : _values.Contains(value);

    private static object Canonical(object value, ValueConverter converter, GraphReader graph) =>
        graph.View == GraphView.Entities && Names.ToTerm(value) is { } name && graph.EntityId(name) is > 0 and var entity
            ? graph.Convert(entity, converter) ?? value
            : value;

    // C# widens enums, characters and small integers before it compares them.
    private static object? Narrow(object value, Type type)
    {
        if (type.IsInstanceOfType(value))
            return value;

        try
        {
            object narrowed = Convert.ChangeType(value, type.IsEnum ? Enum.GetUnderlyingType(type) : type, null);
            return type.IsEnum ? Enum.ToObject(type, narrowed) : narrowed;
        }
        catch (Exception failure) when (failure is OverflowException or InvalidCastException)
        {
            return null;
        }
    }
}

/// <summary>The entities that a query was given, as objects or by any of their names, ready for one run.</summary>
internal sealed class GivenEntities
{
    private readonly HashSet<int> _entities = [];
    private readonly GraphReader _graph;
    private readonly bool _byClique;

    public GivenEntities(IEnumerable values, bool byClique, GraphReader graph, Model model)
    {
        (_graph, _byClique) = (graph, byClique);
        foreach (object? value in values)
        {
            object? id = value is null or string or Uri or Term ? value : model[value.GetType()].Id?.Get(value);
            if (value is null)
                _entities.Add(0);
            else if (Names.ToTerm(id) is { } name && graph.Closure.Terms.Find(name) is > 0 and var entity)
                _entities.Add(byClique ? graph.Cliques.Canonical(entity) : entity);
        }
    }

    /// <summary>Whether an entity is among them; 0 stands for null.</summary>
    public bool Contains(int entity) => _entities.Contains(_byClique ? _graph.Cliques.Canonical(entity) : entity);

    public List<Term?> ToTerms()
    {
        var terms = new List<Term?>(_entities.Count);
        foreach (int entity in _entities)
        {
            if (entity != 0)
                terms.Add(_graph.Closure.Terms[entity]);
        }

        return terms;
    }
}
