using Idem.Linq.Mapping;

namespace Idem.Linq.Reading;

/// <summary>What <see cref="Traverse"/> reaches over loaded objects, and in which order. It remembers the latest start.</summary>
internal sealed class Walk(GraphReader graph, List<PropertyMap> steps, bool withStart)
{
    private readonly Dictionary<int, int> _positions = [];
    private readonly Queue<int> _pending = new();
    private int _start;

    /// <summary>How many entities come before one, or -1 if it is not reached. The walk goes no further than it must.</summary>
    public int PositionOf(int start, int entity)
    {
        (start, entity) = (graph.Cliques.Canonical(start), graph.Cliques.Canonical(entity));
        if (start != _start)
            Restart(start);
        while (!_positions.ContainsKey(entity) && _pending.TryDequeue(out int from))
            Follow(from, step: 0);
        return _positions.GetValueOrDefault(entity, -1);
    }

    private void Restart(int start)
    {
        _start = start;
        _positions.Clear();
        _pending.Clear();
        _pending.Enqueue(start);
        if (withStart)
            _positions[start] = 0;
    }

    private void Follow(int from, int step)
    {
        if (from == 0)
            return;

        if (step == steps.Count)
        {
            if (_positions.TryAdd(graph.Cliques.Canonical(from), _positions.Count))
                _pending.Enqueue(from);
            return;
        }

        var reference = graph[steps[step]];
        foreach (int next in steps[step].Collection is null ? [reference.Choose(from)] : reference.Terms(from))
            Follow(next, step + 1);
    }
}
