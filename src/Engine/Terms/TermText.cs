using System.Buffers;
using System.Globalization;
using System.Text;

namespace Idem.Engine.Terms;

/// <summary>The escapes of N-Triples, and the order of text.</summary>
internal static class TermText
{
    private static readonly string Controls = string.Concat(Enumerable.Range(0, 0x20).Select(code => (char)code));

    // DEL and the C1 controls are legal, but a terminal acts on them.
    private static readonly string HighControls = string.Concat(Enumerable.Range(0x7F, 0x21).Select(code => (char)code));
    private static readonly SearchValues<char> EscapedInString = SearchValues.Create(Controls + HighControls + "\"\\");
    private static readonly SearchValues<char> EscapedInIri = SearchValues.Create(Controls + HighControls + " <>\"{}|^`\\");

    /// <summary>The characters that no IRI may hold.</summary>
    public static SearchValues<char> NotInIri { get; } = SearchValues.Create(Controls + " <>\"{}|^`\\");

    public static string EscapeString(string text) => Escape(text, EscapedInString, shortForms: true);

    public static string EscapeIri(string text) => Escape(text, EscapedInIri, shortForms: false);

    /// <summary>Compares by code point, which differs from UTF-16 order above the surrogates.</summary>
    public static int CompareCodePoints(string left, string right)
    {
        int shared = left.AsSpan().CommonPrefixLength(right);
        return shared == left.Length || shared == right.Length ? left.Length - right.Length : Rank(left[shared]) - Rank(right[shared]);

        static int Rank(char unit) => char.IsSurrogate(unit) ? unit + 0x10000 : unit;
    }

    private static string Escape(string text, SearchValues<char> escaped, bool shortForms)
    {
        if (!text.AsSpan().ContainsAny(escaped))
            return text;

        var result = new StringBuilder(text.Length + 8);
        foreach (char unit in text)
        {
            int shortForm = shortForms ? "\"\\\n\r\t".IndexOf(unit, StringComparison.Ordinal) : -1;
            if (shortForm >= 0)
                result.Append('\\').Append("\"\\nrt"[shortForm]);
            else if (escaped.Contains(unit))
                result.Append(CultureInfo.InvariantCulture, $"\\u{(int)unit:X4}");
            else
                result.Append(unit);
        }

        return result.ToString();
    }
}
