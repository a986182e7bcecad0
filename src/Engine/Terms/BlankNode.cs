namespace Idem;

/// <summary>A resource without a name. Loading gives each blank node of a file a label that no other load uses.</summary>
public sealed class BlankNode : Term
{
    /// <summary>Creates a blank node that differs from every other.</summary>
    public BlankNode()
        : base($"b{Guid.NewGuid():N}")
    {
    }

    /// <summary>Refers to the blank node that the graph knows by <paramref name="label"/>.</summary>
    public BlankNode(string label)
        : base(label)
    {
    }

    /// <inheritdoc/>
    public override bool Equals(Term? other) => other is BlankNode && other.Value == Value;

    /// <inheritdoc/>
    public override string ToString() => $"_:{Value}";
}
