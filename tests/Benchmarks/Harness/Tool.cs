using System.Text.Json;

namespace Idem.Benchmarks.Harness;

/// <summary>The <c>idem</c> command as users get it, compiled ahead of time. It is published once a run, unless one is given.</summary>
internal sealed class Tool(Cache cache, string? given)
{
    private string? _assembly = given;

    public async Task<ToolRun> MaterializeAsync(params string[] arguments)
    {
        string stats = cache.PathOf($"stats-{Environment.ProcessId}.json");
        string[] command = [await AssemblyAsync(), "materialize", .. arguments, "--stats", stats];
        double seconds = await Bench.SecondsAsync(() => Child.RunAsync("dotnet", command));
        var run = JsonSerializer.Deserialize<ToolRun>(await File.ReadAllTextAsync(stats), JsonSerializerOptions.Web)!;
        File.Delete(stats);
        return run with { Seconds = seconds };
    }

    /// <summary>How many solutions a graph pattern has.</summary>
    public async Task<long> CountAsync(string pattern, params string[] arguments)
    {
        string query = $"SELECT (COUNT(*) AS ?n) {{ {pattern} }}";
        string csv = await Child.RunAsync("dotnet", [await AssemblyAsync(), "query", .. arguments, "--format", "csv", "--sparql", query]);
        return long.Parse(csv.Split('\n')[1], System.Globalization.CultureInfo.InvariantCulture);
    }

    private async Task<string> AssemblyAsync()
    {
        if (_assembly is null)
        {
            string folder = Path.Combine(Checkout.Root, "artifacts", "tool");
            Console.Error.WriteLine($"Publishing the tool to {folder}");
            await Child.RunAsync(
                "dotnet", "publish", Path.Combine(Checkout.Root, "src", "Cli"),
                "--use-current-runtime", "--disable-build-servers", "--output", folder);
            _assembly = Path.Combine(folder, "idem.dll");
        }

        return _assembly;
    }
}

/// <summary>What <c>--stats</c> wrote, and the time of the whole process.</summary>
internal sealed record ToolRun(
    double Seconds,
    double LoadSeconds,
    double ReasonSeconds,
    long AssertedTriples,
    long StoredTriples,
    long ExpandedTriples,
    long StoreBytes,
    long PeakMemoryBytes);
