using System.Collections.Concurrent;
using System.Globalization;
using Idem.Storage.Tests.Fixtures;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Idem.Storage.Tests;

// One class, so that no test runs while another has the server down.
public sealed class PostgresTests(PostgresCluster cluster) : IClassFixture<PostgresCluster>
{
    [PostgresFact]
    public async Task Three_instances_that_write_at_once_across_a_restart_end_with_identical_answers_and_canonical_names()
    {
        const int WritesEach = 30;
        string store = await cluster.NewStoreAsync();
        var graphs = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => OpenAsync(store, checkpointAllowance: 200)));
        ConcurrentBag<long> acknowledged = [];
        int failures = 0;
        var writers = graphs.Select((graph, seed) => Task.Run(() => WriteAsync(graph, new Random(seed)))).ToList();

        await graphs[0].WaitForVersionAsync(WritesEach).WaitAsync(Patience);
        await cluster.CrashAsync();
        await EventuallyAsync(() => Volatile.Read(ref failures) > 0);
        await cluster.StartAsync();
        await Task.WhenAll(writers).WaitAsync(Patience);

        await using var newcomer = await OpenAsync(store);
        long last = newcomer.Snapshot().Version;
        acknowledged.ShouldBeUnique();
        acknowledged.Max().ShouldBe(last);
        newcomer.Answer("SELECT ?n { :counter :is ?n }").ShouldBe([$"\"{last}\""], "each writer sees all earlier writes");
        newcomer.Answer("SELECT ?s { ?s :p ?o }", GraphView.Entities).Length
            .ShouldBeLessThan(newcomer.Answer("SELECT ?s { ?s :p ?o }").Length);
        foreach (var graph in graphs)
        {
            var snapshot = await graph.WaitForVersionAsync(last).WaitAsync(Patience);
            foreach (var view in new[] { GraphView.Explicit, GraphView.All, GraphView.Entities })
                snapshot.Answer("SELECT * { ?s ?p ?o }", view).ShouldBe(newcomer.Answer("SELECT * { ?s ?p ?o }", view));
            await graph.DisposeAsync();
        }

        async Task WriteAsync(KnowledgeGraph graph, Random random)
        {
            // Nobody finishes before the crash has been felt.
            for (int done = 0; done < WritesEach;)
            {
                try
                {
                    acknowledged.Add(await CountAndRelinkAsync(graph, random));
                    done += Volatile.Read(ref failures) > 0 ? 1 : 0;
                }
                catch (StorageException)
                {
                    Interlocked.Increment(ref failures);
                    await Task.Delay(20);
                }
            }
        }
    }

    [PostgresFact]
    public async Task A_follower_gets_triples_blank_nodes_and_rules_incrementally_across_checkpoints()
    {
        string store = await cluster.NewStoreAsync();
        using var writerLog = new EventLog();
        using var followerLog = new EventLog();
        await using var writer = await OpenAsync(store, checkpointAllowance: 50, writerLog);
        await using var follower = await OpenAsync(store, log: followerLog);
        await writer.AddRulesAsync(Prefixes + ":Thing[?x] :- :p[?x, ?y] .");

        while (writerLog.Count("Checkpointed") < 3)
        {
            var written = await writer.LoadTextAsync(Prefixes + "[] :p :o .");
            var seen = await follower.WaitForVersionAsync(written.Version).WaitAsync(Patience);
            seen.Answer("SELECT * { ?x a :Thing }").ShouldBe(writer.Answer("SELECT * { ?x :p :o }"));
            written.Version.ShouldBeLessThan(1_000);
        }

        followerLog.Count("Reloading").ShouldBe(0);
        (await PostgresCluster.ExecuteAsync(store, "SELECT min(version) > 1 FROM idem_writes")).ShouldBe(true);
    }

    [PostgresFact]
    public async Task While_the_server_is_down_reads_go_on_and_writes_fail_and_afterwards_all_recovers()
    {
        string store = await cluster.NewStoreAsync();
        await using var writer = await OpenAsync(store);
        await using var follower = await OpenAsync(store);
        await writer.AddAsync([Fact("before")]);
        await using var interrupted = await writer.BeginTransactionAsync();
        interrupted.Add(Link("before", "lost"));

        await cluster.CrashAsync();
        try
        {
            await Should.ThrowAsync<StorageException>(() => interrupted.CommitAsync());
            (await Should.ThrowAsync<StorageException>(() => writer.AddAsync([Fact("lost")]))).Message.ShouldContain("cannot be written");
            (await Should.ThrowAsync<StorageException>(() => OpenAsync(store))).Message.ShouldContain("cannot be opened");
            writer.Answer("SELECT ?s { ?s :p :o }").ShouldBe([Ex("before").ToString()]);
            await EventuallyAsync(() => follower.FollowingFailure is not null);
        }
        finally
        {
            await cluster.StartAsync();
        }

        var written = await writer.AddAsync([Fact("after")]);
        (await follower.WaitForVersionAsync(written.Version).WaitAsync(Patience)).Asserted()
            .ShouldBe(Lines([Fact("before"), Fact("after")]));
        await EventuallyAsync(() => follower.FollowingFailure is null);
    }

    [PostgresFact]
    public async Task An_instance_whose_history_the_database_has_lost_loads_what_the_database_has()
    {
        string store = await cluster.NewStoreAsync();
        string other = await cluster.NewStoreAsync();
        await using (var elsewhere = await OpenAsync(other))
        {
            await elsewhere.AddAsync([Fact("restored")]);
            await elsewhere.AddAsync([Fact("later")]);
        }

        await using var graph = await OpenAsync(store);
        await graph.AddAsync([Fact("forgotten")]);

        string source = other.Split('=')[^1];
        await PostgresCluster.ExecuteAsync(store, $"""
            DELETE FROM idem_writes; INSERT INTO idem_writes SELECT * FROM {source}.idem_writes;
            UPDATE idem_head SET (version, stamp) = (SELECT version, stamp FROM {source}.idem_head);
            """);

        (await graph.WaitForVersionAsync(2).WaitAsync(Patience)).Asserted().ShouldBe(Lines([Fact("restored"), Fact("later")]));
    }

    [PostgresFact]
    public async Task A_writer_waits_for_another_instance_and_can_give_up()
    {
        string store = await cluster.NewStoreAsync();
        await using var first = await OpenAsync(store);
        await using var second = await OpenAsync(store);
        await using var holder = await first.BeginTransactionAsync();
        holder.Add(Fact("a"));

        using var patience = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => second.BeginTransactionAsync(patience.Token));
        var waiting = second.RemoveAsync([Fact("a")]);
        await holder.CommitAsync();

        (await waiting.WaitAsync(Patience)).Removed.ShouldBe(1);
    }

    [PostgresFact]
    public async Task Disposing_an_instance_frees_the_lock_that_its_open_transaction_holds()
    {
        string store = await cluster.NewStoreAsync();
        var first = await OpenAsync(store);
        await using var second = await OpenAsync(store);
        await using var forgotten = await first.BeginTransactionAsync();

        await first.DisposeAsync();

        (await second.AddAsync([Fact("a")]).WaitAsync(Patience)).Version.ShouldBe(1);
    }

    [PostgresFact]
    public async Task Hosts_that_start_together_load_their_files_once_and_report_a_lost_server_as_degraded()
    {
        string store = await cluster.NewStoreAsync();
        using var seed = new StoreFile();
        await File.WriteAllTextAsync(seed.Path, Prefixes + "[] :p :o .");
        await using var first = Services();
        await using var second = Services();

        var snapshots = await Task.WhenAll(
            new[] { first, second }.Select(host => host.GetRequiredService<IKnowledgeGraph>().WaitForVersionAsync(0)));

        snapshots.ShouldAllBe(snapshot => snapshot.Version == 1 && snapshot.Asserted().Length == 1);
        await cluster.CrashAsync();
        try
        {
            await EventuallyAsync(() => Health() == HealthStatus.Degraded);
        }
        finally
        {
            await cluster.StartAsync();
        }

        await EventuallyAsync(() => Health() == HealthStatus.Healthy);

        ServiceProvider Services() =>
            new ServiceCollection().AddKnowledgeGraph(options => options.UsePostgres(store))
                .LoadOnStart(seed.Path).Services.BuildServiceProvider();

        HealthStatus Health() => first.GetRequiredService<HealthCheckService>().CheckHealthAsync().Result.Status;
    }

    [PostgresFact]
    public async Task A_url_opens_a_store_and_a_wrong_password_is_not_repeated()
    {
        string place = $"127.0.0.1:{cluster.Port}/postgres";
        await using var graph = await OpenAsync(
            $"postgresql://idem:{Uri.EscapeDataString(PostgresCluster.Password)}@{place}?sslmode=disable");
        (await graph.AddAsync([Fact("a")])).Version.ShouldBe(1);

        var refusal = await Should.ThrowAsync<StorageException>(() => OpenAsync($"postgresql://idem:hunter2@{place}"));
        refusal.Message.ShouldStartWith($"The store postgresql://{place} cannot be opened");
        refusal.ToString().ShouldNotContain("hunter2");
    }

    [PostgresFact]
    public async Task A_newer_or_damaged_store_is_refused()
    {
        string store = await cluster.NewStoreAsync();
        await using var running = await OpenAsync(store);
        await running.AddAsync([Fact("a")]);

        await PostgresCluster.ExecuteAsync(store, "UPDATE idem_writes SET block = set_byte(block, 50, get_byte(block, 50) # 1)");
        (await Should.ThrowAsync<StorageException>(() => OpenAsync(store))).Message.ShouldContain("does not match its checksum");

        await PostgresCluster.ExecuteAsync(store, "UPDATE idem_head SET format = 2");
        (await Should.ThrowAsync<StorageException>(() => OpenAsync(store))).Message.ShouldContain("is in format 2");
        (await Should.ThrowAsync<StorageException>(() => running.AddAsync([Fact("b")]))).Message.ShouldContain("is in format 2");
    }

    private static Task<KnowledgeGraph> OpenAsync(string store, int checkpointAllowance = 20_000, EventLog? log = null) =>
        KnowledgeGraph.OpenAsync(
            new KnowledgeGraphOptions { CheckpointAllowance = checkpointAllowance, LoggerFactory = log }.UsePostgres(store));

    // Adds one to a counter, which loses a step if a writer misses an earlier write, and merges or splits a clique.
    private static async Task<long> CountAndRelinkAsync(KnowledgeGraph graph, Random random)
    {
        await using var transaction = await graph.BeginTransactionAsync();
        int count = transaction.Answer("SELECT ?n { :counter :is ?n }") is [var text]
            ? int.Parse(text.Trim('"'), CultureInfo.InvariantCulture)
            : 0;
        transaction.Remove(new Quad(Ex("counter"), Ex("is"), new Literal($"{count}")));
        transaction.Add(new Quad(Ex("counter"), Ex("is"), new Literal($"{count + 1}")));

        int name = random.Next(20);
        transaction.Add(Fact($"n{name}", @object: $"o{name}"));
        var link = Link($"n{name}", $"n{name + 1}");
        if (!transaction.Remove(link))
            transaction.Add(link);
        return (await transaction.CommitAsync()).Version;
    }
}
