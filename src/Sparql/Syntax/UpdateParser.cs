using System.Collections.Immutable;
using Idem.Engine.Algebra;
using Idem.Engine.Formats.Lexing;

namespace Idem.Sparql.Syntax;

/// <summary>Reads SPARQL 1.1 Update.</summary>
internal sealed class UpdateParser(Request request)
{
    private readonly Lexer _lexer = request.Lexer;

    public static ImmutableArray<UpdateOperation> Parse(Request request)
    {
        var parser = new UpdateParser(request);
        var operations = ImmutableArray.CreateBuilder<UpdateOperation>();
        do
        {
            request.ReadPrologue();
            if (request.Lexer.Kind == TokenKind.End)
                break;

            request.StartOperation();
            string place = request.Describe(request.Lexer.Place);
            operations.Add(parser.ReadOperation() with { Place = place });
        }
        while (request.Lexer.Accept(TokenKind.Semicolon));
        request.Finish("';' or the end of the update");
        return operations.DrainToImmutable();
    }

    private UpdateOperation ReadOperation()
    {
        if (_lexer.AcceptKeyword("INSERT"))
            return _lexer.AcceptKeyword("DATA") ? ReadInsertData() : ReadModify(with: null, deletes: false);
        if (_lexer.AcceptKeyword("DELETE"))
        {
            return _lexer.AcceptKeyword("DATA") ? ReadDeleteData()
                : _lexer.AcceptKeyword("WHERE") ? ReadDeleteWhere()
                : ReadModify(with: null, deletes: true);
        }

        if (_lexer.AcceptKeyword("WITH"))
        {
            var with = _lexer.ReadIri();
            bool deletes = _lexer.AcceptKeyword("DELETE");
            return deletes || _lexer.AcceptKeyword("INSERT") ? ReadModify(with, deletes) : throw _lexer.Unexpected("DELETE or INSERT");
        }

        return ReadManagement();
    }

    private UpdateOperation ReadManagement()
    {
        Func<UpdateOperation> read = (_lexer.Kind == TokenKind.Word ? _lexer.Value.ToUpperInvariant() : "") switch
        {
            "LOAD" => () => new Load(_lexer.ReadIri(), _lexer.AcceptKeyword("INTO") ? ReadGraph() : null),
            "CREATE" => () => new Create(ReadGraph()),
            "CLEAR" or "DROP" => ReadClear,
            "ADD" => () => ReadTransfer(clearsTarget: false, clearsSource: false),
            "COPY" => () => ReadTransfer(clearsTarget: true, clearsSource: false),
            "MOVE" => () => ReadTransfer(clearsTarget: true, clearsSource: true),
            "SELECT" or "ASK" or "CONSTRUCT" or "DESCRIBE" => throw _lexer.Error("This is a query, but an update was expected."),
            _ => throw _lexer.Unexpected("INSERT, DELETE, WITH, LOAD, CLEAR, DROP, CREATE, ADD, COPY or MOVE"),
        };
        _lexer.Advance();
        bool isSilent = _lexer.AcceptKeyword("SILENT");
        return read() with { IsSilent = isSilent };
    }

    private InsertData ReadInsertData() => new(new TemplateParser(request, "INSERT DATA") { IsData = true }.Read());

    private DeleteData ReadDeleteData() =>
        new(new TemplateParser(request, "DELETE DATA") { IsData = true, AllowsBlankNodes = false }.Read());

    private Modify ReadDeleteWhere()
    {
        var quads = new TemplateParser(request, "DELETE WHERE") { AllowsBlankNodes = false }.Read();
        var dataset = request.GivenDataset() ?? new Dataset(request.Options.View);
        return new Modify(quads, [], new Query(TemplateParser.ToPattern(quads), QuadTemplate.VariablesOf(quads), dataset));
    }

    /// <summary>Reads what follows the first DELETE or INSERT.</summary>
    private Modify ReadModify(Iri? with, bool deletes)
    {
        var delete = deletes ? new TemplateParser(request, "DELETE") { AllowsBlankNodes = false }.Read(with) : [];
        var insert = !deletes || _lexer.AcceptKeyword("INSERT") ? new TemplateParser(request, "INSERT").Read(with) : [];
        var dataset = ReadDataset(with);
        if (!_lexer.AcceptKeyword("WHERE"))
            throw _lexer.Unexpected($"WHERE (or write {(deletes ? "DELETE" : "INSERT")} DATA, which needs none)");

        var pattern = GroupParser.Read(request, new Scope());
        return new Modify(delete, insert, new Query(pattern, QuadTemplate.VariablesOf(delete.Concat(insert)), dataset));
    }

    private Dataset ReadDataset(Iri? with)
    {
        var place = _lexer.Place;
        var written = request.ReadDataset("USING")
            ?? (with is null ? null : new Dataset(request.Options.View) { DefaultGraphs = [with], KeepsOtherGraphs = true });
        var given = request.GivenDataset();
        return written is not null && given is not null
            ? throw _lexer.Error(place, "The request names a dataset, so its operations cannot have USING or WITH as well.")
            : written ?? given ?? new Dataset(request.Options.View);
    }

    private UpdateOperation ReadClear() =>
        _lexer.AcceptKeyword("DEFAULT") ? new Clear(null)
        : _lexer.AcceptKeyword("NAMED") ? new ClearNamed(AndDefault: false)
        : _lexer.AcceptKeyword("ALL") ? new ClearNamed(AndDefault: true)
        : _lexer.IsKeyword("GRAPH") ? new Clear(ReadGraph())
        : throw _lexer.Unexpected("GRAPH, DEFAULT, NAMED or ALL");

    private Transfer ReadTransfer(bool clearsTarget, bool clearsSource)
    {
        var source = ReadGraphOrDefault();
        _lexer.ExpectKeyword("TO");
        return new Transfer(source, ReadGraphOrDefault(), clearsTarget, clearsSource);
    }

    private Iri? ReadGraphOrDefault() => _lexer.AcceptKeyword("DEFAULT") ? null : _lexer.AtIri ? _lexer.ReadIri() : ReadGraph();

    private Iri ReadGraph()
    {
        _lexer.ExpectKeyword("GRAPH");
        return _lexer.ReadIri();
    }
}
