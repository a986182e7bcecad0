using Idem.Benchmarks.Harness;
using Idem.Benchmarks.Workloads;

var cache = new Cache(args[0]);
Workload[] workloads =
[
    University.Create(cache, 20), University.Create(cache, 1), Linked.Create(cache, 100_000), Linked.Create(cache, 10_000), Hometown.Create(cache, 300),
    Shapes.Chain(cache, 3_000), Shapes.SharedKey(cache, 100_000), Shapes.DescendingClique(cache, 100_000),
    Shapes.TournamentClique(cache, 100_000), Shapes.CascadingClique(cache, 100_000), ManyRules.Create(cache, 100_000),
];
foreach (var workload in workloads)
    Console.WriteLine($"{workload.DataFile} {workload.RulesFile} {workload.AxiomsFile} {workload.ExpectedTriples}");
