using Idem.Engine.Equality;
using Idem.Engine.Explanation.Search;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Explanation;

/// <summary>
/// Derives a slice forwards from its asserted triples, cheapest claim first (Knuth, A Generalization of Dijkstra's Algorithm, 1977).
/// Names start apart, and are merged only when nothing more follows without that, so a proof uses links only where it must.
/// </summary>
internal sealed class Derivation
{
    /// <summary>After so many claims, links are merged at once: waiting would pair every holder of a key with every other.</summary>
    private const int Patience = 10_000;

    private readonly Slice _slice;
    private readonly Cliques _cliques;
    private readonly Func<int, int> _rootOf;
    private readonly CancellationToken _cancellation;
    private readonly ClaimTable _table;
    private readonly PriorityQueue<Claim, (double Cost, long Arrival)> _queue = new();
    private readonly Dictionary<Subgoal, List<(Application Application, int Premise)>> _uses = [];
    private readonly Dictionary<int, List<Application>> _byFixedName = [];
    private readonly Queue<Link> _unmerged = [];

    // Links whose predicate is not yet known to be owl:sameAs.
    private List<Claim> _throughAliases = [];

    /// <param name="slice">What to derive.</param>
    /// <param name="cliques">The cliques of the snapshot.</param>
    /// <param name="assumesLinks">Whether to take those as given, which shows whether a slice lacks anything but links.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Derivation(Slice slice, Cliques cliques, bool assumesLinks, CancellationToken cancellation)
    {
        (_slice, _cliques, _cancellation) = (slice, cliques, cancellation);
        (_table, Links) = (new ClaimTable(cliques), new LinkGraph(cancellation));
        _rootOf = assumesLinks ? cliques.Representative : name => Links.Find(name);
        foreach (var (subgoal, inferences) in slice.Subgoals.Where(entry => !(assumesLinks && entry.Key.IsLinks)))
        {
            Array.ForEach(subgoal.Asserted, fact => Offer(new Claim(subgoal, fact)));
            Array.ForEach(inferences, inference => Prepare(inference, subgoal));
        }

        Prepare(slice.Goal, head: null);

        // A slice that was cut may lack the very links that keep the work small.
        long mostClaims = slice.IsCut ? Patience + (16 * slice.Size) : long.MaxValue;
        while (Goal is null && Claims < mostClaims && _unmerged.Count + _queue.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_unmerged.Count > 0 && (_queue.Count == 0 || Claims > Patience))
                MergeLinks();
            else
                Accept(_queue.Dequeue());
        }
    }

    /// <summary>The claim that answers the question, or null if the slice does not give one.</summary>
    public Claim? Goal { get; private set; }

    public LinkGraph Links { get; }

    public long Claims { get; private set; }

    public bool Proves(Subgoal subgoal) => _table.HasHad(subgoal);

    private void Prepare(Inference inference, Subgoal? head)
    {
        var application = new Application(inference, head, _slice.PremisesOf(inference));
        foreach (var (index, premise) in application.Premises.Index())
            _uses.At(premise).Add((application, index));
        foreach (int name in inference.FixedNames.Where(name => _cliques.Of(name) is not null).Distinct())
            _byFixedName.At(name).Add(application);
        if (application.Missing == 0)
            Join(application).Run();
    }

    private ClaimJoin Join(Application application) => new(application, _table, _rootOf, Offer);

    private void Offer(Claim claim)
    {
        _cancellation.ThrowIfCancellationRequested();
        Claims++;
        var (subject, predicate, @object) = claim.Fact;
        if (claim.Subgoal is not { IsLinks: true })
            _queue.Enqueue(claim, (claim.Cost, Claims));
        else if (_rootOf(predicate) != _rootOf(TermId.SameAs))
            _throughAliases.Add(claim);
        else if (subject != @object && !(claim.UsesLinks && _rootOf(subject) == _rootOf(@object)))
            _unmerged.Enqueue(Links.Add(claim));
    }

    private void Accept(Claim claim)
    {
        if (claim.Subgoal is not { } subgoal)
        {
            Goal = claim;
            return;
        }

        bool isFirst = !Proves(subgoal);
        if (!_table.TryAdd(claim, new Fact(_rootOf(claim.Fact.Subject), _rootOf(claim.Fact.Predicate), _rootOf(claim.Fact.Object))))
            return;

        foreach (var (application, premise) in _uses.GetValueOrDefault(subgoal) ?? [])
        {
            if (isFirst && --application.Missing == 0)
                Join(application).Run();
            else if (application.Missing == 0)
                Join(application).Run(premise, claim);
        }
    }

    /// <summary>Merges all the waiting links, and then tries again whatever their names had kept apart.</summary>
    private void MergeLinks()
    {
        List<Application> affected = [];
        bool mergedAlias = false;
        while (_unmerged.TryDequeue(out var link))
        {
            var (loser, winner) = (_rootOf(link.Claim.Fact.Subject), _rootOf(link.Claim.Fact.Object));
            if (loser == winner)
                continue;

            if (WeightOf(loser) > WeightOf(winner))
                (loser, winner) = (winner, loser);
            Links.Merge(loser, winner);
            mergedAlias |= _cliques.Representative(loser) == TermId.SameAs;
            foreach (var claim in _table.Outdate(loser))
                Offer(claim);
            if (_byFixedName.Remove(loser, out var applications))
            {
                _byFixedName.At(winner).AddRange(applications);
                affected.AddRange(applications);
            }
        }

        foreach (var application in affected.Distinct().Where(application => application.Missing == 0))
            Join(application).Run();
        if (mergedAlias)
            Interlocked.Exchange(ref _throughAliases, []).ForEach(Offer);
    }

    private long WeightOf(int root) =>
        Links.SizeOf(root) + _table.CountMentioning(root) + (_byFixedName.GetValueOrDefault(root)?.Count ?? 0);
}
