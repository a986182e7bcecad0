using System.Text;
using System.Text.RegularExpressions;
using Idem.Engine.Terms;

namespace Idem.Engine.Transactions;

/// <summary>Refuses quads that code built and that could not be written out and read back.</summary>
internal static partial class QuadCheck
{
    public static void ThrowIfIncomplete(Quad quad)
    {
        if (quad.Subject is null || quad.Predicate is null || quad.Object is null)
            throw new ArgumentException("A triple needs a subject, a predicate and an object.", nameof(quad));
    }

    public static void ThrowIfIllegal(Quad quad, GraphLimits limits)
    {
        ThrowIfIncomplete(quad);
        if (Fault(quad, limits) is { } fault)
            throw new ArgumentException($"Cannot add {Shorten(quad.ToString())} {fault}", nameof(quad));
    }

    /// <summary>Why a quad cannot be asserted, or null if it can.</summary>
    public static string? Fault(Quad quad, GraphLimits limits) =>
        quad.Subject is Literal ? "A literal cannot be a subject."
        : quad.Predicate is not Iri ? "A predicate must be an IRI."
        : quad.Graph is Literal ? "A literal cannot name a graph."
        : Fault(quad.Subject, limits) ?? Fault(quad.Predicate, limits) ?? Fault(quad.Object, limits) ?? Fault(quad.Graph, limits);

    private static string? Fault(Term? term, GraphLimits limits) => term switch
    {
        null => null,
        _ when term.Value.Length > limits.MaxTermLength / 3 && Encoding.UTF8.GetByteCount(term.Value) > limits.MaxTermLength =>
            throw new LimitExceededException(
                $"The term {Shorten(term.ToString())} is longer than Limits.MaxTermLength, which is {limits.MaxTermLength} bytes."),
        _ when term.Value.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF') && LoneSurrogate().IsMatch(term.Value) =>
            "A term holds half of a surrogate pair, which is not Unicode text.",
        Iri when term.Value.AsSpan().IndexOfAny(TermText.NotInIri) is >= 0 and var at =>
            $"An IRI cannot hold the character U+{(int)term.Value[at]:X4}; percent-encode it.",
        Iri when !Scheme().IsMatch(term.Value) =>
            $"{Shorten(term.ToString())} is not an absolute IRI: it needs a scheme, such as http: or urn:.",
        BlankNode { Value: "" } => "A blank node's label cannot be empty.",
        Literal { Language: { } tag } => LanguageTag().IsMatch(tag) ? null : $"\"{TermText.EscapeString(tag)}\" is not a language tag.",
        Literal literal when !ReferenceEquals(literal.Datatype, Xsd.String) => Fault(literal.Datatype, limits),
        _ => null,
    };

    private static string Shorten(string text) => text.Length <= 300 ? text : $"{text[..300]}…";

    [GeneratedRegex("^[A-Za-z][A-Za-z0-9+.-]*:")]
    private static partial Regex Scheme();

    [GeneratedRegex(@"^[A-Za-z]+(-[A-Za-z0-9]+)*\z")]
    private static partial Regex LanguageTag();

    [GeneratedRegex(@"[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]")]
    private static partial Regex LoneSurrogate();
}
