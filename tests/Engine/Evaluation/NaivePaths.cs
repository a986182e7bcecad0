using Idem.Engine.Algebra;

namespace Idem.Engine.Tests.Evaluation;

/// <summary>The pairs that a property path connects, by SPARQL's definitions. An end that is null is a variable.</summary>
internal sealed class NaivePaths(HashSet<Triple> graph, Func<Term, Term> rename)
{
    public IEnumerable<(Term From, Term To)> Pairs(PropertyPath path, Term? start, Term? end) => path switch
    {
        InversePath inverse => Pairs(inverse.Path, end, start).Select(pair => (pair.To, pair.From)),
        AlternativePath alternative => alternative.Choices.SelectMany(choice => Pairs(choice, start, end)),
        SequencePath { Steps: [var only] } => Pairs(only, start, end),
        SequencePath { Steps: [var first, .. var rest] } =>
            from head in Pairs(first, start, null)
            join tail in Pairs(new SequencePath(rest), null, end) on head.To equals tail.From
            select (head.From, tail.To),
        RepeatedPath => graph.SelectMany(triple => new[] { triple.Subject, triple.Object }).Concat([start, end]).OfType<Term>().Distinct()
            .SelectMany(node => Reach(path, [node], backward: false).Select(reached => (node, reached))),
        _ => Edges(path),
    };

    private IEnumerable<(Term From, Term To)> Edges(PropertyPath path) => graph
        .Where(triple => path is LinkPath link
            ? triple.Predicate == rename(link.Predicate)
            : !((NegatedPath)path).Excluded.Any(iri => triple.Predicate == rename(iri)))
        .Select(triple => (triple.Subject, triple.Object));

    private HashSet<Term> Reach(PropertyPath path, HashSet<Term> starts, bool backward) => path switch
    {
        InversePath inverse => Reach(inverse.Path, starts, !backward),
        AlternativePath alternative => [.. alternative.Choices.SelectMany(choice => Reach(choice, starts, backward))],
        SequencePath { Steps: var steps } =>
            (backward ? steps.Reverse() : steps).Aggregate(starts, (nodes, step) => Reach(step, nodes, backward)),
        RepeatedPath repeated => Repeat(repeated, starts, backward),
        _ => [.. Edges(path).Where(edge => starts.Contains(backward ? edge.To : edge.From)).Select(edge => backward ? edge.From : edge.To)],
    };

    private HashSet<Term> Repeat(RepeatedPath path, HashSet<Term> starts, bool backward)
    {
        var reached = Reach(path.Path, starts, backward);
        for (int before = 0; path.AllowsMany && before != reached.Count;)
        {
            before = reached.Count;
            reached.UnionWith(Reach(path.Path, reached, backward));
        }

        return path.AllowsZero ? [.. reached, .. starts] : reached;
    }
}
