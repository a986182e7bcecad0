using System.Buffers;
using System.Text;
using static Idem.Engine.Formats.Lexing.Characters;

namespace Idem.Engine.Formats.Lexing;

// IRIs and strings. Their text is copied only if it holds an escape.
internal sealed partial class Lexer
{
    private static readonly SearchValues<byte> StopsInString = SearchValues.Create("\"'\\\r\n"u8);

    // Where the text after the last '<' operator stopped looking like an IRI.
    private int _notIriAt;

    private void ScanIriOrOperator()
    {
        int copied = 1;
        int at = 1;
        _unescaped.Clear();
        while (_input[at = _input.Past(at, PlainInIri)] is not '>' and var stop)
        {
            if (stop >= 0x80)
            {
                _input.CharacterAt(at, out int length);
                at += length;
            }
            else if (stop == '\\' && _input[at + 1] is 'u' or 'U')
            {
                var character = ScanCodePoint(at, out int length);
                if (!IsAllowedInIri(character.Value))
                    throw _input.Error(at, $"An IRI cannot hold {Describe(character.Value)}, even as an escape. Percent-encode it.");
                _unescaped.Append(_input.Slice(copied, at - copied)).Append(character);
                copied = at += length;
            }
            else if (_dialect == Dialect.Data)
            {
                throw BadIri(at);
            }
            else
            {
                _notIriAt = at;
                Token(_input[1] == '=' ? TokenKind.LessOrEqual : TokenKind.Less, _input[1] == '=' ? 2 : 1);
                return;
            }
        }

        Quoted(TokenKind.Iri, 1, copied, at);
    }

    private SyntaxException BadIri(int at) => _input[at] switch
    {
        Window.End or '\n' or '\r' => Error("This IRI is not closed with '>'."),
        '<' when at == 1 => Error("Quoted triples ('<<') belong to RDF-star and RDF 1.2, which are not supported."),
        var code => _input.Error(at, $"An IRI cannot hold {Describe(code)}. Write it as %{code:X2}."),
    };

    private void ScanString()
    {
        int quote = _input[0];
        int quotes = _input[1] == quote && _input[2] == quote ? 3 : 1;
        int copied = quotes;
        int at = quotes;
        _unescaped.Clear();
        while (_input[at = _input.Until(at, StopsInString)] is var stop
            && (stop != quote || (quotes == 3 && (_input[at + 1] != quote || _input[at + 2] != quote))))
        {
            if (stop == Window.End || (quotes == 1 && stop is '\n' or '\r'))
                throw Error($"This string is not closed{(quotes == 1 ? " on its line" : "")}.");
            if (stop == '\\')
            {
                var character = ScanEscape(at, out int length);
                _unescaped.Append(_input.Slice(copied, at - copied)).Append(character);
                copied = at += length;
            }
            else
            {
                at++;
            }
        }

        _input.ThrowIfNotUtf8(quotes, at);
        Quoted(TokenKind.String, quotes, copied, at);
    }

    /// <summary>Ends a token whose text stops at <paramref name="end"/>, and has been unescaped up to <paramref name="copied"/>.</summary>
    private void Quoted(TokenKind kind, int quotes, int copied, int end)
    {
        bool hasEscapes = copied > quotes;
        if (hasEscapes)
            _unescaped.Append(_input.Slice(copied, end - copied));
        Token(kind, end + quotes, quotes, hasEscapes ? -1 : end - quotes);
    }

    private Rune ScanEscape(int at, out int length)
    {
        length = 2;
        return _input[at + 1] is 'u' or 'U' ? ScanCodePoint(at, out length)
            : "tbnrf\"'\\"u8.IndexOf((byte)_input[at + 1]) is >= 0 and var index ? new Rune("\t\b\n\r\f\"'\\"[index])
            : throw BadEscape(at);
    }

    private SyntaxException BadEscape(int at) => _input.Error(at, _input.CharacterAt(at + 1, out _) is not Window.End and var code
        ? $"A backslash cannot be followed by {Describe(code)} here."
        : "The input ends in the middle of an escape.");

    private Rune ScanCodePoint(int at, out int length)
    {
        length = _input[at + 1] == 'u' ? 6 : 10;
        uint code = ScanHex(at, length);

        // Tools that think in UTF-16 write a character above U+FFFF as two escapes.
        if (length == 6 && char.IsHighSurrogate((char)code) && _input[at + 6] == '\\' && _input[at + 7] == 'u'
            && Rune.TryCreate((char)code, (char)ScanHex(at + 6, 6), out var pair))
        {
            length = 12;
            return pair;
        }

        return Rune.TryCreate(code, out var character) ? character : throw _input.Error(at, $"U+{code:X4} is not a Unicode character.");
    }

    private uint ScanHex(int escape, int length)
    {
        uint code = 0;
        for (int at = escape + 2; at < escape + length; at++)
        {
            int digit = _input[at];
            if (!IsHexDigit(digit))
                throw _input.Error(escape, $"Expected {length - 2} hex digits after \\{(char)_input[escape + 1]}.");
            code = (code << 4) | (uint)(IsDigit(digit) ? digit - '0' : (digit | 0x20) - 'a' + 10);
        }

        return code;
    }
}
