using Idem.Engine.Expressions.Values;
using Idem.Engine.Terms;

namespace Idem.Engine.Expressions.Functions;

/// <summary>The functions that take terms apart and build them. None builds a term that could not be written as RDF.</summary>
internal static class TermFunctions
{
    public static Literal? Str(Term term) => term is BlankNode ? null : term.AsSimple() ?? new Literal(term.Value);

    public static Literal? Lang(Term term) => term is Literal literal ? literal.Language is { } tag ? new(tag) : Literals.Empty : null;

    public static Iri? ToIri(Term term, Term? baseIri)
    {
        if (term.AsSimple() is not { Value: var text } || text.AsSpan().ContainsAny(TermText.NotInIri))
            return term as Iri;
        return IriResolver.IsAbsolute(text) ? new(text) : baseIri is null ? null : new(IriResolver.Resolve(baseIri.Value, text));
    }

    public static Literal? StrDt(Term text, Term datatype) =>
        text.AsSimple() is not null && datatype is Iri iri && iri != Rdf.LangString ? new(text.Value, iri) : null;

    public static Literal? StrLang(Term text, Term tag) =>
        text.AsSimple() is not null && tag.AsSimple() is not null && IsLanguageTag(tag.Value) ? new(text.Value, tag.Value) : null;

    /// <summary>Whether a term that was built elsewhere could be written as RDF and read back.</summary>
    public static bool IsWellFormed(Term term) => IsUnicode(term.Value) && term switch
    {
        Iri => IriResolver.IsAbsolute(term.Value) && !term.Value.AsSpan().ContainsAny(TermText.NotInIri),
        Literal { Language: { } tag } => IsLanguageTag(tag),
        Literal literal => XsdTypes.Of(literal.Datatype) != XsdType.Unknown || IsWellFormed(literal.Datatype),
        _ => term.Value.Length > 0,
    };

    /// <summary>Whether every surrogate is half of a pair.</summary>
    public static bool IsUnicode(ReadOnlySpan<char> text)
    {
        while (text.IndexOfAnyInRange('\uD800', '\uDFFF') is >= 0 and var at)
        {
            if (at + 1 == text.Length || !char.IsSurrogatePair(text[at], text[at + 1]))
                return false;
            text = text[(at + 2)..];
        }

        return true;
    }

    /// <summary>Turtle's LANGTAG: letters, and then groups of letters and digits after hyphens.</summary>
    public static bool IsLanguageTag(ReadOnlySpan<char> tag)
    {
        bool inFirstGroup = true;
        char previous = '-';
        foreach (char next in tag)
        {
            if (next == '-' ? previous == '-' : !(char.IsAsciiLetter(next) || (!inFirstGroup && char.IsAsciiDigit(next))))
                return false;
            inFirstGroup &= next != '-';
            previous = next;
        }

        return previous != '-';
    }
}
