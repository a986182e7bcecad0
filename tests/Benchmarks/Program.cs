using System.CommandLine;
using System.Globalization;
using System.Runtime.InteropServices;
using Idem.Benchmarks.Harness;
using Idem.Benchmarks.Suites;

OrderedDictionary<string, Func<Bench, Task>> suites = new()
{
    ["memory"] = Memory.RunAsync,
    ["university"] = WholeProcess.UniversityAsync,
    ["linked"] = WholeProcess.LinkedAsync,
    ["hometown"] = WholeProcess.HometownAsync,
    ["owl"] = OwlRl.RunAsync,
    ["loading"] = Loading.RunAsync,
    ["threads"] = Growth.ThreadsAsync,
    ["shapes"] = Growth.ShapesAsync,
    ["many-rules"] = Growth.ManyRulesAsync,
    ["paper"] = Rewriting.PaperAsync,
    ["krieger"] = Rewriting.KriegerAsync,
    ["queries"] = Queries.RunAsync,
    ["linq"] = LinqQueries.RunAsync,
    ["updates"] = Updates.SingleAsync,
    ["deletions"] = Updates.WorstDeletionsAsync,
    ["endpoint"] = Endpoint.RunAsync,
    ["storage"] = Storage.RunAsync,
    ["tenfold"] = Growth.TenfoldAsync,
};

var names = new Argument<string[]>("suite")
{
    Description = "What to run. The default is everything.",
}.AcceptOnlyFromAmong([.. suites.Keys]);
var repetitions = new Option<int>("--repetitions", "-r") { Description = "The most runs behind a median.", DefaultValueFactory = _ => 7 };
var scale = new Option<double>("--scale")
{
    Description = "The size of the workloads. The targets are for 1.",
    DefaultValueFactory = _ => 1,
};
var cap = new Option<double>("--cap") { Description = "Seconds after which a peer is stopped.", DefaultValueFactory = _ => 60 };
var without = new Option<string[]>("--without") { Description = "A peer to leave out, or all of them." }
    .AcceptOnlyFromAmong("peers", "souffle", "gringo", "dotnetrdf", "efcore");
var folder =
    new Option<string?>("--cache") { Description = "Where data and compiled programs are kept. The default is artifacts/benchmarks." };
var tool = new Option<string?>("--tool") { Description = "An idem.dll to time. The default is to publish the one in the checkout." };
var chart = new Option<string?>("--chart") { Description = "Where the SVG chart goes. The default is performance.svg in the cache." };
var command = new RootCommand("Runs Idem beside its peers, checks that they agree, and prints the figures as Markdown.")
{
    names, repetitions, scale, cap, without, folder, tool, chart,
};
command.SetAction(RunAsync);

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
return await command.Parse(args).InvokeAsync(new() { ProcessTerminationTimeout = null });

async Task<int> RunAsync(ParseResult given)
{
    var cache = new Cache(given.GetValue(folder) ?? Path.Combine(Checkout.Root, "artifacts", "benchmarks"));
    var bench = new Bench(cache, new Tool(cache, given.GetValue(tool)))
    {
        Repetitions = given.GetValue(repetitions),
        Scale = given.GetValue(scale),
        Cap = TimeSpan.FromSeconds(given.GetValue(cap)),
        LeftOut = given.GetValue(without) ?? [],
    };
    Console.WriteLine(
        $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}, {Environment.ProcessorCount} processors.");
    Console.WriteLine($"Medians of up to {bench.Repetitions} runs, at scale {bench.Scale}.");

    List<string> failures = [];
    foreach (string name in given.GetValue(names) is { Length: > 0 } chosen ? chosen : [.. suites.Keys])
    {
        try
        {
            double seconds = await Bench.SecondsAsync(() => suites[name](bench));
            Console.Error.WriteLine($"The suite {name} took {Report.Time(seconds)}.");
        }
        catch (Exception failure)
        {
            // The other suites still run: their figures take long to get again.
            failures.Add(name);
            Console.Error.WriteLine($"The suite {name} failed. {(failure is BenchmarkException ? failure.Message : failure)}");
        }
    }

    bench.Report.PrintTargets();
    if (bench.Report.Comparisons.Count > 0)
        Chart.Write(given.GetValue(chart) ?? cache.PathOf("performance.svg"), bench.Report.Comparisons);
    Console.WriteLine(failures.Count == 0 ? "\nAll results that were compared agree." : $"\n**Failed: {string.Join(", ", failures)}.**");
    return failures.Count == 0 ? 0 : 1;
}
