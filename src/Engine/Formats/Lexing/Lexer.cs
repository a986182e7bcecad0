using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace Idem.Engine.Formats.Lexing;

/// <summary>
/// The tokens of N-Triples, N-Quads, Turtle, TriG, SPARQL and rules, read from UTF-8 one at a time and without allocating.
/// This part is what a parser uses to look at the current token, move on, and complain.
/// </summary>
internal sealed partial class Lexer
{
    private readonly Window _input;
    private readonly Dialect _dialect;

    /// <summary>A lexer that has no token until its window is opened and it is advanced.</summary>
    public Lexer(Window input, Dialect dialect)
    {
        _input = input;
        _dialect = dialect;
    }

    public TokenKind Kind { get; private set; }

    /// <summary>The content of the current token, as <see cref="TokenKind"/> describes it. Valid until the lexer moves.</summary>
    public ReadOnlySpan<byte> Text => _textLength < 0 ? _unescaped.Span : _input.Slice(_textOffset, _textLength);

    /// <summary><see cref="Text"/> as a string.</summary>
    public string Value => Encoding.UTF8.GetString(Text);

    /// <summary>The current token as it is written.</summary>
    public ReadOnlySpan<byte> Raw => _input.Slice(0, _length);

    /// <summary>Where the current token starts. Keep it to complain about the token later.</summary>
    public Place Place => _input.Place;

    public string SourceName => _input.SourceName;

    /// <summary>What errors call <see cref="TokenKind.End"/>.</summary>
    public string EndName { get; init; } = "the end of the input";

    /// <summary>Whether a line ended between the token before and this one.</summary>
    public bool StartsLine { get; private set; }

    /// <summary>In rules, the NAME of the last <c># rule: NAME</c> comment between the token before and this one.</summary>
    public string? RuleName { get; private set; }

    /// <summary>How many calls of <see cref="Nest"/> are open.</summary>
    public int Depth { get; set; }

    /// <summary>A lexer that stands on the first token of a text.</summary>
    /// <param name="text">A query, an update, rules or data.</param>
    /// <param name="sourceName">What errors call the text.</param>
    /// <param name="dialect">Its language.</param>
    /// <param name="baseIri">What relative IRIs are resolved against. Without it they are errors.</param>
    /// <param name="maxTermLength">The longest token, in bytes.</param>
    public static Lexer Over(string text, string sourceName, Dialect dialect, string? baseIri = null, int maxTermLength = int.MaxValue)
    {
        var window = new Window(sourceName, maxTermLength);
        window.Open(Encode(text, sourceName), Place.Start);
        var lexer = new Lexer(window, dialect) { Prologue = { Base = baseIri } };
        lexer.Advance();
        return lexer;
    }

    /// <summary>The UTF-8 of a text, which must be Unicode.</summary>
    public static byte[] Encode(string text, string sourceName)
    {
        byte[] utf8 = new byte[Encoding.UTF8.GetByteCount(text)];
        if (Utf8.FromUtf16(text, utf8, out _, out int written, replaceInvalidSequences: false) == OperationStatus.Done)
            return utf8;

        var place = Place.Start.After(utf8.AsSpan(0, written));
        throw new SyntaxException(sourceName, place.Line, place.Column, "Half of a surrogate pair is not Unicode text.");
    }

    /// <summary>Moves on if the current token is of this kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Accept(TokenKind kind)
    {
        if (Kind != kind)
            return false;

        Advance();
        return true;
    }

    /// <summary>Moves past a token that must be of this kind. <paramref name="expected"/> completes "Expected …".</summary>
    public void Expect(TokenKind kind, string expected)
    {
        if (!Accept(kind))
            throw Unexpected(expected);
    }

    /// <summary>Whether the current token is this word, in any case.</summary>
    public bool IsKeyword(string keyword) => Kind == TokenKind.Word && Ascii.EqualsIgnoreCase(Text, keyword);

    /// <summary>Whether the current token is <c>a</c>, the one keyword whose case matters.</summary>
    public bool IsA => Kind == TokenKind.Word && Text is [(byte)'a'];

    public bool AcceptKeyword(string keyword) => IsKeyword(keyword) && Accept(TokenKind.Word);

    public void ExpectKeyword(string keyword)
    {
        if (!AcceptKeyword(keyword))
            throw Unexpected(keyword);
    }

    /// <summary>
    /// Makes the sign of a signed number a token of its own, and does nothing to any other token.
    /// Call it where an operator may stand, so that <c>?a-1</c> is a subtraction.
    /// </summary>
    public void SplitSign()
    {
        if (Kind is TokenKind.Integer or TokenKind.Decimal or TokenKind.Double && _input[0] is '+' or '-')
            Token(_input[0] == '+' ? TokenKind.Plus : TokenKind.Minus, 1);
    }

    /// <summary>
    /// Counts one level of nesting until the result is disposed, and refuses to go deeper than the limit or the stack allows.
    /// </summary>
    public Nesting Nest()
    {
        Depth = Nesting.Fault(Depth) is { } fault ? throw Error(fault) : Depth + 1;
        return new Nesting(this);
    }

    /// <summary>An error at the current token. A reason is a sentence.</summary>
    public SyntaxException Error(string reason) => _input.Error(0, reason);

    public SyntaxException Error(Place place, string reason) => new(SourceName, place.Line, place.Column, reason);

    /// <summary>"Expected …, but found …", at the current token.</summary>
    public SyntaxException Unexpected(string expected)
    {
        // Where no comparison can stand, '<' was meant to open an IRI, and what is wrong with that is the better message.
        if (Kind == TokenKind.Less && Characters.IsLetter(_input[1]))
            return BadIri(_notIriAt);

        string found = Kind == TokenKind.End ? EndName : $"'{Characters.Excerpt(Raw)}'";
        return Error($"Expected {expected}, but found {found}.");
    }
}
