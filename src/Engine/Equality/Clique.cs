using Idem.Engine.Terms;

namespace Idem.Engine.Equality;

/// <summary>Two or more resources that are <c>owl:sameAs</c> each other. Immutable.</summary>
internal sealed class Clique
{
    // Later versions of the clique append to the same array, so gaining a name costs one store. This version owns a prefix.
    private readonly int[] _members;

    private Clique(int[] members, int size, int canonical, bool hasBlankNode)
    {
        _members = members;
        Size = size;
        Canonical = canonical;
        HasBlankNode = hasBlankNode;
    }

    /// <summary>The member under which facts are stored.</summary>
    public int Representative => _members[0];

    /// <summary>The member that users see. It depends on the members alone.</summary>
    public int Canonical { get; }

    public int Size { get; }

    public bool HasBlankNode { get; }

    /// <summary>The representative, then the others in no particular order.</summary>
    public ArraySegment<int> Members => new(_members, 0, Size);

    /// <summary>The clique that a representative gets by absorbing those of others. Threads may join different winners at once.</summary>
    public static Clique Join(int winner, ReadOnlySpan<int> losers, Cliques cliques, NameOrder order)
    {
        var own = cliques.Of(winner);
        int size = own?.Size ?? 1;
        int total = size;
        foreach (int loser in losers)
            total += cliques.SizeOf(loser);

        int[] members = own?._members ?? [winner];
        if (total > members.Length)
            Array.Resize(ref members, Math.Max(total, 2 * size));

        var (canonical, hasBlankNode) = (own?.Canonical ?? winner, own?.HasBlankNode ?? IsBlank(winner));
        foreach (int loser in losers)
        {
            var other = cliques.Of(loser);
            (other is null ? [loser] : (ReadOnlySpan<int>)other.Members).CopyTo(members.AsSpan(size));
            size += other?.Size ?? 1;
            canonical = (other?.Canonical ?? loser) is var name && order.Compare(name, canonical) < 0 ? name : canonical;
            hasBlankNode |= other?.HasBlankNode ?? IsBlank(loser);
        }

        return new Clique(members, size, canonical, hasBlankNode);

        bool IsBlank(int resource) => order.Terms.KindOf(resource) == TermKind.BlankNode;
    }
}
