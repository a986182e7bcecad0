using System.Globalization;
using System.Text;
using Idem.Engine.Formats.Lexing;

namespace Idem.Sparql.Syntax;

/// <summary>SPARQL allows <c>\u</c> escapes anywhere (section 19.2), but the lexer reads them only in strings and IRIs.</summary>
internal static class CodePointEscapes
{
    /// <summary>
    /// Undoes the escapes of letters and digits if the lexer would stop at one, as in <c>:caf\u00E9</c>.
    /// Any other text is left alone, so that errors keep their columns. No escape can become a quote or a bracket.
    /// </summary>
    public static string UndoInNames(string text)
    {
        if (!text.Contains("\\u", StringComparison.OrdinalIgnoreCase) || !StopsTheLexer(text))
            return text;

        var plain = new StringBuilder(text.Length);
        var rest = text.AsSpan();
        for (int at; (at = rest.IndexOf('\\')) >= 0;)
        {
            int length = Math.Min(rest.Length - at, rest[(at + 1)..] switch { ['u', ..] => 6, ['U', ..] => 10, _ => 2 });
            var escape = rest.Slice(at, length);
            plain.Append(rest[..at]).Append(NameCharacterOf(escape) is { } character ? character.ToString() : escape);
            rest = rest[(at + length)..];
        }

        return plain.Append(rest).ToString();
    }

    private static Rune? NameCharacterOf(ReadOnlySpan<char> escape) =>
        escape is [_, 'u', _, _, _, _] or [_, 'U', _, _, _, _, _, _, _, _]
        && int.TryParse(escape[2..], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int code)
        && Rune.TryCreate(code, out var character)
        && (Rune.IsLetterOrDigit(character) || !character.IsAscii)
            ? character
            : null;

    private static bool StopsTheLexer(string text)
    {
        try
        {
            for (var lexer = Lexer.Over(text, "", Dialect.Sparql); lexer.Kind != TokenKind.End;)
                lexer.Advance();
            return false;
        }
        catch (SyntaxException)
        {
            return true;
        }
    }
}
