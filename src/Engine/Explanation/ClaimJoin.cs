using Idem.Engine.Explanation.Search;
using Idem.Engine.Expressions;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Plans;

namespace Idem.Engine.Explanation;

/// <summary>An inference within one derivation.</summary>
internal sealed class Application(Inference inference, Subgoal? head, Subgoal[] premises)
{
    public Inference Inference => inference;

    public Subgoal? Head => head;

    public Subgoal[] Premises => premises;

    /// <summary>How many premises have no claim yet.</summary>
    public int Missing { get; set; } = premises.Length;
}

/// <summary>Finds the ways to apply an inference to claims, such that the names in each register are known to be the same.</summary>
internal sealed class ClaimJoin(Application application, ClaimTable table, Func<int, int> rootOf, Action<Claim> conclude)
{
    // The next premise is the one with the fewest claims among so many.
    private const int Lookahead = 8;
    private const int DepthBetweenStackChecks = 32;

    private readonly Slots[] _atoms = application.Inference.Atoms;
    private readonly int[] _roots = [.. application.Inference.Names.Select(rootOf)];
    private readonly int[] _order = [.. Enumerable.Range(0, application.Premises.Length)];
    private readonly Claim[] _chosen = new Claim[application.Premises.Length];

    public void Run() => Extend(depth: 0);

    /// <summary>Finds only the ways that have one claim for one premise.</summary>
    public void Run(int premise, Claim claim)
    {
        (_order[0], _order[premise]) = (premise, 0);
        Try(depth: 0, claim, claim.Key!.Value);
    }

    private bool Extend(int depth)
    {
        if (depth % DepthBetweenStackChecks == DepthBetweenStackChecks - 1 && !StackGuard.HasRoom)
            return StackGuard.OnFreshStack(Extend, depth);

        if (depth == _order.Length)
        {
            conclude(Conclusion());
            return true;
        }

        var candidates = CandidatesAt(depth);
        for (int later = depth + 1; later < Math.Min(_order.Length, depth + Lookahead) && candidates.Count > 1; later++)
        {
            if (CandidatesAt(later) is var fewer && fewer.Count < candidates.Count)
                (candidates, _order[depth], _order[later]) = (fewer, _order[later], _order[depth]);
        }

        candidates.RemoveAll(entry => entry.Claim.Key != entry.Key);
        foreach (var (claim, key) in candidates)
            Try(depth, claim, key);
        return true;
    }

    private List<(Claim Claim, Fact Key)> CandidatesAt(int depth) =>
        table.Candidates(application.Premises[_order[depth]], _atoms[_order[depth]].Read(_roots));

    private void Try(int depth, Claim claim, Fact key)
    {
        var atom = _atoms[_order[depth]];
        var before = atom.Read(_roots);
        if (Unify(atom.Subject, key.Subject) && Unify(atom.Predicate, key.Predicate) && Unify(atom.Object, key.Object))
        {
            _chosen[_order[depth]] = claim;
            Extend(depth + 1);
        }

        (_roots[atom.Subject], _roots[atom.Predicate], _roots[atom.Object]) = before;
    }

    private bool Unify(int register, int root) => (_roots[register] == 0 ? _roots[register] = root : _roots[register]) == root;

    /// <summary>Each register takes the first name that it meets, and each other name for it costs a link.</summary>
    private Claim Conclusion()
    {
        int[] names = [.. application.Inference.Names];
        var (cost, usesLinks) = (1.0, false);
        foreach (var (atom, premise) in _atoms.Zip(_chosen))
        {
            (cost, usesLinks) = (cost + premise.Cost, usesLinks || premise.UsesLinks);
            foreach (var (position, register) in atom.All.Index())
            {
                if (names[register] == 0)
                    names[register] = premise.Fact[position];
                else if (names[register] != premise.Fact[position])
                    (cost, usesLinks) = (cost + Claim.LinkCost, true);
            }
        }

        return new Claim(application.Head, application.Inference.Head.Read(names))
        {
            By = application.Inference,
            Premises = [.. _chosen],
            Cost = cost,
            UsesLinks = usesLinks,
        };
    }
}
