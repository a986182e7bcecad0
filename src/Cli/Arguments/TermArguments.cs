using System.Text.RegularExpressions;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Cli.Arguments;

/// <summary>Reads terms as people type them: in Turtle's syntax, except that a full IRI needs no angle brackets.</summary>
internal static partial class TermArguments
{
    public static Triple ReadFact(string text, IReadOnlyDictionary<string, string> prefixes) => Read(text, "--fact", prefixes, lexer =>
    {
        var fact = new Triple(ReadTerm(lexer), ReadTerm(lexer), ReadTerm(lexer));
        lexer.Accept(TokenKind.Dot);
        return fact;
    });

    public static Term ReadTerm(string text, string option, IReadOnlyDictionary<string, string> prefixes) =>
        Read(text, option, prefixes, ReadTerm);

    private static T Read<T>(string text, string option, IReadOnlyDictionary<string, string> prefixes, Func<Lexer, T> read)
    {
        string bracketed = QuotedOrBareIri().Replace(text, match => match.Groups["bare"].Success ? $"<{match.Value}>" : match.Value);
        var lexer = Lexer.Over(bracketed, option, Dialect.Data);
        foreach (var (prefix, iri) in prefixes)
            lexer.Prologue.Define(prefix, iri);
        var result = read(lexer);
        lexer.Expect(TokenKind.End, "nothing more");
        return result;
    }

    private static Term ReadTerm(Lexer lexer)
    {
        if (lexer.AtIri)
            return lexer.ReadIri();
        if (lexer.AtLiteral)
            return lexer.ReadLiteral();

        Term term = lexer.IsA ? Rdf.Type
            : lexer.Kind == TokenKind.BlankNode ? new BlankNode(lexer.Value)
            : throw lexer.Unexpected("an IRI, a prefixed name, a number or text in quotes");
        lexer.Advance();
        return term;
    }

    // Quoted text and bracketed IRIs are matched first, so that nothing inside them counts as a bare IRI.
    [GeneratedRegex("""
        "(\\.|[^"\\])*"|'(\\.|[^'\\])*'|<[^>]*>|(?<![^\s^])(?<bare>([A-Za-z][\w+.-]*://|urn:|mailto:)\S+)
        """)]
    private static partial Regex QuotedOrBareIri();
}
