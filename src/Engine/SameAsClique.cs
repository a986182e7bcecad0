using Idem.Engine.Equality;

namespace Idem;

/// <summary>All the names of one thing: resources that are <c>owl:sameAs</c> each other.</summary>
public sealed class SameAsClique
{
    private readonly Lazy<IReadOnlyList<Term>> _members;

    /// <summary>A term with one name.</summary>
    internal SameAsClique(Term only) => (CanonicalName, Size, _members) = (only, 1, new([only]));

    internal SameAsClique(Clique clique, NameOrder order)
    {
        (CanonicalName, Size) = (order.Terms[clique.Canonical], clique.Size);
        _members = new(() => [.. clique.Members.Order(order).Select(member => order.Terms[member])]);
    }

    /// <summary>The name that stands for the rest. It depends on the members and the preferred namespaces alone.</summary>
    public Term CanonicalName { get; }

    /// <summary>How many names there are.</summary>
    public int Size { get; }

    /// <summary>The names, in the order by which the canonical one is the first.</summary>
    public IReadOnlyList<Term> Members => _members.Value;

    /// <summary>The canonical name and the size.</summary>
    public override string ToString() =>
        Size == 1 ? $"{CanonicalName} (1 name)" : FormattableString.Invariant($"{CanonicalName} ({Size} names)");
}
