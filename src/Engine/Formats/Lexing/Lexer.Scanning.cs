using System.Text;
using Idem.Engine.Terms;
using static Idem.Engine.Formats.Lexing.Characters;

namespace Idem.Engine.Formats.Lexing;

// Finds the next token. Names, numbers and punctuation are scanned here, and what is quoted in Lexer.Quoted.cs.
internal sealed partial class Lexer
{
    private readonly Bytes _unescaped = new();

    // The current token is the first _length bytes of the window. A _textLength of -1 means that its text is in _unescaped.
    private int _length;
    private int _textOffset;
    private int _textLength;

    /// <summary>Moves to the next token.</summary>
    public void Advance()
    {
        _input.Skip(_length);
        Token(TokenKind.End, 0);
        switch (SkipSpace())
        {
            case Window.End:
                break;
            case '<':
                ScanIriOrOperator();
                break;
            case '"' or '\'':
                ScanString();
                break;
            case '@':
                ScanLanguageTag();
                break;
            case '_':
                ScanBlankNode();
                break;
            case '?' or '$':
                ScanVariable();
                break;
            case ':' when _dialect == Dialect.Rules && _input[1] == '-':
                Token(TokenKind.If, 2);
                break;
            case ':' or (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or >= 0x80:
                ScanName();
                break;
            case '+' or '-' when StartsNumber(1):
            case '.' or (>= '0' and <= '9') when StartsNumber(0):
                ScanNumber();
                break;
            case var first:
                ScanPunctuation(first);
                break;
        }
    }

    private void Token(TokenKind kind, int length) => (Kind, _length, _textOffset, _textLength) = (kind, length, 0, length);

    private void Token(TokenKind kind, int length, int textOffset, int textLength)
    {
        _input.ThrowIfTooLong(textLength < 0 ? _unescaped.Length : textLength);
        (Kind, _length, _textOffset, _textLength) = (kind, length, textOffset, textLength);
    }

    /// <summary>Returns the first byte of the token.</summary>
    private int SkipSpace()
    {
        (StartsLine, RuleName) = (false, null);
        while (true)
        {
            switch (_input[0])
            {
                case ' ' or '\t':
                    _input.Skip(1);
                    break;
                case '\n' or '\r':
                    StartsLine = true;
                    _input.Skip(1);
                    break;
                case '#':
                    RuleName = (_dialect == Dialect.Rules ? NameInComment(_input.Held) : null) ?? RuleName;
                    _input.SkipLine();
                    break;

                // A byte-order mark. Joining files leaves them in the middle.
                case 0xEF when _input[1] == 0xBB && _input[2] == 0xBF:
                    _input.Skip(3);
                    break;
                case var first:
                    return first;
            }
        }
    }

    private static string? NameInComment(ReadOnlySpan<byte> text)
    {
        text = text[1..(text.IndexOfAny("\r\n"u8) is >= 0 and var end ? end : text.Length)].Trim(" \t"u8);
        return text.Length > 5 && Ascii.EqualsIgnoreCase(text[..5], "rule:"u8) ? Encoding.UTF8.GetString(text[5..].Trim(" \t"u8)) : null;
    }

    private void ScanPunctuation(int first)
    {
        var (kind, length) = first switch
        {
            '.' => (TokenKind.Dot, 1),
            ',' => (TokenKind.Comma, 1),
            ';' => (TokenKind.Semicolon, 1),
            '(' => (TokenKind.OpenParen, 1),
            ')' => (TokenKind.CloseParen, 1),
            '[' => (TokenKind.OpenBracket, 1),
            ']' => (TokenKind.CloseBracket, 1),
            '{' => (TokenKind.OpenBrace, 1),
            '}' => (TokenKind.CloseBrace, 1),
            '=' => (TokenKind.Equal, 1),
            '+' => (TokenKind.Plus, 1),
            '-' => (TokenKind.Minus, 1),
            '*' => (TokenKind.Star, 1),
            '/' => (TokenKind.Slash, 1),
            '^' => _input[1] == '^' ? (TokenKind.DoubleCaret, 2) : (TokenKind.Caret, 1),
            '|' => _input[1] == '|' ? (TokenKind.Or, 2) : (TokenKind.Pipe, 1),
            '!' => _input[1] == '=' ? (TokenKind.NotEqual, 2) : (TokenKind.Bang, 1),
            '>' => _input[1] == '=' ? (TokenKind.GreaterOrEqual, 2) : (TokenKind.Greater, 1),
            '&' when _input[1] == '&' => (TokenKind.And, 2),
            _ => throw Stray(),
        };
        Token(kind, length);
    }

    private SyntaxException Stray() => Error($"Did not expect {Describe(_input.CharacterAt(0, out _))} here.");

    private bool StartsNumber(int at) => IsDigit(_input[at]) || (_input[at] == '.' && IsDigit(_input[at + 1]));

    private void ScanNumber()
    {
        var kind = TokenKind.Integer;
        int at = PastDigits(_input[0] is '+' or '-' ? 1 : 0);

        // A dot with nothing of the number after it ends the statement.
        if (_input[at] == '.' && (IsDigit(_input[at + 1]) || PastExponent(at + 1) > at + 1))
            (kind, at) = (TokenKind.Decimal, PastDigits(at + 1));
        int end = PastExponent(at);
        Token(end > at ? TokenKind.Double : kind, end, 0, end);
    }

    private int PastDigits(int at)
    {
        while (IsDigit(_input[at]))
            at++;
        return at;
    }

    private int PastExponent(int at)
    {
        if (_input[at] is not ('e' or 'E'))
            return at;

        int digits = at + (_input[at + 1] is '+' or '-' ? 2 : 1);
        return IsDigit(_input[digits]) ? PastDigits(digits) : at;
    }

    private void ScanLanguageTag()
    {
        int at = 1;
        while (IsLetter(_input[at]))
            at++;
        if (at == 1)
            throw Error("Expected a language tag after '@'.");
        if (_input[at] == '-')
        {
            while (IsLetterOrDigit(_input[at]) || (_input[at] == '-' && IsLetterOrDigit(_input[at + 1])))
                at++;
        }

        Token(TokenKind.LanguageTag, at, 1, at - 1);

        static bool IsLetterOrDigit(int code) => IsLetter(code) || IsDigit(code);
    }

    private void ScanVariable()
    {
        int at = 1;
        while (_input.CharacterAt(at, out int length) is var code && (at == 1 ? StartsName(code) : code != '-' && ContinuesName(code)))
            at += length;
        if (at > 1)
            Token(TokenKind.Variable, at, 1, at - 1);
        else if (_input[0] == '?')
            Token(TokenKind.Question, 1);
        else
            throw Error("Expected the name of a variable after '$'.");
    }

    private void ScanBlankNode()
    {
        if (_input[1] != ':')
            throw Stray();
        if (!StartsName(_input.CharacterAt(2, out _)))
            throw Error("Expected a label after '_:'.");

        int end = PastName(2);
        Token(TokenKind.BlankNode, end, 2, end - 2);
    }

    /// <summary>Passes <c>PN_CHARS</c> and dots, but no dot at the end.</summary>
    private int PastName(int at)
    {
        int end = at;
        while (true)
        {
            if (_input.Past(at, PlainInName) is var next && next > at)
                end = at = next;
            if (_input[at] == '.')
                at++;
            else if (_input[at] >= 0x80 && ContinuesName(_input.CharacterAt(at, out int length)))
                end = at += length;
            else
                return end;
        }
    }

    private void ScanName()
    {
        if (_input[0] >= 0x80 && !StartsPrefix(_input.CharacterAt(0, out _)))
            throw Stray();

        int end = _input[0] == ':' ? 0 : PastName(0);
        if (_input[end] == ':')
        {
            ScanLocalName(end + 1);
            return;
        }

        // No keyword holds a dot or a dash: "true.FILTER" is three tokens.
        end = _input.Slice(0, end).IndexOfAny((byte)'.', (byte)'-') is > 0 and var stop ? stop : end;
        Token(TokenKind.Word, end, 0, end);
    }

    private void ScanLocalName(int start)
    {
        int end = start;
        bool hasEscapes = false;
        bool isEmpty = _input.CharacterAt(start, out _) is var first && !StartsName(first) && first is not (':' or '%' or '\\');
        for (int at = start; !isEmpty;)
        {
            end = at = PastName(at);
            while (_input[at] == '.')
                at++;

            if (_input[at] == ':')
                at++;
            else if (_input[at] == '%' && IsHexDigit(_input[at + 1]) && IsHexDigit(_input[at + 2]))
                at += 3;
            else if (_input[at] == '%')
                throw _input.Error(at, "Expected two hex digits after '%'.");
            else if (_input[at] == '\\')
                (hasEscapes, at) = (true, EscapableInName.Contains((byte)_input[at + 1]) ? at + 2 : throw BadEscape(at));
            else
                break;
        }

        if (hasEscapes)
        {
            _unescaped.Clear();
            var name = _input.Slice(0, end);
            foreach (var part in name.Split((byte)'\\'))
                _unescaped.Append(name[part]);
        }

        Token(TokenKind.PrefixedName, end, 0, hasEscapes ? -1 : end);
    }
}
