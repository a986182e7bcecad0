using System.Diagnostics;
using System.Globalization;
using Idem.Benchmarks.Harness;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using static Idem.Benchmarks.Harness.Report;

namespace Idem.Benchmarks.Suites;

/// <summary>
/// Readers and a writer against an endpoint on loopback. A group has three cliques, of which the first is linked to one of the others.
/// Each write moves that link in the next group, and so splits and merges. The version of an answer thus fixes every row of it.
/// </summary>
internal sealed class Endpoint(HttpClient client, long firstVersion)
{
    private const int Readers = 32;
    private const int Groups = 1_000;
    private const int BusyGroups = 16;
    private const int NamesPerClique = 2;
    private const int Rounds = 8;
    private const string Prefixes = "PREFIX : <urn:load:> PREFIX owl: <http://www.w3.org/2002/07/owl#> ";

    private long _writes;

    public static async Task RunAsync(Bench bench)
    {
        await using var app = await StartAsync();
        var loaded = await app.Services.GetRequiredService<IKnowledgeGraph>().LoadTextAsync(Data());
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) };
        client.DefaultRequestHeaders.Add("Accept", "text/csv, application/json;q=0.5");
        var load = new Endpoint(client, loaded.Version);

        var round = TimeSpan.FromSeconds(2 * Math.Clamp(bench.Scale, 0.1, 10));
        await load.RunRoundAsync(2 * round, new Latencies(), new Latencies());

        // Memory is measured between rounds, so that the collections that it takes do not count as latency.
        var (reads, writes) = (new Latencies(), new Latencies());
        List<long> live = [];
        double seconds = 0;
        while (live.Count < Rounds)
        {
            seconds += await Bench.SecondsAsync(() => load.RunRoundAsync(round, reads, writes));
            live.Add(GC.GetTotalMemory(forceFullCollection: true));
        }

        await app.StopAsync();
        Table(
            $"The endpoint: {Readers} readers and a writer for {Time(seconds)}, in the server's process, with no error and no torn read",
            ["Request", "Answered", "Per second", "Median", "99th percentile"],
            [reads.Row("Query", seconds), writes.Row("Split and merge", seconds)]);
        Console.WriteLine($"\nLive memory after each round: {string.Join(", ", live.Select(Megabytes))}.");

        // Deleted rows are reclaimed in batches, so level memory is a saw whose peaks do not rise.
        double growth = (double)live[(Rounds / 2)..].Max() / live[..(Rounds / 2)].Max();
        bench.Report.AtMost("Endpoint under load: peak memory of the second half, over the first", growth, 1.25);
    }

    private static async Task<WebApplication> StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore().AddKnowledgeGraph();
        var app = builder.Build();
        app.MapSparql("/sparql", endpoint => endpoint.AllowUpdates = true);
        await app.StartAsync();
        return app;
    }

    private static string Data() => Prefixes + string.Concat(
        from number in Enumerable.Range(0, Groups)
        from clique in "abc"
        from name in Names(number, clique)
        select $":{name} :tag '{name}' ; owl:sameAs :{clique}{number}-0 . {Link(number, moves: 0)} .\n");

    private static IEnumerable<string> Names(int group, char clique) =>
        Enumerable.Range(0, NamesPerClique).Select(member => $"{clique}{group}-{member}");

    private static char Partner(long moves) => moves % 2 == 0 ? 'b' : 'c';

    private static string Link(int group, long moves) => $":a{group}-0 owl:sameAs :{Partner(moves)}{group}-0";

    private static long VersionOf(HttpResponseMessage response) =>
        long.Parse(response.Headers.GetValues("Idem-Version").Single(), CultureInfo.InvariantCulture);

    private Task RunRoundAsync(TimeSpan duration, Latencies reads, Latencies writes)
    {
        var clock = Stopwatch.StartNew();
        var readers = Enumerable.Range(0, Readers).Select(reader => RepeatAsync(() => ReadAsync(reader % BusyGroups, reads)));
        return Task.WhenAll(readers.Append(RepeatAsync(() => WriteAsync(writes))));

        async Task RepeatAsync(Func<Task> request)
        {
            while (clock.Elapsed < duration)
                await request();
        }
    }

    private async Task ReadAsync(int group, Latencies latencies)
    {
        long acknowledged = firstVersion + Volatile.Read(ref _writes);
        string query = $"SELECT ?name ?tag {{ :a{group}-1 owl:sameAs ?name . ?name :tag ?tag }}";
        var (version, csv) = await SendAsync("query", query, latencies);
        if (version < acknowledged)
            throw new BenchmarkException($"A read saw version {version} after version {acknowledged} was acknowledged.");

        long moves = (version - firstVersion + BusyGroups - 1 - group) / BusyGroups;
        string[] names = [.. Names(group, 'a'), .. Names(group, Partner(moves))];
        var expected = from name in names from tag in names select $"urn:load:{name},{tag}";
        var rows = csv.Split("\r\n", StringSplitOptions.RemoveEmptyEntries).Skip(1);
        if (!rows.Order(StringComparer.Ordinal).SequenceEqual(expected))
            throw new BenchmarkException($"A torn read: at version {version} the names are {string.Join(", ", names)}, not:\n{csv}");
    }

    private async Task WriteAsync(Latencies latencies)
    {
        var (moves, group) = (_writes / BusyGroups, (int)(_writes % BusyGroups));
        string update = $"DELETE DATA {{ {Link(group, moves)} }} ; INSERT DATA {{ {Link(group, moves + 1)} }}";
        var (version, _) = await SendAsync("update", update, latencies);
        Bench.Agree("The version of a write", version, "the count of writes", firstVersion + Interlocked.Increment(ref _writes));
    }

    private async Task<(long Version, string Body)> SendAsync(string operation, string text, Latencies latencies)
    {
        long start = Stopwatch.GetTimestamp();
        using var content = new StringContent(Prefixes + text, null, $"application/sparql-{operation}");
        using var response = await client.PostAsync("/sparql", content);
        string body = await response.Content.ReadAsStringAsync();
        latencies.Add(Stopwatch.GetElapsedTime(start));
        return response.IsSuccessStatusCode
            ? (VersionOf(response), body)
            : throw new BenchmarkException($"The {operation} {text} got the status {(int)response.StatusCode}: {body}");
    }

    /// <summary>A histogram whose buckets are 1% wide. A list of samples would grow, and pass for a leak.</summary>
    private sealed class Latencies
    {
        private const double Step = 1.01;

        private readonly long[] _counts = new long[2_000];

        public void Add(TimeSpan latency) =>
            Interlocked.Increment(ref _counts[(int)Math.Clamp(Math.Log(latency.TotalMicroseconds, Step), 0, _counts.Length - 1)]);

        public string[] Row(string name, double seconds) =>
            [name, Count(_counts.Sum()), Round(_counts.Sum() / seconds), Time(Percentile(0.5)), Time(Percentile(0.99))];

        private double Percentile(double share)
        {
            double left = share * _counts.Sum();
            return Math.Pow(Step, Array.FindIndex(_counts, count => (left -= count) <= 0) + 1) / 1e6;
        }
    }
}
