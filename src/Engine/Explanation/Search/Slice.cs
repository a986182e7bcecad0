using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Explanation.Search;

/// <summary>
/// The part of a graph that one attempt takes to matter: what the goal leads to, breadth first, as far as a <see cref="Scope"/> allows.
/// The links of a clique come into it only when two of its names do.
/// </summary>
internal sealed class Slice
{
    private readonly InferenceFinder _finder;
    private readonly Cliques _cliques;
    private readonly HashSet<(Subgoal, bool SupportsLink)> _reached = [];

    // What supports the goal comes before what supports its links, and that before what supports theirs.
    private readonly PriorityQueue<Subgoal, (int LinksAbove, int Arrival)> _queue = new();

    public Slice(Inference goal, Scope scope, InferenceFinder finder, Cliques cliques)
    {
        (Goal, _finder, _cliques) = (goal, finder, cliques);
        Take(goal, linksAbove: 0);
        for (long budget = Size + scope.Budget; Size < budget && _queue.TryDequeue(out var subgoal, out var place);)
            Expand(subgoal, scope.InferencesOf(subgoal, supportsLink: place.LinksAbove > 0), place.LinksAbove);
    }

    public Inference Goal { get; }

    public OrderedDictionary<Subgoal, Inference[]> Subgoals { get; } = [];

    /// <summary>The names that occur, by the representative of their clique.</summary>
    public Dictionary<int, HashSet<int>> Names { get; } = [];

    /// <summary>How many asserted triples and premises it holds.</summary>
    public long Size { get; private set; }

    /// <summary>Whether the budget ran out.</summary>
    public bool IsCut => _queue.Count > 0;

    public bool SupportsLink(Subgoal subgoal) => _reached.Contains((subgoal, true));

    public Subgoal[] PremisesOf(Inference inference) =>
        Array.ConvertAll(inference.Atoms, atom => _finder.SubgoalOf(atom.Read(inference.Terms)));

    private void Expand(Subgoal subgoal, IEnumerable<Inference> inferences, int linksAbove)
    {
        Subgoals[subgoal] = [.. inferences.Order<Inference>(_finder.Order)];
        Size += subgoal.Asserted.Length;
        if (subgoal.IsLinks)
            Note(TermId.SameAs, linksAbove);
        foreach (var fact in subgoal.Asserted)
        {
            for (int position = 0; position < 3; position++)
                Note(fact[position], linksAbove);
        }

        foreach (var inference in Subgoals[subgoal])
            Take(inference, linksAbove);
    }

    private void Take(Inference inference, int linksAbove)
    {
        Size += inference.Atoms.Length;
        foreach (var premise in PremisesOf(inference))
            Reach(premise, linksAbove);
        foreach (int name in inference.FixedNames)
            Note(name, linksAbove);
    }

    private void Note(int name, int linksAbove)
    {
        if (_cliques.Of(name) is { Representative: var clique } && Names.At(clique).Add(name) && Names[clique].Count == 2)
            Reach(_finder.SubgoalOf(new Fact(clique, TermId.SameAs, clique), isLinks: true), linksAbove + 1);
    }

    private void Reach(Subgoal subgoal, int linksAbove)
    {
        if (_reached.Add((subgoal, linksAbove > 0)))
            _queue.Enqueue(subgoal, (linksAbove, _reached.Count));
    }
}
