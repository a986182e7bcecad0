using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Idem.Cli.Output;

/// <summary>The three standard streams. Messages are always escaped; results only where a person, not a program, reads them.</summary>
internal sealed class Terminal
{
    private const int BrokenPipe = 32;

    private readonly Stream? _screen;

    public Terminal(Stream input, Stream output, Stream error, bool outputIsScreen = false, bool errorIsScreen = false)
    {
        Input = input;
        Results = outputIsScreen ? new TerminalStream(output) : output;
        Text = Writer(new TerminalStream(output));
        Messages = TextWriter.Synchronized(Writer(new TerminalStream(error)));
        _screen = errorIsScreen ? error : null;
    }

    public Stream Input { get; }

    /// <summary>Standard output, for data.</summary>
    public Stream Results { get; }

    /// <summary>Standard output, for prose.</summary>
    public TextWriter Text { get; }

    /// <summary>Standard error.</summary>
    public TextWriter Messages { get; }

    public static Terminal OfThisProcess()
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
            Console.OutputEncoding = new UTF8Encoding(false);
        bool errorIsScreen = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new(Console.OpenStandardInput(), OpenOutput(), Console.OpenStandardError(), !Console.IsOutputRedirected, errorIsScreen);
    }

    public static bool IsClosedPipe(IOException error) => error.HResult == BrokenPipe;

    /// <summary>Writes a finished text, such as a plan, with one line end after it.</summary>
    public static async Task WriteTextAsync(Stream stream, string text, CancellationToken cancellation) =>
        await stream.WriteAsync(Encoding.UTF8.GetBytes($"{text.TrimEnd()}\n"), cancellation);

    /// <summary>Null unless standard error is a screen.</summary>
    public ProgressBar? StartProgressBar() => _screen is null ? null : new ProgressBar(_screen, TimeProvider.System);

    // The console's stream hides a closed pipe, so an answer of a billion rows would be written to the end. A file stream reports it,
    // but keeps a position of its own, and so must not be used on a file that the shell goes on writing.
    private static Stream OpenOutput()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var pipe = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!pipe.CanSeek)
                return pipe;
        }

        return Console.OpenStandardOutput();
    }

    private static StreamWriter Writer(Stream stream) => new(stream, new UTF8Encoding(false)) { AutoFlush = true, NewLine = "\n" };
}
