using System.Diagnostics;

namespace Idem.Cli.Tests;

/// <summary>The tool as a process. Every wait has a deadline, so that a hang fails its test, and no process outlives one.</summary>
public sealed class RunningTool(Process process) : IDisposable
{
    private readonly CancellationTokenSource _deadline = new(TimeSpan.FromMinutes(2));

    public StreamReader Output => process.StandardOutput;

    public CancellationToken Deadline => _deadline.Token;

    public async Task<string?> ReadMessageAsync() => await process.StandardError.ReadLineAsync(Deadline);

    /// <summary>Sends SIGTERM, which the tool treats as it does Ctrl+C. A test runner in the background passes on no SIGINT.</summary>
    public void Interrupt()
    {
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);
        kill.WaitForExit();
    }

    public async Task<Outcome> EndAsync(bool readOutput = true)
    {
        var output = readOutput ? Output.ReadToEndAsync(Deadline) : Task.FromResult("");
        string messages = await process.StandardError.ReadToEndAsync(Deadline);
        await process.WaitForExitAsync(Deadline);
        return new Outcome(process.ExitCode, await output, messages);
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        _deadline.Dispose();
    }
}

/// <summary>A fact about signals or pipes.</summary>
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs the signals and pipes of Unix." : null;
}
