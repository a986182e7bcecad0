using System.IO.Compression;
using System.Text;
using Idem.Hosting.Tests.Fixtures;
using Idem.Storage.Sqlite;
using Microsoft.Data.Sqlite;

namespace Idem.Hosting.Tests;

public sealed class LimitTests
{
    private const string QueryLeft = "idem.request.duration idem.graph=default idem.operation=query idem.status=499";

    // A million million solutions.
    private static readonly string Endless =
        string.Concat("abcdef".Select(name => $"VALUES ?{name} {{ {string.Join(' ', Enumerable.Range(1, 100))} }} "));

    private static readonly string Fruitless = $"{Endless} FILTER(?a + ?b + ?c + ?d + ?e + ?f < 0)";

    [Fact]
    public async Task A_query_or_an_update_past_the_time_limit_is_stopped_and_changes_nothing()
    {
        await using var server = await Server.StartAsync(endpoint => endpoint.Timeout = TimeSpan.FromMilliseconds(200));

        (await server.QueryAsync($"ASK {{ {Fruitless} }}")).ShouldHave(503, "time limit of 0.2 s");
        (await server.UpdateAsync($"CLEAR ALL ; INSERT {{ :s :p ?a }} WHERE {{ {Fruitless} }}")).ShouldHave(503, "time limit");
        (await server.QueryAsync("ASK {}", "Idem-Min-Version: 99")).ShouldHave(503, "time limit");

        server.Holds(":b :name 'Ann'").ShouldBeTrue();
    }

    [Fact]
    public async Task Results_stream_and_stop_when_the_client_leaves()
    {
        await using var server = await Server.StartAsync(endpoint => endpoint.Timeout = Timeout.InfiniteTimeSpan);
        using var measurements = new Measurements(server.App.Services);

        await using (var results = await server.Client.GetStreamAsync(Server.QueryAddress($"SELECT * {{ {Endless} }}")))
            await results.ReadExactlyAsync(new byte[100_000]);

        (await measurements.ValueOfAsync(QueryLeft)).ShouldBeGreaterThan(0);
    }

    [Fact]
    public async Task A_query_that_has_sent_nothing_yet_stops_when_the_client_leaves()
    {
        using var leave = new CancellationTokenSource();
        await using var server = await Server.StartAsync(
            endpoint => endpoint.Timeout = Timeout.InfiniteTimeSpan,
            graph => graph.AddFunction("http://example.org/leave", terms =>
            {
                leave.Cancel();
                return terms[0];
            }));
        using var measurements = new Measurements(server.App.Services);

        string address = Server.QueryAddress($"ASK {{ {Endless} FILTER(:leave(?a + ?b + ?c + ?d + ?e + ?f) < 0) }}");
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => server.Client.GetAsync(address, leave.Token));

        (await measurements.ValueOfAsync(QueryLeft)).ShouldBeGreaterThan(0);
    }

    [Fact]
    public async Task Results_that_fail_halfway_are_cut_off_so_that_nobody_takes_them_for_whole()
    {
        await using var server = await Server.StartAsync(endpoint => endpoint.Timeout = TimeSpan.FromSeconds(1));
        await server.QueryAsync($"SELECT * {{ {Endless} }} LIMIT 1", "Accept: text/csv");

        await Should.ThrowAsync<HttpRequestException>(() => server.QueryAsync($"SELECT * {{ {Endless} }}", "Accept: text/csv"));
    }

    [Fact]
    public async Task A_body_past_the_size_limit_is_refused_however_it_is_sent()
    {
        await using var server = await Server.StartAsync(endpoint => endpoint.MaxRequestBytes = 1_000);
        byte[] fits = Padded(1_000);
        byte[] tooLong = Padded(1_001);
        var files = new MultipartFormDataContent { { Turtle(Gzip(fits)), "a", "a.ttl.gz" }, { Turtle(Gzip(fits)), "b", "b.ttl.gz" } };

        (await PostAsync(Turtle(tooLong))).ShouldHave(413, "MaxRequestBytes, which is 1000 bytes");
        (await PostAsync(Turtle(tooLong), "Transfer-Encoding: chunked")).ShouldHave(413);
        (await PostAsync(Turtle(Gzip(tooLong)))).ShouldHave(413);
        (await PostAsync(Turtle(Gzip(Gzip(tooLong))))).ShouldHave(415);
        (await PostAsync(Turtle(Gzip(fits)[..^9]))).ShouldHave(400);
        (await PostAsync(files)).ShouldHave(413);
        (await server.UpdateAsync("CLEAR ALL" + new string(' ', 1_000))).ShouldHave(413);
        server.Graph.Snapshot().Version.ShouldBe(1);
        (await PostAsync(Turtle(fits))).ShouldHave(200);
        (await PostAsync(Turtle(Gzip(fits)))).ShouldHave(200);

        Task<Reply> PostAsync(HttpContent body, params string[] headers) => server.SendAsync("POST", "/sparql?default", body, headers);

        static HttpContent Turtle(byte[] bytes) => Server.Body(bytes, "text/turtle");

        static byte[] Padded(int length) => Encoding.UTF8.GetBytes("<urn:s> <urn:p> 1 .".PadRight(length));
    }

    [Fact]
    public async Task The_size_limit_may_be_above_the_servers_own_but_parameters_are_counted()
    {
        await using var server = await Server.StartAsync();

        (await server.UpdateAsync("CLEAR ALL" + new string(' ', 31_000_000))).ShouldHave(200);
        (await server.SendAsync("POST", "/sparql", Server.Body(new string('&', 10_000), "application/x-www-form-urlencoded")))
            .ShouldHave(400, "more than 10000 parameters");
    }

    [Fact]
    public async Task The_graphs_own_refusals_keep_their_words()
    {
        await using var server = await Server.StartAsync(
            graph: options => (options.MaxCliqueSize, options.Limits.MaxQueryLength) = (2, 200));

        (await server.UpdateAsync("INSERT DATA { :b owl:sameAs :c }")).ShouldHave(409, "MaxCliqueSize");
        (await server.QueryAsync("ASK {}" + new string(' ', 200))).ShouldHave(422, "MaxQueryLength");
    }

    [Fact]
    public async Task A_store_that_cannot_be_written_is_explained_to_the_log_and_not_to_the_client()
    {
        using var folder = new Folder();
        var log = new LogLines();
        var database = new SqliteDatabase(folder.PathOf("graph.db"));
        await using var server = await Server.StartAsync(graph: options => options.Storage = () => database, services: log.AddTo);
        using (var command = new SqliteCommand("PRAGMA query_only = ON", database.Connection))
            command.ExecuteNonQuery();

        (await server.UpdateAsync("CLEAR ALL")).ShouldHave(503).Text.ShouldNotContain(folder.Root);

        log.ShouldContain(line => line.StartsWith("Warning", StringComparison.Ordinal) && line.Contains("graph.db cannot be written"));
        server.Holds(":b :name 'Ann'").ShouldBeTrue();
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }
}
