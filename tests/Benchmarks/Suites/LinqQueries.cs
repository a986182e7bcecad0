using Idem.Benchmarks.Harness;
using Idem.Benchmarks.Peers;
using Idem.Benchmarks.Workloads;
using Idem.Linq;
using Microsoft.Data.Sqlite;
using static Idem.Benchmarks.Harness.Report;
using EfCore = Microsoft.EntityFrameworkCore.EntityFrameworkQueryableExtensions;
using Relational = Microsoft.EntityFrameworkCore.RelationalQueryableExtensions;

namespace Idem.Benchmarks.Suites;

/// <summary>The same LINQ on Idem and on EF Core. Each call builds its query anew with another parameter, as a web request would.</summary>
internal static class LinqQueries
{
    private const int CallsCompared = 20;

    public static async Task RunAsync(Bench bench)
    {
        var people = Person.Generate(Math.Max(5_000, bench.Scaled(100_000)));
        await using var graph = new KnowledgeGraph();
        await graph.AddAsync(people.SelectMany(person => person.ToTriples()));
        var idem = new Source(graph.Query<Person>, graph.Find<Person>, query => query.Include(person => person.Knows));

        await using var connection = new SqliteConnection("Data Source=:memory:");
        await connection.OpenAsync();
        await using var context = new PeopleContext(connection);

        // As one joined query, EF Core's page takes seconds. Split in two, it uses the indexes.
        var efCore = bench.Includes("efcore")
            ? new Source(
                () => context.People,
                id => context.People.Find(id),
                query => Relational.AsSplitQuery(EfCore.Include(query, person => person.Knows)))
            : null;
        if (efCore is not null)
            context.Fill(people);

        (string Name, Func<Source, Person, IEnumerable<string>> Run)[] queries =
        [
            ("Lookup by id, with Find", Find), ("Lookup by id, with First", LookUp),
            ("Filtered page with Include", Page), ("Grouped count", CountByCity),
        ];
        List<string[]> rows = [];
        foreach (var (name, run) in queries)
        {
            double seconds = Time(idem);
            if (efCore is null)
            {
                rows.Add([name, Report.Time(seconds), "", ""]);
                continue;
            }

            if (!people.Take(CallsCompared).All(person => run(idem, person).SequenceEqual(run(efCore, person)) && run(idem, person).Any()))
                throw new BenchmarkException($"{name}: Idem and EF Core disagree, or found nothing.");
            var comparison = new Comparison($"LINQ: {name}", "EF Core", seconds, Time(efCore));
            rows.Add([name, Report.Time(seconds), comparison.PeerTimeText, comparison.RatioText]);
            bench.Report.Compare(comparison, target: 2);

            double Time(Source source)
            {
                int call = 0;
                return bench.Warm(() => run(source, people[call++ % people.Length]));
            }
        }

        Table($"LINQ over {Count(people.Length)} people, warm", ["Query", "Idem", "EF Core", "Idem's speed"], rows);
    }

    // Each query runs at once. Describing its results is lazy, so it is no part of the time.
    private static IEnumerable<string> Find(Source source, Person example) => new[] { source.Find(example.Id)! }.Select(Describe);

    private static IEnumerable<string> LookUp(Source source, Person example)
    {
        string id = example.Id;
        return new[] { source.People().First(person => person.Id == id) }.Select(Describe);
    }

    private static IEnumerable<string> Page(Source source, Person example)
    {
        int age = example.Age;
        var page = source.IncludeKnows(source.People()).Where(person => person.Age == age).OrderBy(person => person.Name).Skip(20).Take(20);
        return page.ToList().Select(person => $"{Describe(person)} knows {string.Join(", ", person.Knows.Select(Describe).Order())}");
    }

    private static IEnumerable<string> CountByCity(Source source, Person example)
    {
        var counts = source.People().GroupBy(person => person.City).Select(group => new { group.Key, Count = group.Count() });
        return counts.ToList().Select(count => $"{count}").Order();
    }

    private static string Describe(Person person) => $"{person.Id} {person.Name} {person.Age} {person.City}";

    private sealed record Source(
        Func<IQueryable<Person>> People, Func<string, Person?> Find, Func<IQueryable<Person>, IQueryable<Person>> IncludeKnows);
}
