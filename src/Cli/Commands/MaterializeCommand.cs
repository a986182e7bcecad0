using System.CommandLine;
using Idem.Cli.Arguments;
using Idem.Cli.Output;

namespace Idem.Cli.Commands;

internal sealed class MaterializeCommand : GraphCommand
{
    private readonly Destination _output =
        new("--output", "Export the view to a file, gzipped if it ends in .gz, or with - to standard output.", "-o");
    private readonly Choice _format = new("--format", "The default is what --output is named, or turtle.", Formats.RdfWords);
    private readonly Choice _view = Choice.View();

    public MaterializeCommand(Terminal terminal)
        : base("materialize", "Reason over the inputs, print a summary, and export what follows.", terminal)
    {
        Aliases.Add("materialise");
        AddOptions(_output, _format, _view);
    }

    protected override async Task RunAsync(ParseResult given, CancellationToken cancellation)
    {
        await using var graph = CreateGraph(given);
        string? output = _output.Read(given);
        var export = new RdfExportOptions
        {
            Format = Formats.ForTriples(_format.ReadWord(given), output),
            View = (GraphView)(_view.Read(given) ?? 0),
        };
        if (output is null && (_format.Read(given) ?? _view.Read(given)) is not null)
            throw new UsageException(
                "--format and --view choose what --output exports. Add --output FILE, or --output - for standard output.");

        var load = await LoadAsync(graph, given, cancellation);
        await ReportAsync(load, given, cancellation);
        Summary.Write(load, output == Destination.StandardOutput ? Terminal.Messages : Terminal.Text);
        export = export with { Prefixes = Prefixes(given, load) };
        if (output is not null)
            await Destination.WriteAsync(output, Terminal, stream => graph.ExportAsync(stream, export, cancellation));
    }
}
