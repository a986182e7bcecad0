using System.Globalization;
using Idem.Benchmarks.Harness;
using Idem.Benchmarks.Workloads;

namespace Idem.Benchmarks.Peers;

/// <summary>
/// Soufflé, compiled to an optimised parallel program beforehand. It reads ready-split columns, keeps <c>owl:sameAs</c> in an
/// <c>eqrel</c>, and writes only the sizes of its relations.
/// </summary>
internal static class Souffle
{
    public static async Task<DatalogPeer.Command> PrepareAsync(Workload workload)
    {
        string folder = Cache.Ensure(workload.PathOf("souffle"), draft => WriteInput(workload, Directory.CreateDirectory(draft).FullName));
        string program = Path.Combine(folder, "program");
        if (!File.Exists(program))
        {
            Console.Error.WriteLine($"Compiling {program}");
            await Child.RunAsync("souffle", "--no-warn", "--jobs=auto", $"--dl-program={program}", $"{program}.dl");
        }

        return new(program, [$"--facts={folder}", $"--jobs={Environment.ProcessorCount}"], SumSizes);
    }

    private static long SumSizes(StreamReader output) =>
        output.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Sum(line => long.Parse(line.Split('\t')[1], CultureInfo.InvariantCulture));

    private static void WriteInput(Workload workload, string folder)
    {
        var program = new DatalogProgram(workload);
        File.WriteAllLines(Path.Combine(folder, "program.dl"), program.Relations.Select(Declare).Concat(program.Rules()));

        var files = program.Relations.Where(relation => relation.HasFacts)
            .ToDictionary(relation => relation.Name, relation => Workload.CreateText(Path.Combine(folder, $"{relation.Name}.facts")));
        foreach (var triple in workload.Triples)
            files[program.RelationOf(triple).Name].WriteLine(string.Join('\t', DatalogProgram.Arguments(triple)));
        foreach (var file in files.Values)
            file.Dispose();

        string Declare(Relation relation) => $"""
            .decl {relation.Name}(s: symbol{(relation.IsClass ? "" : ", o: symbol")}){(relation == program.SameAs ? " eqrel" : "")}
            {(relation.HasFacts ? $".input {relation.Name}" : "")}
            .printsize {relation.Name}
            """;
    }
}
