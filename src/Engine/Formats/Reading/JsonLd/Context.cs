using System.Collections.Immutable;
using System.Text.Json;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading.JsonLd;

[Flags]
internal enum Containers
{
    None = 0,
    Set = 1,
    List = 2,
    Language = 4,
    Index = 8,
    Id = 16,
    Type = 32,
    Graph = 64,
}

/// <summary>What a term of a context means.</summary>
/// <param name="Iri">An IRI, a blank node or a keyword; null for a term that is to be ignored.</param>
internal sealed record Definition(string? Iri)
{
    public bool IsPrefix { get; init; }

    public bool IsProtected { get; init; }

    public bool IsReverse { get; init; }

    /// <summary>A datatype, or <c>@id</c>, <c>@vocab</c>, <c>@json</c> or <c>@none</c>.</summary>
    public string? Type { get; init; }

    /// <summary>Null if the default language applies, and empty if none does.</summary>
    public string? Language { get; init; }

    public Containers Containers { get; init; }

    /// <summary>The property that the keys of an index map become values of.</summary>
    public string? IndexProperty { get; init; }

    public LocalContext? Scoped { get; init; }
}

/// <summary>A context as it is written, and the IRI of the document that it is written in. Two are equal if their text is.</summary>
internal sealed record LocalContext(JsonElement Json, string? Location)
{
    private readonly string _text = Json.GetRawText();
    private int? _hash;

    public bool Equals(LocalContext? other) => other is not null && _text == other._text && Location == other.Location;

    public override int GetHashCode() => _hash ??= _text.GetHashCode(StringComparison.Ordinal);
}

/// <summary>The active context of the JSON-LD 1.1 Processing Algorithms. It is immutable.</summary>
internal sealed record Context(string? Base)
{
    public string? Vocabulary { get; init; }

    public string? Language { get; init; }

    public ImmutableDictionary<string, Definition> Terms { get; init; } = ImmutableDictionary<string, Definition>.Empty;

    /// <summary>What the next node object returns to, if this context does not propagate.</summary>
    public Context? Previous { get; init; }

    public Definition? this[string? term] => term is not null && Terms.TryGetValue(term, out var definition) ? definition : null;

    public static bool IsKeyword(string? text) => text is "@base" or "@container" or "@context" or "@direction" or "@graph" or "@id"
        or "@import" or "@included" or "@index" or "@json" or "@language" or "@list" or "@nest" or "@none" or "@prefix" or "@propagate"
        or "@protected" or "@reverse" or "@set" or "@type" or "@value" or "@version" or "@vocab";

    /// <summary>Whether a text is kept for keywords, present or future.</summary>
    public static bool IsReserved(string text) => text is ['@', _, ..] && text.Skip(1).All(char.IsAsciiLetter);

    public static bool IsBlank(string text) => text.StartsWith("_:", StringComparison.Ordinal);

    /// <summary>The part before the colon, if a text may be a compact IRI.</summary>
    public static string? PrefixOf(string text) =>
        text.IndexOf(':', StringComparison.Ordinal) is > 0 and var colon && !IsBlank(text) && !text.AsSpan(colon).StartsWith("://")
            ? text[..colon]
            : null;

    /// <summary>Expands a key: by the terms and the vocabulary.</summary>
    public string? ExpandKey(string text) => Expand(text, byVocabulary: true, byBase: false);

    /// <summary>Expands a value of <c>@type</c>: as a key, or failing that against the base.</summary>
    public string? ExpandType(string text) => Expand(text, byVocabulary: true, byBase: true);

    /// <summary>Expands a value of <c>@id</c>: by a prefix, or against the base.</summary>
    public string? ExpandId(string text) => Expand(text, byVocabulary: false, byBase: true);

    // IRI Expansion, section 5.2.
    private string? Expand(string text, bool byVocabulary, bool byBase)
    {
        if (IsReserved(text))
            return IsKeyword(text) ? text : null;
        if (this[text] is { } term && (byVocabulary || IsKeyword(term.Iri)))
            return term.Iri;
        if (PrefixOf(text) is { } prefix && this[prefix] is { IsPrefix: true, Iri: { } space })
            return space + text[(prefix.Length + 1)..];
        if (IsBlank(text) || IriResolver.IsAbsolute(text))
            return text;

        return byVocabulary && Vocabulary is not null ? Vocabulary + text
            : byBase && Base is not null ? IriResolver.Resolve(Base, text)
            : text;
    }
}
