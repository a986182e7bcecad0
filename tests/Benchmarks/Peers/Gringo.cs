using Idem.Benchmarks.Workloads;

namespace Idem.Benchmarks.Peers;

/// <summary>
/// The grounder of clingo. With nothing shown, it writes one short line for each fact, between a header and a closing line.
/// </summary>
internal static class Gringo
{
    public static Task<DatalogPeer.Command> PrepareAsync(Workload workload) => Task.FromResult(
        new DatalogPeer.Command(
            "gringo", ["--warn=none", workload.FileOf("gringo.lp", writer => WriteInput(workload, writer))], CountFacts));

    private static long CountFacts(StreamReader output)
    {
        byte[] buffer = new byte[1 << 16];
        long lines = 0;
        while (output.BaseStream.Read(buffer) is > 0 and var read)
            lines += buffer.AsSpan(0, read).Count((byte)'\n');
        return lines - 2;
    }

    private static void WriteInput(Workload workload, TextWriter writer)
    {
        var program = new DatalogProgram(workload);
        writer.WriteLine("#show.");
        foreach (string rule in program.Rules())
            writer.WriteLine(rule);
        if (program.SameAs?.Name is { } same)
            writer.WriteLine($"{same}(Y, X) :- {same}(X, Y).\n{same}(X, Z) :- {same}(X, Y), {same}(Y, Z).");
        foreach (var triple in workload.Triples)
            writer.WriteLine(
                $"{program.RelationOf(triple).Name}({string.Join(',', DatalogProgram.Arguments(triple).Select(DatalogProgram.Quote))}).");
    }
}
