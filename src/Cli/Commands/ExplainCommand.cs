using System.CommandLine;
using Idem.Cli.Arguments;
using Idem.Cli.Output;

namespace Idem.Cli.Commands;

internal sealed class ExplainCommand : GraphCommand
{
    private readonly Option<string?> _fact = new("--fact")
    {
        HelpName = "'S P O'",
        Description = "Three terms in Turtle's syntax. The prefixes that the inputs declare are known.",
    };

    private readonly Number _violation = new("--violation", "N", "A violation instead of a fact, by its number in the summary.");
    private readonly Choice _format = new("--format", "The default is tree.", "tree", "json", "mermaid");
    private readonly Destination _output = new("--output", "Where the proof goes instead of standard output.", "-o");

    public ExplainCommand(Terminal terminal)
        : base("explain", "Show why a fact, an equality or a violation holds.", terminal) =>
        AddOptions(_fact, _violation, _format, _output);

    protected override async Task RunAsync(ParseResult given, CancellationToken cancellation)
    {
        await using var graph = CreateGraph(given);
        string? output = _output.Read(given);
        var format = (ProofFormat)(_format.Read(given) ?? 0);
        var (fact, violation) = (given.GetValue(_fact), _violation.ReadCount(given, Load.MostViolations));
        if ((fact is null) == (violation is null))
            throw new UsageException("Say what to explain with either --fact 'S P O' or --violation N.");

        var load = await LoadAsync(graph, given, cancellation);
        await ReportAsync(load, given, cancellation);
        var prefixes = Prefixes(given, load);
        var proof = violation is { } number
            ? load.Graph.Explain(ViolationAt(number, load), cancellation)
            : load.Graph.Explain(TermArguments.ReadFact(fact!, prefixes), cancellation);
        await Destination.WriteAsync(
            output, Terminal, stream => Terminal.WriteTextAsync(stream, proof.ToString(format, prefixes), cancellation));
    }

    private static Violation ViolationAt(int number, Load load) => load.Violations.Count switch
    {
        0 => throw new IdemException("The graph is consistent: there is no violation to explain."),
        var count when number > count => throw new IdemException($"There is no violation {number}: the last is number {count}."),
        _ => load.Violations[number - 1],
    };
}
