using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Idem.Engine.Facts;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>
/// Atoms by their constants, so that a fact meets only the rules that it may match. Adding and removing take constant time.
/// </summary>
internal sealed class RuleIndex
{
    private const int FilterBits = 1 << 12;

    private readonly Dictionary<int, Node> _byPredicate = [];

    // Most facts match no rule of a stage. A bit is set for each predicate, or each pair of predicate and object, that ever had an atom.
    private readonly ulong[] _filter = new ulong[FilterBits / 64];
    private Node? _anyPredicate;

    public int Count { get; private set; }

    public void Add(Trigger trigger)
    {
        ref var first = ref ListOf(trigger.Pattern);
        (trigger.Previous, trigger.Next) = (null, first);
        first?.Previous = trigger;
        first = trigger;
        Count++;

        int bit = BitOf(trigger.Pattern.Predicate, trigger.Pattern.Object);
        _filter[bit >> 6] |= 1UL << bit;
    }

    public void Remove(Trigger trigger)
    {
        trigger.Next?.Previous = trigger.Previous;
        if (trigger.Previous is { } previous)
            previous.Next = trigger.Next;
        else
            ListOf(trigger.Pattern) = trigger.Next;
        Count--;
    }

    /// <summary>Hands a fact, with the atoms that it may match, to a matcher.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Feed(Fact fact, ClauseMatcher matcher)
    {
        if ((MayHave(fact.Predicate, 0) || MayHave(fact.Predicate, fact.Object)) && _byPredicate.TryGetValue(fact.Predicate, out var node))
            node.Feed(fact, matcher);
        _anyPredicate?.Feed(fact, matcher);
    }

    /// <summary>The atoms that share a fact with a pattern.</summary>
    public IEnumerable<Trigger> Unifying(Fact pattern)
    {
        foreach (var node in Under(_byPredicate, pattern.Predicate).Append(_anyPredicate))
        {
            foreach (var first in node is null
                ? []
                : Under(node.ByObject, pattern.Object).Concat(Under(node.BySubject, pattern.Subject)).Append(node.Others))
            {
                foreach (var trigger in new Triggers(first))
                {
                    if (pattern.Subject == 0 || trigger.Pattern.Subject == 0 || trigger.Pattern.Subject == pattern.Subject)
                        yield return trigger;
                }
            }
        }
    }

    private static IEnumerable<T> Under<T>(Dictionary<int, T>? entries, int term) =>
        entries is null ? [] : term == 0 ? entries.Values.AsEnumerable() : entries.TryGetValue(term, out var entry) ? [entry] : [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BitOf(int predicate, int @object) => (int)((((uint)predicate * 0x9E3779B1) + ((uint)@object * 0x85EBCA6B)) >> 20);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayHave(int predicate, int @object) => BitOf(predicate, @object) is var bit && (_filter[bit >> 6] & (1UL << bit)) != 0;

    private ref Trigger? ListOf(Fact pattern)
    {
        var (subject, predicate, @object) = pattern;
        var node = predicate == 0
            ? _anyPredicate ??= new()
            : CollectionsMarshal.GetValueRefOrAddDefault(_byPredicate, predicate, out _) ??= new();
        if (@object == 0 && subject == 0)
            return ref node.Others;
        return ref CollectionsMarshal.GetValueRefOrAddDefault(
            @object != 0 ? node.ByObject ??= [] : node.BySubject ??= [], @object != 0 ? @object : subject, out _);
    }

    /// <summary>The first trigger of each list of one predicate.</summary>
    private sealed class Node
    {
        public Trigger? Others;
        public Dictionary<int, Trigger?>? ByObject;
        public Dictionary<int, Trigger?>? BySubject;

        public void Feed(Fact fact, ClauseMatcher matcher)
        {
            if (Others is not null)
                matcher.Fire(new Triggers(Others), fact);
            if (ByObject is not null && ByObject.TryGetValue(fact.Object, out var first))
                matcher.Fire(new Triggers(first), fact);
            if (BySubject is not null && BySubject.TryGetValue(fact.Subject, out first))
                matcher.Fire(new Triggers(first), fact);
        }
    }
}
