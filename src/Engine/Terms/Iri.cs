using Idem.Engine.Terms;

namespace Idem;

/// <summary>An IRI. It is its string: nothing is folded, escaped or normalised.</summary>
/// <param name="value">The IRI, without angle brackets.</param>
public sealed class Iri(string value) : Term(value)
{
    /// <inheritdoc/>
    public override bool Equals(Term? other) => other is Iri && other.Value == Value;

    /// <inheritdoc/>
    public override string ToString() => $"<{TermText.EscapeIri(Value)}>";
}
