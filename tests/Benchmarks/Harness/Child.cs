using System.Diagnostics;

namespace Idem.Benchmarks.Harness;

/// <summary>Runs another program and times it from its start to its exit.</summary>
internal static class Child
{
    public static bool IsOnPath(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Combine(folder, OperatingSystem.IsWindows() ? $"{program}.exe" : program)));

    /// <summary>Returns its standard output.</summary>
    public static async Task<string> RunAsync(string program, params string[] arguments) =>
        (await TimeAsync(program, arguments, output => output.ReadToEnd(), Timeout.InfiniteTimeSpan))!.Value.Output;

    /// <summary>Returns null if it had to be stopped at <paramref name="cap"/>.</summary>
    public static async Task<(double Seconds, T Output)?> TimeAsync<T>(
        string program, string[] arguments, Func<StreamReader, T> read, TimeSpan cap)
    {
        var clock = Stopwatch.StartNew();
        using var process =
            Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var output = Task.Run(() => read(process.StandardOutput));
        var errors = process.StandardError.ReadToEndAsync();
        bool finished = process.WaitForExit(cap);
        double seconds = clock.Elapsed.TotalSeconds;
        if (!finished)
            process.Kill(entireProcessTree: true);
        await Task.WhenAll(output, errors, process.WaitForExitAsync());

        return !finished ? null
            : process.ExitCode == 0 ? (seconds, await output)
            : throw new BenchmarkException(
                $"{program} {string.Join(' ', arguments)} ended with {process.ExitCode}:\n{await errors}{await output}");
    }
}
