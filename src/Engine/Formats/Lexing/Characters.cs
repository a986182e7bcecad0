using System.Buffers;
using System.Globalization;
using System.Text;

namespace Idem.Engine.Formats.Lexing;

/// <summary>The character classes of the Turtle and SPARQL grammars, and how a message shows a character.</summary>
internal static class Characters
{
    private const int LongestExcerpt = 60;

    /// <summary>The ASCII that may stand in an IRI.</summary>
    public static SearchValues<byte> PlainInIri { get; } =
        SearchValues.Create("!#$%&'()*+,-./0123456789:;=?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]_abcdefghijklmnopqrstuvwxyz~\u007F"u8);

    /// <summary>The rest of ASCII.</summary>
    public static SearchValues<byte> NotInIri { get; } =
        SearchValues.Create([.. "<>\"{}|^`\\"u8, .. Enumerable.Range(0, ' ' + 1).Select(code => (byte)code)]);

    /// <summary>The ASCII of <c>PN_CHARS</c>.</summary>
    public static SearchValues<byte> PlainInName { get; } =
        SearchValues.Create("-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"u8);

    /// <summary>What may follow a backslash in a local name.</summary>
    public static ReadOnlySpan<byte> EscapableInName => "_~.-!$&'()*+,;=/?#@%"u8;

    public static bool IsDigit(int code) => code is >= '0' and <= '9';

    public static bool IsLetter(int code) => (code | 0x20) is >= 'a' and <= 'z';

    public static bool IsHexDigit(int code) => IsDigit(code) || (code | 0x20) is >= 'a' and <= 'f';

    public static bool IsAllowedInIri(int code) => code >= 0x80 || PlainInIri.Contains((byte)code);

    /// <summary><c>PN_CHARS_BASE</c>.</summary>
    public static bool StartsPrefix(int code) => code < 0x80
        ? IsLetter(code)
        : code is (>= 0xC0 and <= 0x2FF and not (0xD7 or 0xF7)) or (>= 0x370 and <= 0x1FFF and not 0x37E) or 0x200C or 0x200D
            or (>= 0x2070 and <= 0x218F) or (>= 0x2C00 and <= 0x2FEF) or (>= 0x3001 and <= 0xD7FF) or (>= 0xF900 and <= 0xFDCF)
            or (>= 0xFDF0 and <= 0xFFFD) or (>= 0x10000 and <= 0xEFFFF);

    /// <summary>What a label, a local name or a variable may start with.</summary>
    public static bool StartsName(int code) => StartsPrefix(code) || code == '_' || IsDigit(code);

    /// <summary><c>PN_CHARS</c>.</summary>
    public static bool ContinuesName(int code) => StartsName(code) || code is '-' or 0xB7 or (>= 0x300 and <= 0x36F) or 0x203F or 0x2040;

    public static string Describe(int code) => code switch
    {
        ' ' => "a space",
        '\n' or '\r' => "a line break",
        > ' ' and < 0x7F => $"'{(char)code}'",
        _ => string.Create(CultureInfo.InvariantCulture, $"the character U+{code:X4}"),
    };

    public static string NoBaseFor(string iri) => $"<{Excerpt(iri)}> is a relative IRI, and there is no base IRI to resolve it against.";

    public static string Excerpt(ReadOnlySpan<byte> text) =>
        Excerpt(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 4 * (LongestExcerpt + 1))]));

    /// <summary>Input as a message may quote it: short, on one line, and with nothing that a terminal acts on.</summary>
    public static string Excerpt(string text, int longest = LongestExcerpt)
    {
        var excerpt = new StringBuilder();
        foreach (var character in text.EnumerateRunes())
        {
            if (excerpt.Length >= longest)
                return excerpt.Append('…').ToString();
            if (Rune.GetUnicodeCategory(character) is UnicodeCategory.Control or UnicodeCategory.Format)
                excerpt.Append(CultureInfo.InvariantCulture, $"\\u{character.Value:X4}");
            else
                excerpt.Append(character.ToString());
        }

        return excerpt.ToString();
    }
}
