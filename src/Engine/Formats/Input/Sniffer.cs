using System.Buffers;
using System.Text;
using Idem.Engine.Formats.Lexing;

namespace Idem.Engine.Formats.Input;

/// <summary>What input looks like at its start.</summary>
internal enum Look
{
    /// <summary>N-Triples or N-Quads so far, though Turtle may start so too; or nothing recognisable.</summary>
    Lines,

    /// <summary>Turtle or TriG, by a directive.</summary>
    Turtle,
    Xml,
    Json,
    Rules,
}

/// <summary>Recognises input by its first bytes, since names mislead.</summary>
internal static class Sniffer
{
    public const string ConvertOntology = "Save the ontology as Turtle or RDF/XML, with Protégé or with 'robot convert'.";

    public const string WebPage =
        "This is an HTML page, perhaps from a failed download. Fetch the raw file, or ask the server for an RDF media type.";

    private static readonly SearchValues<byte> EndsTagName = SearchValues.Create(" \t\r\n>/"u8);

    private static ReadOnlySpan<byte> Space => " \t\r\n"u8;

    /// <exception cref="SyntaxException">It is something well known that cannot be loaded.</exception>
    public static Look Recognise(Content content)
    {
        ThrowIfWebPage(content);
        var start = SkipComments(content.Head);
        if (ForeignSyntax(start) is { } reason)
            throw content.Error(reason);

        return IsXml(content.Head.TrimStart(Space)) ? Look.Xml
            : IsJson(start) ? Look.Json
            : start.StartsWith("_:"u8) || (start.StartsWith((byte)'<') && !StartsAtom(start)) ? Look.Lines
            : ByTokens(start);
    }

    public static void ThrowIfWebPage(Content content)
    {
        var text = content.Head.TrimStart(Space);
        while (text.StartsWith("<!--"u8) && text.IndexOf("-->"u8) is > 0 and var end)
            text = text[(end + 3)..].TrimStart(Space);
        if (StartsTag(text, "<!doctype html") || StartsTag(text, "<html") || StartsTag(text, "<head") || StartsTag(text, "<body"))
            throw content.Error(WebPage);

        // "<head> <p> <o> ." is Turtle.
        static bool StartsTag(ReadOnlySpan<byte> text, string tag) =>
            text.Length > tag.Length && Ascii.EqualsIgnoreCase(text[..tag.Length], tag)
            && (Space.Contains(text[tag.Length]) || (text[tag.Length] == '>' && (tag[1] == '!' || text.IndexOf("</"u8) > 0)));
    }

    private static ReadOnlySpan<byte> SkipComments(ReadOnlySpan<byte> text)
    {
        while ((text = text.TrimStart(Space)).StartsWith((byte)'#'))
            text = text.IndexOfAny("\r\n"u8) is >= 0 and var end ? text[end..] : [];
        return text;
    }

    private static string? ForeignSyntax(ReadOnlySpan<byte> start)
    {
        int keyword = start.StartsWith("Prefix"u8) ? "Prefix".Length : start.StartsWith("Ontology"u8) ? "Ontology".Length : 0;
        if (keyword > 0 && start[keyword..].TrimStart(Space).StartsWith((byte)'('))
            return $"This is OWL's functional syntax, which is not RDF. {ConvertOntology}";
        if (start.StartsWith("Prefix:"u8) || start.StartsWith("Ontology:"u8) || start.StartsWith("Class:"u8))
            return $"This is OWL's Manchester syntax, which is not RDF. {ConvertOntology}";

        return start.StartsWith("format-version:"u8) ? $"This is the OBO format, which is not RDF. {ConvertOntology}"
            : start.StartsWith("version https://git-lfs"u8) ? "This is a Git LFS pointer, not the file itself. Run 'git lfs pull'."
            : null;
    }

    /// <summary>A declaration, a comment, or a tag with an attribute. <c>&lt;a b&gt;</c> is only a bad IRI.</summary>
    private static bool IsXml(ReadOnlySpan<byte> text)
    {
        if (text.StartsWith("<?xml"u8) || text.StartsWith("<!--"u8) || text.StartsWith("<!DOCTYPE"u8))
            return true;
        if (!text.StartsWith((byte)'<') || text.IndexOfAny(EndsTagName) is not (> 1 and var end) || !Space.Contains(text[end]))
            return false;

        return text.IndexOfAny("=>"u8) is > 0 and var at && text[at] == '='
            && text[(at + 1)..].TrimStart(Space) is [(byte)'"' or (byte)'\'', ..];
    }

    private static bool IsJson(ReadOnlySpan<byte> text) => text.StartsWith((byte)'{')
        ? text[1..].TrimStart(Space).StartsWith((byte)'"')
        : text.StartsWith((byte)'[') && text[1..].Trim(Space) is [(byte)'{', ..] or [(byte)']'];

    private static bool StartsAtom(ReadOnlySpan<byte> text) => text[(text.IndexOf((byte)'>') + 1)..].TrimStart(Space).StartsWith((byte)'[');

    /// <summary>
    /// Rules share their directives with Turtle, but no statement of Turtle starts <c>name[</c>, <c>[?x</c> or <c>[name,</c>.
    /// </summary>
    private static Look ByTokens(ReadOnlySpan<byte> start)
    {
        var window = new Window("", int.MaxValue);
        window.Open(start.ToArray(), Place.Start);
        var lexer = new Lexer(window, Dialect.Rules) { Prologue = { Base = "base:" } };
        var look = Look.Lines;
        try
        {
            lexer.Advance();
            while (lexer.AtDirective)
            {
                look = Look.Turtle;
                lexer.AcceptDirective();
            }

            bool inBrackets = lexer.Accept(TokenKind.OpenBracket);
            if (inBrackets && lexer.Kind == TokenKind.Variable)
                return Look.Rules;

            bool named = lexer.Accept(TokenKind.Iri) || lexer.Accept(TokenKind.PrefixedName);
            return named && lexer.Kind == (inBrackets ? TokenKind.Comma : TokenKind.OpenBracket) ? Look.Rules : look;
        }
        catch (SyntaxException)
        {
            // The parser will meet the same error, unless it is only that the head ends here.
            return look;
        }
    }
}
