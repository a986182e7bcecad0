using System.CommandLine;
using System.Diagnostics;
using Idem.Cli.Arguments;
using Idem.Cli.Output;
using Idem.Engine.Formats.Input;
using Idem.Engine.Terms;

namespace Idem.Cli.Commands;

/// <summary>What the commands share: their inputs, the settings of the graph, and the load.</summary>
internal abstract class GraphCommand : Command
{
    private readonly Destination _stats = new("--stats", "Write the sizes, times and counters of the load as JSON.");
    private readonly Pairs _prefixes =
        new("--prefix", "NAME=IRI", "A prefix for queries, facts and output, beside rdf, rdfs, owl, xsd and onto.");
    private readonly Option<bool> _quiet = new("--quiet", "-q") { Description = "Show no progress and no warnings." };

    protected GraphCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        Arguments.Add(Input.Inputs);
        SetAction(async (given, cancellation) =>
        {
            // Bad usage is told before the load, not after it.
            _stats.Read(given);
            Prefixes(given);
            await RunAsync(given, cancellation);
        });
    }

    protected Terminal Terminal { get; }

    protected InputArguments Input { get; } = new();

    protected GraphArguments Graph { get; } = new();

    protected abstract Task RunAsync(ParseResult given, CancellationToken cancellation);

    /// <summary>Adds the command's own options, so that help shows them first, and then the common ones.</summary>
    protected void AddOptions(params Option[] own)
    {
        foreach (var option in (Option[])[.. own, _stats, .. Graph.All, .. Input.All, _prefixes, _quiet])
            Options.Add(option);
    }

    protected KnowledgeGraph CreateGraph(ParseResult given) => new(Graph.Apply(given, new KnowledgeGraphOptions()));

    /// <summary>Loads all inputs in one transaction, so that reasoning runs once.</summary>
    protected async Task<Load> LoadAsync(KnowledgeGraph graph, ParseResult given, CancellationToken cancellation)
    {
        string[] paths = Input.Paths(given);
        var options = Input.Options(given);
        long start = Stopwatch.GetTimestamp();
        using var bar = given.GetValue(_quiet) ? null : Terminal.StartProgressBar();
        await using var transaction = await graph.BeginTransactionAsync(cancellation);
        transaction.Progress = bar;
        await transaction.LoadAsync(Array.FindAll(paths, path => path != InputArguments.StandardInput), options, cancellation);
        if (paths.Contains(InputArguments.StandardInput))
        {
            options = options with { SourceName = "stdin", AllowsRules = true, BaseIri = options.BaseIri ?? Source.IriOf("stdin") };
            await transaction.LoadAsync(Terminal.Input, options, cancellation);
        }

        var result = await transaction.CommitAsync(cancellation);
        return new Load(graph.Snapshot(), result, Stopwatch.GetElapsedTime(start), startedEmpty: true, cancellation);
    }

    /// <summary>Tells what a load found amiss and what it cost.</summary>
    protected async Task ReportAsync(Load load, ParseResult given, CancellationToken cancellation)
    {
        if (!given.GetValue(_quiet))
            Summary.WriteWarnings(load, Terminal.Messages);
        Summary.WriteProfile(load, Terminal.Messages);
        if (_stats.Read(given) is { } path)
            await Destination.WriteAsync(path, Terminal, stream => StatsFile.WriteAsync(load, stream, cancellation));
    }

    /// <summary>The well-known prefixes, overridden by those that the inputs declare, overridden by those of <c>--prefix</c>.</summary>
    protected Dictionary<string, string> Prefixes(ParseResult given, Load? load = null)
    {
        Dictionary<string, string> prefixes = new()
        {
            ["rdf"] = Rdf.Namespace,
            ["rdfs"] = Rdfs.Namespace,
            ["owl"] = Owl.Namespace,
            ["xsd"] = Xsd.Namespace,
            ["onto"] = "http://www.ontotext.com/",
        };
        foreach (var (name, iri) in load?.Result.Prefixes ?? [])
            prefixes[name] = iri;
        foreach (var (name, iri) in _prefixes.Read(given))
            prefixes[name.TrimEnd(':')] = InputArguments.AbsoluteIri(iri, _prefixes.Name);
        return prefixes;
    }
}
