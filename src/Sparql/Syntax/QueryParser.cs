using System.Collections.Immutable;
using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using Idem.Engine.Formats.Lexing;

namespace Idem.Sparql.Syntax;

/// <summary>Reads the four forms of query.</summary>
internal sealed class QueryParser(Request request)
{
    private static readonly string[] UpdateKeywords =
        ["INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "COPY", "MOVE"];

    private readonly Lexer _lexer = request.Lexer;
    private readonly SelectParser _select = new(request);

    public static ParsedQuery Parse(Request request)
    {
        request.ReadPrologue();
        var query = new QueryParser(request).ReadForm();
        request.Finish("the end of the query");
        return query;
    }

    private ParsedQuery ReadForm() =>
        _lexer.AcceptKeyword("SELECT") ? ReadSelect()
        : _lexer.AcceptKeyword("ASK") ? ReadAsk()
        : _lexer.AcceptKeyword("CONSTRUCT") ? ReadConstruct()
        : _lexer.AcceptKeyword("DESCRIBE") ? ReadDescribe()
        : UpdateKeywords.Any(_lexer.IsKeyword) ? throw _lexer.Error("This is an update, but a query was expected.")
        : throw _lexer.Unexpected("SELECT, ASK, CONSTRUCT or DESCRIBE");

    private ParsedQuery ReadSelect()
    {
        _select.ReadProjection();
        var dataset = ReadDataset();
        var pattern = _select.ReadModifiers(_select.ReadWhere());
        return Parsed(QueryForm.Select, pattern, _select.Columns, dataset);
    }

    private ParsedQuery ReadAsk()
    {
        var dataset = ReadDataset();
        return Parsed(QueryForm.Ask, _select.ReadModifiers(_select.ReadWhere()), [], dataset);
    }

    private ParsedQuery ReadConstruct()
    {
        var parser = new TemplateParser(request, "CONSTRUCT") { AllowsGraphs = false };
        bool isShortForm = _lexer.Kind != TokenKind.OpenBrace;
        var template = isShortForm ? [] : parser.Read();
        var dataset = ReadDataset();
        if (isShortForm)
            template = _lexer.AcceptKeyword("WHERE") ? parser.Read() : throw _lexer.Unexpected("'{' or WHERE");

        var columns = QuadTemplate.VariablesOf(template);
        var pattern = _select.ReadModifiers(isShortForm ? TemplateParser.ToPattern(template) : _select.ReadWhere());
        return Parsed(QueryForm.Construct, pattern, columns, dataset) with { Template = template };
    }

    private ParsedQuery ReadDescribe()
    {
        List<Operand> listed = [];
        if (!_lexer.Accept(TokenKind.Star))
        {
            do
                listed.Add(request.ReadVariableOrIri());
            while (_lexer.Kind == TokenKind.Variable || _lexer.AtIri);
        }

        var dataset = ReadDataset();
        bool hasWhere = _lexer.IsKeyword("WHERE") || _lexer.Kind == TokenKind.OpenBrace;
        var pattern = _select.ReadModifiers(hasWhere ? _select.ReadWhere() : new Join([]));
        var columns = listed.Count == 0 ? _select.Columns : [.. listed.OfType<Variable>().Distinct()];
        return Parsed(QueryForm.Describe, pattern, columns, dataset) with { Described = [.. listed.Where(item => item is not Variable)] };
    }

    private Dataset ReadDataset()
    {
        var written = request.ReadDataset("FROM");
        return request.GivenDataset() ?? written ?? new Dataset(request.Options.View);
    }

    private ParsedQuery Parsed(QueryForm form, Pattern pattern, ImmutableArray<Variable> columns, Dataset dataset) =>
        new(form, new Query(pattern, columns, dataset))
        {
            ParameterUses = request.ParameterUses,
            Prefixes = new Dictionary<string, string>(_lexer.Prologue.Prefixes),
        };
}
