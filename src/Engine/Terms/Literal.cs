using Idem.Engine.Terms;

namespace Idem;

/// <summary>A literal. It keeps its lexical form, even an ill-typed one. Language tags compare without case.</summary>
public sealed partial class Literal : Term
{
    /// <summary>Creates an <c>xsd:string</c>.</summary>
    public Literal(string value)
        : this(value, Xsd.String)
    {
    }

    /// <summary>Creates a literal from its lexical form and datatype.</summary>
    public Literal(string value, Iri datatype)
        : base(value)
    {
        ArgumentNullException.ThrowIfNull(datatype);
        Datatype = datatype;
    }

    /// <summary>Creates a string with a language tag, such as <c>en-GB</c>.</summary>
    public Literal(string value, string language)
        : this(value, Rdf.LangString)
    {
        ArgumentException.ThrowIfNullOrEmpty(language);
        Language = language;
    }

    /// <summary>The datatype: <c>rdf:langString</c> where there is a language tag.</summary>
    public Iri Datatype { get; }

    /// <summary>The language tag, if any.</summary>
    public string? Language { get; }

    /// <inheritdoc/>
    public override bool Equals(Term? other) =>
        other is Literal literal
        && literal.Value == Value
        && literal.Datatype.Value == Datatype.Value
        && string.Equals(literal.Language, Language, StringComparison.OrdinalIgnoreCase);

    /// <inheritdoc/>
    public override string ToString()
    {
        string text = $"\"{TermText.EscapeString(Value)}\"";
        return Language is not null ? $"{text}@{Language}" : Datatype == Xsd.String ? text : $"{text}^^{Datatype}";
    }
}
