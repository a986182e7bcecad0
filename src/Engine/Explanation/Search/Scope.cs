using Idem.Engine.Equality;

namespace Idem.Engine.Explanation.Search;

/// <summary>
/// How much of the graph an attempt takes in. The first is a survey, broad but small, which finds the shortest proof where all is near.
/// The second follows one match for each fact to any depth. Each further one widens only where the last was stuck,
/// until in the end nothing that could matter is left out.
/// </summary>
internal sealed class Scope(InferenceFinder finder, Cliques cliques)
{
    private const int SurveyWidth = 32;
    private const int Growth = 4;
    private const int Widest = 1 << 28;

    private readonly Dictionary<Subgoal, int> _widths = [];
    private bool _isSurvey = true;

    // The width that a subgoal starts with if it supports a link.
    private int _linkWidth = 1;

    /// <summary>The size at which a slice is cut.</summary>
    public long Budget { get; private set; } = 4096;

    public IEnumerable<Inference> InferencesOf(Subgoal subgoal, bool supportsLink)
    {
        if (subgoal is { HasCliques: false, Asserted.Length: > 0 })
            return [];

        // A link may need a fact under one name in particular, so it gets some matches of every rule.
        bool needsNames = supportsLink && subgoal.HasCliques;
        if (!_isSurvey)
            _widths.TryAdd(subgoal, FirstWidth(subgoal, needsNames));
        int width = _isSurvey ? SurveyWidth : _widths[subgoal];
        finder.Search(subgoal, width);
        return needsNames
            ? subgoal.Found.GroupBy(found => found.Rule).SelectMany(matches => matches.Take(width))
            : subgoal.Found.Take(width);
    }

    /// <summary>Makes room for more after an attempt has failed. False if there is no more.</summary>
    public bool TryWiden(Slice slice, Derivation failed, CancellationToken cancellation)
    {
        if (_isSurvey || slice.IsCut)
        {
            (_isSurvey, Budget) = (false, Growth * Math.Max(Budget, slice.Size));
            return true;
        }

        var partial = slice.Subgoals.Where(entry => !entry.Key.IsExhausted || entry.Value.Length < entry.Key.Found.Count)
            .Select(entry => entry.Key).Where(_widths.ContainsKey).ToList();
        var givenLinks = new Derivation(slice, cliques, assumesLinks: true, cancellation);
        if (givenLinks.Goal is null)
        {
            // Every circle passes through a match that is out of order.
            var stuck = partial.FindAll(subgoal => !subgoal.IsLinks && !givenLinks.Proves(subgoal));
            return Widen(stuck.FindAll(subgoal => subgoal.Found is [] or [{ Rank.IsOutOfOrder: true }, ..])) || Widen(stuck);
        }

        var apart = slice.Names.Where(clique => clique.Value.DistinctBy(name => failed.Links.Find(name)).Skip(1).Any())
            .Select(clique => clique.Key).ToHashSet();
        _linkWidth = Wider(_linkWidth);
        return Widen(partial.FindAll(subgoal => slice.SupportsLink(subgoal) && !IsSettled(subgoal)));

        bool IsSettled(Subgoal subgoal) => subgoal.IsLinks
            ? !apart.Contains(subgoal.Fact.Subject)
            : failed.Proves(subgoal) && !apart.Overlaps([subgoal.Fact.Subject, subgoal.Fact.Predicate, subgoal.Fact.Object]);
    }

    private static int Wider(int width) => (int)Math.Clamp((long)Growth * width, 1, Widest);

    /// <summary>No match at all is tried at first where the asserted triples may be enough.</summary>
    private int FirstWidth(Subgoal subgoal, bool needsNames)
    {
        int needed = subgoal.IsLinks ? cliques.SizeOf(subgoal.Fact.Subject) - 1 : 1;
        int width = needsNames ? _linkWidth : 1;
        return width == 1 && subgoal.Asserted.Length >= needed ? 0 : (int)Math.Min(Widest, (long)width * needed);
    }

    private bool Widen(List<Subgoal> subgoals)
    {
        foreach (var subgoal in subgoals)
            _widths[subgoal] = Math.Max(Wider(_widths[subgoal]), FirstWidth(subgoal, needsNames: subgoal.IsLinks));
        return subgoals.Count > 0;
    }
}
