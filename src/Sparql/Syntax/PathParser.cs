using Idem.Engine.Algebra;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Sparql.Syntax;

/// <summary>Reads property paths.</summary>
internal static class PathParser
{
    public static bool AtPath(Lexer lexer) =>
        lexer.AtIri || lexer.IsA || lexer.Kind is TokenKind.Caret or TokenKind.Bang or TokenKind.OpenParen;

    public static PropertyPath ReadPath(Lexer lexer)
    {
        List<PropertyPath> choices = [];
        do
        {
            List<PropertyPath> steps = [];
            do
                steps.Add(lexer.Accept(TokenKind.Caret) ? new InversePath(ReadStep(lexer)) : ReadStep(lexer));
            while (lexer.Accept(TokenKind.Slash));
            choices.Add(steps is [var only] ? only : new SequencePath([.. steps]));
        }
        while (lexer.Accept(TokenKind.Pipe));
        return choices.Count == 1 ? choices[0] : new AlternativePath([.. choices]);
    }

    public static Iri ReadProperty(Lexer lexer) =>
        lexer.IsA && lexer.Accept(TokenKind.Word) ? Rdf.Type : lexer.AtIri ? lexer.ReadIri() : throw lexer.Unexpected("a property");

    private static PropertyPath ReadStep(Lexer lexer)
    {
        var path = lexer.Kind == TokenKind.OpenParen ? ReadBracketed(lexer)
            : lexer.Accept(TokenKind.Bang) ? ReadNegatedSet(lexer)
            : new LinkPath(ReadProperty(lexer));
        return lexer.Accept(TokenKind.Question) ? new RepeatedPath(path, AllowsZero: true, AllowsMany: false)
            : lexer.Accept(TokenKind.Star) ? new RepeatedPath(path, AllowsZero: true, AllowsMany: true)
            : lexer.Accept(TokenKind.Plus) ? new RepeatedPath(path, AllowsZero: false, AllowsMany: true)
            : path;
    }

    private static PropertyPath ReadBracketed(Lexer lexer)
    {
        using var nesting = lexer.Nest();
        lexer.Advance();
        var path = ReadPath(lexer);
        lexer.Expect(TokenKind.CloseParen, "')' after the path");
        return path;
    }

    private static PropertyPath ReadNegatedSet(Lexer lexer)
    {
        List<Iri> forward = [], backward = [];
        if (!lexer.Accept(TokenKind.OpenParen))
        {
            ReadMember();
        }
        else if (!lexer.Accept(TokenKind.CloseParen))
        {
            do
                ReadMember();
            while (lexer.Accept(TokenKind.Pipe));
            lexer.Expect(TokenKind.CloseParen, "'|' or ')'");
        }

        var ahead = new NegatedPath([.. forward]);
        var back = new InversePath(new NegatedPath([.. backward]));
        return backward.Count == 0 ? ahead : forward.Count == 0 ? back : new AlternativePath([ahead, back]);

        void ReadMember() => (lexer.Accept(TokenKind.Caret) ? backward : forward).Add(ReadProperty(lexer));
    }
}
