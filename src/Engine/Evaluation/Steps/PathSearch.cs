using Idem.Engine.Evaluation.Matching;
using Idem.Engine.Facts;

namespace Idem.Engine.Evaluation.Steps;

/// <summary>
/// The nodes that a path reaches from one node over at least one edge, breadth first. It searches only as far as it is asked,
/// and goes on from there while the start stays the same. Equal nodes have the same edges, so it walks whole cliques.
/// </summary>
internal sealed class PathSearch(PathAutomaton automaton, Matcher matcher, QueryContext context)
{
    // Stands for the start in a walk that has not left it, which is not the same as having come back to it.
    private const int Unmoved = 0;

    private static readonly PathAutomaton.Edge[] EveryEdge = [new(Backward: false, null, []), new(Backward: true, null, [])];

    // Pairs of a node and a state. Being numbered in order, they are the queue as well.
    private readonly RowSet _visited = new(2, context.Budget);
    private readonly RowSet _reached = new(1, context.Budget);
    private int _start;
    private int _graph;
    private int _searched;

    private bool IsComplete => _searched == _visited.Count;

    /// <summary>
    /// Whether a path leads from the start of one search to that of the other, which runs backward. They take turns by the work done,
    /// so a node is found in a hierarchy by going up from it, whichever way the path points.
    /// </summary>
    public static bool Meet(PathSearch forward, PathSearch backward)
    {
        int lead = forward._visited.Count - backward._visited.Count;
        while (!forward.HasReached(backward._start) && !backward.HasReached(forward._start))
        {
            if (forward.IsComplete || backward.IsComplete)
                return false;
            (forward._visited.Count - backward._visited.Count <= lead ? forward : backward).SearchOn();
        }

        return true;
    }

    public PathSearch StartAt(int node, int graph)
    {
        if (node == _start && graph == _graph)
            return this;

        (_start, _graph, _searched) = (node, graph, 0);
        _visited.Clear();
        _reached.Clear();
        _visited.Add([Unmoved, PathAutomaton.Start]);
        return this;
    }

    /// <summary>The node that was reached as this number, or 0 if there are fewer.</summary>
    public int Reached(int number)
    {
        while (number >= _reached.Count && !IsComplete)
            SearchOn();
        return number < _reached.Count ? _reached[number][0] : 0;
    }

    /// <summary>Whether the search so far has reached a node.</summary>
    public bool HasReached(int node) => _reached.Find([node]) >= 0;

    /// <summary>Adds the nodes from which a walk can begin, or all nodes of the graph if it may have no edge.</summary>
    public void FindStarts(RowSet starts, int graph)
    {
        foreach (var (backward, predicate, _) in automaton.AllowsZeroLength ? EveryEdge : automaton.FirstEdges)
        {
            for (matcher.Open(new Fact(0, predicate is null ? 0 : context[predicate], 0), graph); matcher.MoveNext();)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                starts.Add([backward ? matcher.Current.Object : matcher.Current.Subject]);
            }
        }
    }

    private void SearchOn()
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var (node, state) = (_visited[_searched][0], _visited[_searched++][1]);
        foreach (var (target, edge) in automaton[state])
        {
            if (edge is null)
                Visit(node, target);
            else
                Follow(edge, node == Unmoved ? _start : node, target);
        }
    }

    private void Follow(PathAutomaton.Edge edge, int node, int target)
    {
        int predicate = edge.Predicate is null ? 0 : context[edge.Predicate];
        for (matcher.Open(edge.Backward ? new Fact(0, predicate, node) : new Fact(node, predicate, 0), _graph); matcher.MoveNext();)
        {
            if (!IsAmong(matcher.Current.Predicate, edge.Excluded))
                Visit(edge.Backward ? matcher.Current.Subject : matcher.Current.Object, target);
        }
    }

    private bool IsAmong(int predicate, Slot[] slots)
    {
        foreach (var slot in slots)
        {
            if (context[slot] == predicate)
                return true;
        }

        return false;
    }

    private void Visit(int node, int state)
    {
        if (state != PathAutomaton.Accept)
            _visited.Add([node, state]);
        else if (node != Unmoved)
            _reached.Add([node]);
    }
}
