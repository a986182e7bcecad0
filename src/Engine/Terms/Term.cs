namespace Idem;

/// <summary>
/// An RDF term: an <see cref="Iri"/>, a <see cref="BlankNode"/> or a <see cref="Literal"/>. Terms are exact and immutable.
/// </summary>
public abstract class Term : IEquatable<Term>
{
    private protected Term(string value)
    {
        ArgumentNullException.ThrowIfNull(value);
        Value = value;
    }

    /// <summary>The text of an IRI, the label of a blank node, or the lexical form of a literal.</summary>
    public string Value { get; }

    /// <summary>Whether two terms are the same term. Values play no part: <c>1</c> and <c>01</c> differ.</summary>
    public static bool operator ==(Term? left, Term? right) => left is null ? right is null : left.Equals(right);

    /// <summary>Whether two terms are different terms.</summary>
    public static bool operator !=(Term? left, Term? right) => !(left == right);

    /// <inheritdoc/>
    public abstract bool Equals(Term? other);

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => Equals(obj as Term);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => Value.GetHashCode(StringComparison.Ordinal);

    /// <summary>The term as N-Triples writes it.</summary>
    public abstract override string ToString();
}
