using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Idem.Engine.Reasoning;

/// <summary>The cost of each rule, by name. It is for one thread at a time.</summary>
internal sealed class Profile
{
    private readonly Dictionary<string, (long Ticks, long Applications, long Derivations)> _costs = [];

    public void Add(string rule, long ticks, long applications, long derivations)
    {
        ref var cost = ref CollectionsMarshal.GetValueRefOrAddDefault(_costs, rule, out _);
        cost = (cost.Ticks + ticks, cost.Applications + applications, cost.Derivations + derivations);
    }

    public void Add(Profile other)
    {
        foreach (var (rule, (ticks, applications, derivations)) in other._costs)
            Add(rule, ticks, applications, derivations);
    }

    /// <summary>The slowest rule first.</summary>
    public IReadOnlyList<RuleProfile> ToList() => _costs.Count == 0 ? [] :
    [
        .. _costs.OrderByDescending(entry => entry.Value.Ticks).Select(entry =>
            new RuleProfile(entry.Key, Stopwatch.GetElapsedTime(0, entry.Value.Ticks), entry.Value.Applications, entry.Value.Derivations)),
    ];
}
