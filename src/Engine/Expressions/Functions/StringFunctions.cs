using System.Buffers;
using System.Text;
using Idem.Engine.Expressions.Values;

namespace Idem.Engine.Expressions.Functions;

/// <summary>SPARQL's functions on strings. Lengths and positions count code points, and no result depends on a culture.</summary>
internal static class StringFunctions
{
    public static Value Length(Value value)
    {
        if (value.Kind is not (ValueKind.String or ValueKind.TaggedString))
            return default;

        string text = value.Term!.Value;
        return Value.Of(HasPairs(text) ? text.Length - text.Count(char.IsLowSurrogate) : text.Length);
    }

    /// <summary>The characters whose position, counted from 1, is at least the start and less than the start plus the length.</summary>
    public static Term? Substring(ReadOnlySpan<Term?> arguments)
    {
        if (arguments[0].AsText() is not { } source || Rounded(arguments[1]) is not { } start)
            return null;
        if ((arguments.Length > 2 ? start + Rounded(arguments[2]) : double.PositiveInfinity) is not { } end)
            return null;
        return source.WithText(end > start ? source.Value[IndexOf(source.Value, start)..IndexOf(source.Value, end)] : "");

        static double? Rounded(Term? term) => Value.Of(term) is { Kind: ValueKind.Number } value ? value.Number.Round().ToDouble() : null;
    }

    public static Term? UpperCase(Term term) => term.AsText() is { } source ? source.WithText(CaseMapping.ToUpper(source.Value)) : null;

    public static Term? LowerCase(Term term) => term.AsText() is { } source ? source.WithText(CaseMapping.ToLower(source.Value)) : null;

    public static Term? StartsWith(Term text, Term part) =>
        AreCompatible(text, part) ? Literals.Of(text.Value.StartsWith(part.Value, StringComparison.Ordinal)) : null;

    public static Term? EndsWith(Term text, Term part) =>
        AreCompatible(text, part) ? Literals.Of(text.Value.EndsWith(part.Value, StringComparison.Ordinal)) : null;

    public static Term? Contains(Term text, Term part) => AreCompatible(text, part) ? Literals.Of(Find(text, part) >= 0) : null;

    public static Term? Before(Term text, Term part) =>
        !AreCompatible(text, part) ? null
        : Find(text, part) is >= 0 and var at ? ((Literal)text).WithText(text.Value[..at])
        : Literals.Empty;

    public static Term? After(Term text, Term part) =>
        !AreCompatible(text, part) ? null
        : Find(text, part) is >= 0 and var at ? ((Literal)text).WithText(text.Value[(at + part.Value.Length)..])
        : Literals.Empty;

    public static Term? EncodeForUri(Term term, GraphLimits limits)
    {
        if (term.AsText() is null)
            return null;

        string encoded = Uri.EscapeDataString(term.Value);
        Literals.CheckLength(encoded.Length, limits, "ENCODE_FOR_URI");
        return new Literal(encoded);
    }

    /// <summary>The result has a language tag only if every part has that tag.</summary>
    public static Term? Concat(ReadOnlySpan<Term?> parts, GraphLimits limits)
    {
        string? language = parts is [Literal first, ..] ? first.Language : null;
        long length = 0;
        foreach (var part in parts)
        {
            if (part.AsText() is not { } literal)
                return null;
            length += literal.Value.Length;
            language = string.Equals(language, literal.Language, StringComparison.OrdinalIgnoreCase) ? language : null;
        }

        Literals.CheckLength(length, limits, "CONCAT");
        string text = string.Create((int)length, parts, static (rest, parts) =>
        {
            foreach (var part in parts)
            {
                part!.Value.CopyTo(rest);
                rest = rest[part.Value.Length..];
            }
        });
        return language is null ? new Literal(text) : new Literal(text, language);
    }

    /// <summary>The basic filtering of RFC 4647.</summary>
    public static Term? LangMatches(Term tag, Term range)
    {
        if (tag.AsSimple() is null || range.AsSimple() is null)
            return null;
        if (range.Value == "*")
            return Literals.Of(tag.Value.Length > 0);

        bool isPrefix = tag.Value.StartsWith(range.Value, StringComparison.OrdinalIgnoreCase);
        return Literals.Of(isPrefix && tag.Value.AsSpan(range.Value.Length) is [] or ['-', ..]);
    }

    private static int Find(Term text, Term part) => text.Value.IndexOf(part.Value, StringComparison.Ordinal);

    private static bool AreCompatible(Term text, Term part) =>
        text.AsText() is { } left && part.AsText() is { } right
        && (right.Language is null || right.Language.Equals(left.Language, StringComparison.OrdinalIgnoreCase));

    private static bool HasPairs(string text) => text.AsSpan().ContainsAnyInRange('\uDC00', '\uDFFF');

    /// <summary>Where the code point at a position begins, or the nearer end if there is none.</summary>
    private static int IndexOf(string text, double position)
    {
        int skipped = (int)Math.Clamp(position - 1, 0, text.Length);
        if (!HasPairs(text))
            return skipped;

        int index = 0;
        for (; skipped > 0 && index < text.Length; skipped--)
            index += char.IsSurrogatePair(text, index) ? 2 : 1;
        return index;
    }
}

/// <summary>Unicode's default case mapping. .NET's invariant one lacks the letters that become several, and the Turkish i.</summary>
internal static class CaseMapping
{
    private const string SpecialLower = "ßıſŉǰΐΰևẖẗẘẙẚﬀﬁﬂﬃﬄﬅﬆ";

    private static readonly SearchValues<char> Special = SearchValues.Create(SpecialLower);

    private static readonly string[] SpecialUpper =
    [
        "SS", "I", "S", "\u02BCN", "J\u030C", "\u0399\u0308\u0301", "\u03A5\u0308\u0301", "\u0535\u0552",
        "H\u0331", "T\u0308", "W\u030A", "Y\u030A", "A\u02BE", "FF", "FI", "FL", "FFI", "FFL", "ST", "ST",
    ];

    public static string ToUpper(string text)
    {
        while (text.AsSpan().IndexOfAny(Special) is >= 0 and var at)
        {
            string upper = SpecialUpper[SpecialLower.IndexOf(text[at], StringComparison.Ordinal)];
            text = text.Replace(text[at].ToString(), upper, StringComparison.Ordinal);
        }

        return text.ToUpperInvariant();
    }

    public static string ToLower(string text)
    {
        if (!text.AsSpan().ContainsAny('İ', 'Σ'))
            return text.ToLowerInvariant();

        var lower = new StringBuilder(text);
        for (int index = 1; index < text.Length; index++)
        {
            if (text[index] == 'Σ' && char.IsLetter(text[index - 1]) && (index + 1 == text.Length || !char.IsLetter(text[index + 1])))
                lower[index] = 'ς';
        }

        return lower.Replace("İ", "i\u0307").ToString().ToLowerInvariant();
    }
}
