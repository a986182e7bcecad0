using Idem.Engine.Equality;
using Idem.Engine.Explanation.Search;
using Idem.Engine.Facts;

namespace Idem.Engine.Explanation;

/// <summary>The claims that can be used now. Those that differ only in names which are known to be the same are kept once.</summary>
internal sealed class ClaimTable(Cliques cliques)
{
    private const int AnyPosition = -1;

    private readonly HashSet<Fact> _keys = [];

    // An entry is outdated once its claim has another key.
    private readonly Dictionary<(Subgoal, int Position, int Root), List<(Claim Claim, Fact Key)>> _index = [];
    private readonly Dictionary<int, List<Claim>> _byRoot = [];

    public bool HasHad(Subgoal subgoal) => _index.ContainsKey((subgoal, AnyPosition, 0));

    public int CountMentioning(int root) => _byRoot.GetValueOrDefault(root)?.Count ?? 0;

    public bool TryAdd(Claim claim, Fact key)
    {
        if (!_keys.Add(key))
            return false;

        claim.Key = key;
        _index.At((claim.Subgoal!, AnyPosition, 0)).Add((claim, key));
        for (int position = 0; position < 3; position++)
        {
            if (cliques.Of(key[position]) is null)
                continue;

            _index.At((claim.Subgoal!, position, key[position])).Add((claim, key));
            _byRoot.At(key[position]).Add(claim);
        }

        return true;
    }

    /// <summary>Takes out the claims that mention a root, which is one no more.</summary>
    public IEnumerable<Claim> Outdate(int root)
    {
        _byRoot.Remove(root, out var claims);
        foreach (var claim in claims ?? [])
        {
            if (claim.Key is not { } key)
                continue;

            _keys.Remove(key);
            claim.Key = null;
            yield return claim;
        }
    }

    /// <summary>A list that has every claim of a subgoal that matches a pattern of roots, among others and among outdated ones.</summary>
    public List<(Claim Claim, Fact Key)> Candidates(Subgoal subgoal, Fact pattern)
    {
        var fewest = _index[(subgoal, AnyPosition, 0)];
        for (int position = 0; position < 3 && fewest.Count > 1; position++)
        {
            if (pattern[position] != 0 && cliques.Of(pattern[position]) is not null)
            {
                var entries = _index.GetValueOrDefault((subgoal, position, pattern[position])) ?? [];
                fewest = entries.Count < fewest.Count ? entries : fewest;
            }
        }

        return fewest;
    }
}
