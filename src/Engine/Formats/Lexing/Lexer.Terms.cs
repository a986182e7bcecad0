using System.Text;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Lexing;

// The productions that the grammars share: directives, IRIs and literals.
internal sealed partial class Lexer
{
    private readonly Bytes _iri = new();

    public Prologue Prologue { get; } = new();

    public bool AtIri => Kind is TokenKind.Iri or TokenKind.PrefixedName;

    public bool AtLiteral => Kind is TokenKind.String or TokenKind.Integer or TokenKind.Decimal or TokenKind.Double || AtBoolean;

    /// <summary>Whether <c>PREFIX</c> or <c>BASE</c> starts here, or outside SPARQL <c>@prefix</c> or <c>@base</c>.</summary>
    public bool AtDirective => Kind == TokenKind.LanguageTag
        ? _dialect != Dialect.Sparql && (Text.SequenceEqual("prefix"u8) || Text.SequenceEqual("base"u8))
        : IsKeyword("PREFIX") || IsKeyword("BASE");

    private bool AtBoolean => _dialect == Dialect.Data
        ? Kind == TokenKind.Word && (Text.SequenceEqual("true"u8) || Text.SequenceEqual("false"u8))
        : IsKeyword("true") || IsKeyword("false");

    /// <summary>Reads one directive into the <see cref="Prologue"/>, if one starts here.</summary>
    public bool AcceptDirective()
    {
        if (!AtDirective)
            return false;

        bool needsDot = Kind == TokenKind.LanguageTag;
        ScanDirective();
        Advance();

        // Rule files are written both ways.
        if (needsDot || (_dialect == Dialect.Rules && Kind == TokenKind.Dot))
            Expect(TokenKind.Dot, "'.' after the directive");
        return true;
    }

    /// <summary>Takes in the directive that starts here, and stops on its last token: the IRI.</summary>
    public void ScanDirective()
    {
        string? prefix = null;
        bool isBase = Text.Length == "base".Length;
        Advance();
        if (!isBase)
        {
            if (Kind != TokenKind.PrefixedName || Text.IndexOf((byte)':') != Text.Length - 1)
                throw Unexpected("a prefix and its colon");
            prefix = Encoding.UTF8.GetString(Text[..^1]);
            Advance();
        }

        if (Kind != TokenKind.Iri)
            throw Unexpected("an IRI in angle brackets");
        AppendIri(_iri.Clear());
        if (prefix is null)
            Prologue.Base = _iri.ToString();
        else
            Prologue.Define(prefix, _iri.ToString());
    }

    /// <summary>Reads an IRI or a prefixed name, resolved and expanded.</summary>
    public Iri ReadIri()
    {
        AppendIri(_iri.Clear());
        Advance();
        return new Iri(_iri.ToString());
    }

    /// <summary>Appends the absolute IRI that the current token stands for, without moving on.</summary>
    public void AppendIri(Bytes target)
    {
        int start = target.Length;
        if (!AtIri)
            throw Unexpected("an IRI");
        if (Kind == TokenKind.Iri && !Prologue.TryResolve(Text, target))
            throw Error(Characters.NoBaseFor(Value));
        if (Kind == TokenKind.PrefixedName && !Prologue.TryExpand(Text, target))
        {
            string prefix = Characters.Excerpt(Text[..Text.IndexOf((byte)':')]);
            throw Error($"The prefix '{prefix}:' is not declared. Add PREFIX {prefix}: <{Prologue.UsualNamespace(prefix)}> before it.");
        }

        _input.ThrowIfTooLong(target.Length - start);
    }

    /// <summary>Reads a number, a boolean, or a string with its language tag or datatype.</summary>
    public Literal ReadLiteral()
    {
        if (!AtLiteral)
            throw Unexpected("a literal");

        var kind = Kind;
        string value = Value;
        Advance();
        switch (kind)
        {
            case TokenKind.Integer:
                return new Literal(value, Xsd.Integer);
            case TokenKind.Decimal:
                return new Literal(value, Xsd.Decimal);
            case TokenKind.Double:
                return new Literal(value, Xsd.Double);
            case TokenKind.Word:
                return new Literal(value.ToLowerInvariant(), Xsd.Boolean);
            case TokenKind.String when Kind == TokenKind.LanguageTag:
                string language = Value;
                Advance();
                return new Literal(value, language);
            default:
                return Accept(TokenKind.DoubleCaret) ? new Literal(value, ReadIri()) : new Literal(value);
        }
    }
}
