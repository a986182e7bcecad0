using System.Diagnostics;
using System.Globalization;
using Idem.Storage.Tests.Fixtures;

namespace Idem.Storage.Tests;

public sealed class CrashTests
{
    [Fact]
    public async Task Fifty_kills_at_random_moments_lose_no_acknowledged_write_and_leave_none_half_done()
    {
        var kills = (await Task.WhenAll(KillRepeatedlyAsync(seed: 1), KillRepeatedlyAsync(seed: 2))).SelectMany(lane => lane).ToList();

        kills.Count.ShouldBe(50);
        kills.ShouldContain(output => output.LastOrDefault(IsAboutCheckpoint) == "Checkpointing", "no kill fell inside a checkpoint");
        kills.ShouldContain(output => output.Contains("Checkpointed"));
        kills.ShouldAllBe(output => !output.Contains("CheckpointFailed"));
    }

    [Fact]
    public async Task A_second_process_on_the_same_file_is_refused_until_the_first_has_gone()
    {
        using var file = new StoreFile();
        using var writer = Start(file);
        try
        {
            await ReadUntilAsync(writer, [], line => line == "1");

            (await Should.ThrowAsync<StorageException>(() => file.OpenAsync()))
                .Message.ShouldContain($"{file.Path} is in use by another process");
        }
        finally
        {
            writer.Kill();
            await writer.WaitForExitAsync();
        }

        await using var graph = await file.OpenAsync();
        graph.Snapshot().Version.ShouldBeGreaterThanOrEqualTo(1);
    }

    private static bool IsAboutCheckpoint(string line) => line.StartsWith("Checkpoint", StringComparison.Ordinal);

    private static bool IsVersion(string line) => char.IsAsciiDigit(line[0]);

    private static async Task<List<List<string>>> KillRepeatedlyAsync(int seed)
    {
        var random = new Random(seed);
        using var file = new StoreFile();
        List<List<string>> kills = [];
        for (int version = 0; kills.Count < 25;)
        {
            // Some kills fall while the store is created or opened, some just as a checkpoint starts, and the rest among writes.
            var output = await ((kills.Count % 5) switch
            {
                0 => KillAsync(file, line => line == "Opening", random.Next(200)),
                1 or 3 => KillAsync(file, line => line == "Checkpointing", random.Next(2)),
                _ => KillAsync(file, IsVersion, random.Next(60)),
            });
            kills.Add(output);
            int acknowledged = output.LastOrDefault(IsVersion) is { } last ? int.Parse(last, CultureInfo.InvariantCulture) : version;

            await using var graph = await file.OpenAsync();
            version = (int)graph.Snapshot().Version;
            version.ShouldBeInRange(acknowledged, acknowledged + 1);
            graph.Asserted().ShouldBe(Lines(EndlessWriter.StateAt(version)));
        }

        return kills;
    }

    private static async Task<List<string>> KillAsync(StoreFile file, Func<string, bool> cue, int millisecondsLater)
    {
        using var writer = Start(file);
        List<string> output = [];
        try
        {
            await ReadUntilAsync(writer, output, cue);
            await Task.Delay(millisecondsLater);
            writer.HasExited.ShouldBeFalse();
        }
        finally
        {
            // On Unix this is SIGKILL.
            writer.Kill();
            await writer.WaitForExitAsync();
        }

        output.AddRange((await writer.StandardOutput.ReadToEndAsync()).Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries));
        return output;
    }

    private static async Task ReadUntilAsync(Process writer, List<string> output, Func<string, bool> cue)
    {
        using var patience = new CancellationTokenSource(Patience);
        do
        {
            output.Add(await writer.StandardOutput.ReadLineAsync(patience.Token)
                ?? throw new InvalidOperationException(await writer.StandardError.ReadToEndAsync(patience.Token)));
        }
        while (!cue(output[^1]));
    }

    private static Process Start(StoreFile file) => Process.Start(
        new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [typeof(EndlessWriter).Assembly.Location, file.Path])
        {
            // A killed runtime would leave its diagnostic pipes behind, and does not live long enough to gain from profiling.
            Environment = { ["DOTNET_EnableDiagnostics"] = "0", ["DOTNET_TieredPGO"] = "0" },
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
}
