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

    internal static Clique Of(int resource, bool isBlankNode) => new([resource], 1, resource, isBlankNode);

    internal Clique Absorb(Clique other, NameOrder order)
    {
        int size = Size + other.Size;
        int[] members = _members;
        if (size > members.Length)
            Array.Resize(ref members, Math.Max(size, 2 * Size));
        other.Members.CopyTo(members, Size);
        int canonical = order.Compare(Canonical, other.Canonical) <= 0 ? Canonical : other.Canonical;
        return new Clique(members, size, canonical, HasBlankNode || other.HasBlankNode);
    }
}
