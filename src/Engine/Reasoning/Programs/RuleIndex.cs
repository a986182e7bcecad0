using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Idem.Engine.Facts;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>Atoms by their constants, so that a fact meets only the rules that it may match. Adding and removing take constant time.</summary>
internal sealed class RuleIndex
{
    private readonly Dictionary<int, Node> _byPredicate = [];
    private Node? _anyPredicate;

    public int Count { get; private set; }

    public void Add(Trigger trigger)
    {
        var (subject, predicate, @object) = trigger.Pattern;
        var node = predicate == 0 ? _anyPredicate ??= new() : Entry(_byPredicate, predicate);
        var list = @object != 0 ? Entry(node.ByObject ??= [], @object) : subject != 0 ? Entry(node.BySubject ??= [], subject) : node.Others;
        trigger.Place = (list, list.Count);
        list.Add(trigger);
        Count++;
    }

    public void Remove(Trigger trigger)
    {
        var (list, index) = trigger.Place;
        (list![index] = list[^1]).Place = (list, index);
        list.RemoveAt(list.Count - 1);
        Count--;

        var (subject, predicate, @object) = trigger.Pattern;
        var node = predicate == 0 ? _anyPredicate! : _byPredicate[predicate];
        if (list.Count == 0 && list != node.Others)
            (@object != 0 ? node.ByObject! : node.BySubject!).Remove(@object != 0 ? @object : subject);
    }

    /// <summary>Hands a fact, with the atoms that it may match, to a matcher.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Feed(Fact fact, ClauseMatcher matcher)
    {
        if (_byPredicate.TryGetValue(fact.Predicate, out var node))
            node.Feed(fact, matcher);
        _anyPredicate?.Feed(fact, matcher);
    }

    /// <summary>The atoms that share a fact with a pattern.</summary>
    public IEnumerable<Trigger> Unifying(Fact pattern)
    {
        foreach (var node in _anyPredicate is null ? Under(_byPredicate, pattern.Predicate) : Under(_byPredicate, pattern.Predicate).Append(_anyPredicate))
        {
            foreach (var list in Under(node.ByObject, pattern.Object).Concat(Under(node.BySubject, pattern.Subject)).Append(node.Others))
            {
                foreach (var trigger in list)
                {
                    if (pattern.Subject == 0 || trigger.Pattern.Subject == 0 || trigger.Pattern.Subject == pattern.Subject)
                        yield return trigger;
                }
            }
        }
    }

    private static T Entry<T>(Dictionary<int, T> entries, int term)
        where T : new() => CollectionsMarshal.GetValueRefOrAddDefault(entries, term, out _) ??= new();

    private static IEnumerable<T> Under<T>(Dictionary<int, T>? entries, int term) =>
        entries is null ? [] : term == 0 ? entries.Values.AsEnumerable() : entries.TryGetValue(term, out var entry) ? [entry] : [];

    private sealed class Node
    {
        public List<Trigger> Others { get; } = [];

        public Dictionary<int, List<Trigger>>? ByObject { get; set; }

        public Dictionary<int, List<Trigger>>? BySubject { get; set; }

        public void Feed(Fact fact, ClauseMatcher matcher)
        {
            if (Others.Count > 0)
                matcher.Fire(CollectionsMarshal.AsSpan(Others), fact);
            if (ByObject is not null && ByObject.TryGetValue(fact.Object, out var triggers))
                matcher.Fire(CollectionsMarshal.AsSpan(triggers), fact);
            if (BySubject is not null && BySubject.TryGetValue(fact.Subject, out triggers))
                matcher.Fire(CollectionsMarshal.AsSpan(triggers), fact);
        }
    }
}
