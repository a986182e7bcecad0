using Idem.Benchmarks.Harness;
using Idem.Benchmarks.Workloads;

namespace Idem.Benchmarks.Peers;

/// <summary>A Datalog engine that computes the closure of a workload as a process of its own.</summary>
internal sealed class DatalogPeer(string name, string program, Func<Workload, Task<DatalogPeer.Command>> prepare)
{
    public static DatalogPeer Souffle { get; } = new("Soufflé", "souffle", Peers.Souffle.PrepareAsync);

    public static DatalogPeer Gringo { get; } = new("gringo", "gringo", Peers.Gringo.PrepareAsync);

    public string Name => name;

    /// <summary>A way to time one run, or null if the peer is left out or not installed. A run that was stopped has no count.</summary>
    public async Task<Func<Task<(double Seconds, long? Triples)>>?> PrepareAsync(Bench bench, Workload workload)
    {
        if (!bench.Includes(program) || !Child.IsOnPath(program))
            return null;

        var command = await prepare(workload);
        return async () => await Child.TimeAsync(
            command.Program, command.Arguments, command.CountTriples, bench.Cap) is var (seconds, count)
            ? (seconds, count)
            : (bench.Cap.TotalSeconds, null);
    }

    internal sealed record Command(string Program, string[] Arguments, Func<StreamReader, long> CountTriples);
}
