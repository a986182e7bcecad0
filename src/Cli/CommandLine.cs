using System.CommandLine;
using System.CommandLine.Parsing;
using Idem.Cli.Arguments;
using Idem.Cli.Commands;
using Idem.Cli.Output;

namespace Idem.Cli;

/// <summary>Parses the arguments, runs the command that they name, and turns each way of ending into an exit code.</summary>
internal static class CommandLine
{
    public const int Done = 0;
    public const int BadInput = 1;
    public const int BadUsage = 2;
    public const int Interrupted = 130;

    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var root = new RootCommand("Reasons over RDF with OWL 2 RL and rules, and answers as if every owl:sameAs copy were there.")
        {
            new QueryCommand(terminal), new MaterializeCommand(terminal), new ExplainCommand(terminal), new ServeCommand(terminal),
        };

        // An argument that starts with @ is text, not the name of a file of further arguments.
        var given = root.Parse(arguments is [] ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var command = given.CommandResult.Command;
        try
        {
            if (given.Errors.Count > 0)
                throw new UsageException(string.Join('\n', given.Errors.Select(Describe)));

            var configuration = new InvocationConfiguration
            {
                Output = terminal.Text,
                Error = terminal.Messages,
                EnableDefaultExceptionHandler = false,
            };
            if (command is ServeCommand)
                configuration.ProcessTerminationTimeout = null; // The web host handles Ctrl+C, and lets requests finish.
            return await given.InvokeAsync(configuration, cancellation);
        }
        catch (UsageException error)
        {
            return Fail(BadUsage, $"{error.Message}\nSee 'idem {(command == root ? "" : $"{command.Name} ")}--help'.");
        }
        catch (OperationCanceledException)
        {
            return Fail(Interrupted, "Stopped.");
        }
        catch (IOException error) when (Terminal.IsClosedPipe(error))
        {
            // Whoever read the output, such as head, has all that it wants.
            return Done;
        }
        catch (Exception error)
            when (error is IdemException or IOException or UnauthorizedAccessException or TimeoutException or OverflowException)
        {
            return Fail(BadInput, error.Message);
        }
        catch (OutOfMemoryException)
        {
            return Fail(BadInput, "There is not enough memory for this graph.");
        }

        int Fail(int code, string message)
        {
            terminal.Messages.WriteLine($"idem: {message}");
            return code;
        }
    }

    private static string Describe(ParseError error) =>
        error.SymbolResult is ArgumentResult { Parent: CommandResult }
            ? "Give at least one INPUT: a file, a folder, or - for standard input."
            : error.Message;
}
