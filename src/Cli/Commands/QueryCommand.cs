using System.CommandLine;
using Idem.Cli.Arguments;
using Idem.Cli.Output;
using Idem.Engine.Formats;

namespace Idem.Cli.Commands;

internal sealed class QueryCommand : GraphCommand
{
    private readonly Option<string?> _text = new("--sparql") { HelpName = "TEXT", Description = "The query." };
    private readonly Option<string?> _file = new("--sparql-file")
    {
        HelpName = "FILE",
        Description = "A file with the query, or - for standard input.",
    };
    private readonly Choice _format =
        new("--format", "The default is what --output is named, or table or turtle.", [.. Formats.ResultWords, .. Formats.RdfWords]);
    private readonly Destination _output = new("--output", "Where the results go instead of standard output.", "-o");
    private readonly Choice _view = Choice.View();
    private readonly Pairs _terms = new("--param", "NAME=TERM", "Bind a variable to an IRI, a number or a literal in quotes.");
    private readonly Pairs _strings = new("--param-text", "NAME=TEXT", "Bind a variable to a string, taken as it is.");
    private readonly Number _timeout = new("--timeout", "SECONDS", "How long the query may run, after the load.");
    private readonly Option<bool> _plan = new("--plan") { Description = "Print the plan instead of the results." };

    public QueryCommand(Terminal terminal)
        : base("query", "Answer a SPARQL query over the inputs and all that they imply.", terminal) =>
        AddOptions(_text, _file, _format, _output, _view, _terms, _strings, _timeout, _plan);

    protected override async Task RunAsync(ParseResult given, CancellationToken cancellation)
    {
        await using var graph = CreateGraph(given);
        string? output = _output.Read(given);
        var options = QueryOptions(given);
        var parameters = Parameters(given, options.Prefixes!);
        string query = await ReadQueryAsync(given, cancellation);

        // A try on the empty graph finds a fault in the query, or a format that does not suit it, before the load and not after.
        var write = ChooseWriter(given, graph.Sparql(query, parameters, options, cancellation).Form, output, cancellation);

        await ReportAsync(await LoadAsync(graph, given, cancellation), given, cancellation);
        var results = graph.Sparql(query, parameters, options, cancellation);
        await Destination.WriteAsync(output, Terminal, stream => write(results, stream));
    }

    private SparqlOptions QueryOptions(ParseResult given) => new()
    {
        View = (GraphView)(_view.Read(given) ?? 0),
        Timeout = _timeout.ReadSeconds(given),
        Prefixes = Prefixes(given),
        BaseIri = Input.Options(given).BaseIri,
        SourceName = given.GetValue(_file) is InputArguments.StandardInput ? "stdin" : given.GetValue(_file),
    };

    private Dictionary<string, object?> Parameters(ParseResult given, IReadOnlyDictionary<string, string> prefixes)
    {
        Dictionary<string, object?> parameters = [];
        foreach (var (name, term) in _terms.Read(given))
            parameters[name.TrimStart('?', '$')] = TermArguments.ReadTerm(term, $"--param {name}", prefixes);
        foreach (var (name, text) in _strings.Read(given))
            parameters[name.TrimStart('?', '$')] = new Literal(text);
        return parameters;
    }

    private async Task<string> ReadQueryAsync(ParseResult given, CancellationToken cancellation) =>
        (given.GetValue(_text), given.GetValue(_file)) switch
        {
            ({ } text, null) => text,
            (null, InputArguments.StandardInput) => Input.Paths(given).Contains(InputArguments.StandardInput)
                ? throw new UsageException("Standard input can hold the data or the query, but not both.")
                : await TextInput.ReadAsync(Terminal.Input, "stdin", Input.Options(given).Encoding, cancellation),
            (null, { Length: > 0 } path) => TextInput.ReadFile(path, Input.Options(given).Encoding),
            _ => throw new UsageException("Give the query with either --sparql TEXT or --sparql-file FILE."),
        };

    private Func<SparqlResults, Stream, Task> ChooseWriter(
        ParseResult given, QueryForm form, string? output, CancellationToken cancellation)
    {
        string? word = _format.ReadWord(given);
        if (given.GetValue(_plan))
            return (results, stream) => Terminal.WriteTextAsync(stream, results.ToPlanString(), cancellation);

        if (form is QueryForm.Select or QueryForm.Ask)
        {
            var format = Formats.ForResults(word, output);
            return (results, stream) => results.WriteAsync(stream, format, cancellation);
        }

        var syntax = Formats.ForTriples(word, output);
        return (results, stream) => results.WriteAsync(stream, syntax, cancellation);
    }
}
