namespace Idem.Engine.Formats.Lexing;

/// <summary>The languages that the <see cref="Lexer"/> reads.</summary>
internal enum Dialect
{
    /// <summary>N-Triples, N-Quads, Turtle and TriG. A <c>&lt;</c> always opens an IRI.</summary>
    Data,

    /// <summary>A <c>&lt;</c> that opens no well-formed IRI is an operator.</summary>
    Sparql,

    /// <summary>As SPARQL, with <c>:-</c>, <c>@prefix</c> and the comments that name rules.</summary>
    Rules,
}

/// <summary>What a token is. The comments show its <see cref="Lexer.Text"/>, in which escapes are already undone.</summary>
internal enum TokenKind : byte
{
    End,

    /// <summary>What lies between the angle brackets, not yet resolved.</summary>
    Iri,

    /// <summary><c>prefix:local</c>.</summary>
    PrefixedName,

    /// <summary>The label, without <c>_:</c>.</summary>
    BlankNode,

    /// <summary>The name, without <c>?</c> or <c>$</c>.</summary>
    Variable,

    /// <summary>What lies between the quotes.</summary>
    String,

    /// <summary>The tag, without <c>@</c>. Also <c>@prefix</c> and <c>@base</c>.</summary>
    LanguageTag,

    /// <summary>The digits, with their sign if one touches them. So too for the other numbers.</summary>
    Integer,
    Decimal,
    Double,

    /// <summary>A keyword or the name of a function, <c>a</c>, <c>true</c> or <c>false</c>.</summary>
    Word,

    Dot,
    Comma,
    Semicolon,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Caret,
    DoubleCaret,
    Pipe,
    Or,
    And,
    Bang,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Plus,
    Minus,
    Star,
    Slash,
    Question,

    /// <summary><c>:-</c>.</summary>
    If,
}
