using Idem.Engine.Algebra;

namespace Idem.Engine.Evaluation.Steps;

/// <summary>A property path as a nondeterministic automaton, by Thompson's construction, so that walking it needs no recursion.</summary>
internal sealed class PathAutomaton
{
    public const int Start = 0;
    public const int Accept = 1;

    private readonly List<List<Transition>> _states = [[], []];

    public PathAutomaton(PropertyPath path, bool backward, Func<Iri, Slot> slotOf)
    {
        Connect(path, Start, Accept, backward, slotOf);

        var firstEdges = new List<Edge>();
        var reached = new HashSet<int> { Start };
        for (var states = new Stack<int>(reached); states.TryPop(out int state);)
        {
            foreach (var (target, edge) in _states[state])
            {
                if (edge is not null)
                    firstEdges.Add(edge);
                else if (reached.Add(target))
                    states.Push(target);
            }
        }

        (FirstEdges, AllowsZeroLength) = (firstEdges, reached.Contains(Accept));
    }

    /// <summary>The edges with which a walk can begin.</summary>
    public IReadOnlyList<Edge> FirstEdges { get; }

    public bool AllowsZeroLength { get; }

    public List<Transition> this[int state] => _states[state];

    // No transition that this adds leads into `from` or out of `to`, so alternatives can share them.
    private void Connect(PropertyPath path, int from, int to, bool backward, Func<Iri, Slot> slotOf)
    {
        Nesting.Check();
        switch (path)
        {
            case LinkPath link:
                _states[from].Add(new Transition(to, new Edge(backward, slotOf(link.Predicate), [])));
                break;
            case NegatedPath negated:
                _states[from].Add(new Transition(to, new Edge(backward, null, [.. negated.Excluded.Select(slotOf)])));
                break;
            case InversePath inverse:
                Connect(inverse.Path, from, to, !backward, slotOf);
                break;
            case AlternativePath alternative:
                foreach (var choice in alternative.Choices)
                    Connect(choice, from, to, backward, slotOf);
                break;
            case SequencePath { Steps: var steps }:
                for (int at = 0; at < steps.Length; at++)
                {
                    int next = at == steps.Length - 1 ? to : NewState();
                    Connect(steps[backward ? ^(at + 1) : at], from, next, backward, slotOf);
                    from = next;
                }

                break;
            case RepeatedPath repeated:
                var (first, last) = (NewState(), NewState());
                Connect(repeated.Path, first, last, backward, slotOf);
                _states[from].Add(new Transition(first));
                _states[last].Add(new Transition(to));
                if (repeated.AllowsMany)
                    _states[last].Add(new Transition(first));
                if (repeated.AllowsZero)
                    _states[from].Add(new Transition(to));
                break;
        }
    }

    private int NewState()
    {
        _states.Add([]);
        return _states.Count - 1;
    }

    /// <summary>A move to another state: along an edge of the graph or, without one, on the spot.</summary>
    internal sealed record Transition(int Target, Edge? Edge = null);

    /// <summary>One triple, with a given predicate or with any but the excluded ones.</summary>
    internal sealed record Edge(bool Backward, Slot? Predicate, Slot[] Excluded);
}
