using Idem.Engine.Explanation.Search;

namespace Idem.Engine.Explanation;

/// <summary>A claim that two names are the same. Its proof uses only links with an earlier time.</summary>
internal sealed record Link(Claim Claim, int Time)
{
    public int Other(int name) => name == Claim.Fact.Subject ? Claim.Fact.Object : Claim.Fact.Subject;
}

/// <summary>The links that a derivation has proved, and a union-find over them that can be read as of any time.</summary>
internal sealed class LinkGraph(CancellationToken cancellation)
{
    /// <summary>A time after every link.</summary>
    public const int End = int.MaxValue;

    private readonly Dictionary<int, List<Link>> _links = [];
    private readonly Dictionary<int, (int Parent, int Time)> _parents = [];
    private readonly Dictionary<int, int> _sizes = [];
    private int _now;

    public Link Add(Claim claim)
    {
        var link = new Link(claim, ++_now);
        _links.At(claim.Fact.Subject).Add(link);
        _links.At(claim.Fact.Object).Add(link);
        return link;
    }

    public void Merge(int loser, int winner) => (_parents[loser], _sizes[winner]) = ((winner, _now), SizeOf(winner) + SizeOf(loser));

    public int SizeOf(int root) => _sizes.GetValueOrDefault(root, 1);

    public int Find(int name, int before = End)
    {
        while (_parents.TryGetValue(name, out var edge) && edge.Time < before)
            name = edge.Parent;
        return name;
    }

    public bool AreSame(int first, int second, int before) => first == second || Find(first, before) == Find(second, before);

    /// <summary>The cheapest way over links from before a time to the nearest of some names, of which one must be within reach.</summary>
    public (List<Link> Links, int End) Path(int start, Func<int, bool> isEnd, int before)
    {
        Dictionary<int, Link?> reachedBy = [];
        var queue = new PriorityQueue<(int Name, Link? By), (double Cost, int Time)>([((start, null), (0, 0))]);
        while (queue.TryDequeue(out var next, out var distance))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!reachedBy.TryAdd(next.Name, next.By))
                continue;
            if (isEnd(next.Name))
                return (WayBack(next.Name, reachedBy), next.Name);

            foreach (var link in _links[next.Name].TakeWhile(link => link.Time < before))
            {
                if (!reachedBy.ContainsKey(link.Other(next.Name)))
                    queue.Enqueue((link.Other(next.Name), link), (distance.Cost + Claim.LinkCost + link.Claim.Cost, link.Time));
            }
        }

        throw new InvalidOperationException("Names were merged that no links join.");
    }

    private static List<Link> WayBack(int name, Dictionary<int, Link?> reachedBy)
    {
        List<Link> path = [];
        for (; reachedBy[name] is { } link; name = link.Other(name))
            path.Add(link);
        path.Reverse();
        return path;
    }
}
