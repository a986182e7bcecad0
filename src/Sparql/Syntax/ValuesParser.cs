using System.Collections.Immutable;
using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using Idem.Engine.Formats.Lexing;

namespace Idem.Sparql.Syntax;

/// <summary>Reads what follows VALUES. Beyond the standard, a parameter may stand for all the values of one variable.</summary>
internal static class ValuesParser
{
    public static Pattern Read(Request request, Scope scope)
    {
        var lexer = request.Lexer;
        bool hasBrackets = lexer.Accept(TokenKind.OpenParen);
        var columns = hasBrackets ? ReadColumns(request) : [request.ReadTarget()];
        scope.AddAll(columns);
        lexer.Expect(TokenKind.OpenBrace, "'{' after the variables of VALUES");
        if (!hasBrackets && request.AtParameter && request.ReadVariable(ParameterUse.List) is Parameter list)
        {
            lexer.Expect(TokenKind.CloseBrace, "'}', since a parameter stands alone in VALUES");
            return new ListParameter(columns[0], list.Index);
        }

        var rows = ImmutableArray.CreateBuilder<ImmutableArray<Term?>>();
        while (!lexer.Accept(TokenKind.CloseBrace))
            rows.Add(hasBrackets ? ReadRow(lexer, columns.Length) : [ReadValue(lexer)]);
        return new Values(columns, rows.DrainToImmutable());
    }

    private static ImmutableArray<Variable> ReadColumns(Request request)
    {
        var columns = new Scope();
        while (!request.Lexer.Accept(TokenKind.CloseParen))
        {
            var place = request.Lexer.Place;
            if (request.ReadTarget() is var variable && !columns.Add(variable))
                throw request.Lexer.Error(place, $"VALUES lists {variable} twice.");
        }

        return columns.Variables;
    }

    private static ImmutableArray<Term?> ReadRow(Lexer lexer, int width)
    {
        var place = lexer.Place;
        var row = ImmutableArray.CreateBuilder<Term?>(width);
        lexer.Expect(TokenKind.OpenParen, "'(' or '}'");
        while (!lexer.Accept(TokenKind.CloseParen))
            row.Add(ReadValue(lexer));
        return row.Count == width
            ? row.DrainToImmutable()
            : throw lexer.Error(place, $"This row of VALUES needs a value or UNDEF for each variable: {width}, not {row.Count}.");
    }

    private static Term? ReadValue(Lexer lexer) =>
        lexer.AtIri ? lexer.ReadIri()
        : lexer.AtLiteral ? lexer.ReadLiteral()
        : lexer.AcceptKeyword("UNDEF") ? null
        : throw lexer.Unexpected("an IRI, a literal or UNDEF");
}
