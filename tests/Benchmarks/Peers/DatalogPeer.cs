using Idem.Benchmarks.Harness;
using Idem.Benchmarks.Workloads;

namespace Idem.Benchmarks.Peers;

/// <summary>A Datalog engine that computes the closure of a workload as a process of its own.</summary>
internal sealed class DatalogPeer(string name, string program, Func<Workload, Task<DatalogPeer.Command>> prepare)
{
    public static DatalogPeer Souffle { get; } = new("Soufflé", "souffle", Peers.Souffle.PrepareAsync);

    public static DatalogPeer Gringo { get; } = new("gringo", "gringo", Peers.Gringo.PrepareAsync);

    public string Name => name;

    /// <summary>The median run, or null if the peer is left out or not installed. A run that was stopped has no count.</summary>
    public async Task<(double Seconds, long? Triples)?> MeasureAsync(Bench bench, Workload workload)
    {
        if (!bench.Includes(program) || !Child.IsOnPath(program))
            return null;

        var command = await prepare(workload);
        var run = await bench.MedianAsync(
            () => Child.TimeAsync(command.Program, command.Arguments, command.CountTriples, bench.Cap),
            run => run?.Seconds ?? double.PositiveInfinity);
        return (run?.Seconds ?? bench.Cap.TotalSeconds, run?.Output);
    }

    internal sealed record Command(string Program, string[] Arguments, Func<StreamReader, long> CountTriples);
}
