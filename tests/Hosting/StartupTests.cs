using Idem.Hosting.Tests.Fixtures;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Idem.Hosting.Tests;

public sealed class StartupTests : IDisposable
{
    private readonly Folder _folder = new();
    private readonly LogLines _log = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task While_the_graph_loads_the_health_check_says_so_and_early_callers_wait_for_all_the_data()
    {
        using var gate = new Gate();
        await using var server = new Server(builder =>
            builder.Services.AddKnowledgeGraph().LoadOnStart(_folder.Write("a.ttl", ":a :p 1 ."), new RdfLoadOptions { Progress = gate }));
        var starting = server.App.StartAsync();
        await gate.Reached.WaitAsync(Server.Patience);

        (await server.SendAsync("GET", "/health")).ShouldHave(503);
        var request = server.QueryAsync("SELECT ?o { :a :p ?o }", "Accept: text/csv");
        var injected = Task.Run(() => server.Holds(":a :p 1"));
        starting.IsCompleted.ShouldBeFalse();
        gate.Open();
        await starting;

        (await server.SendAsync("GET", "/health")).ShouldHave(200);
        (await request).Text.ShouldBe("o\r\n1\r\n");
        (await injected).ShouldBeTrue();
    }

    [Fact]
    public async Task A_host_that_is_stopped_while_it_loads_ends_quietly_and_stores_nothing()
    {
        _folder.Write("data/a.ttl", ":a :p 1 .");
        using (var gate = new Gate())
        {
            using var host = Build(new RdfLoadOptions { Progress = gate });
            var starting = host.StartAsync();
            await gate.Reached.WaitAsync(Server.Patience);
            await host.StopAsync();
            gate.Open();
            await starting;
        }

        await using var graph = await KnowledgeGraph.OpenAsync(new KnowledgeGraphOptions().UseSqlite(_folder.PathOf("graph.db")));
        graph.Snapshot().Version.ShouldBe(0);
    }

    [Fact]
    public async Task A_bad_file_fails_the_start_with_its_place_and_the_next_start_loads_everything()
    {
        _folder.Write("data/a.ttl", ":a :p 1 .");
        _folder.Write("data/b.ttl", "\n:b :p .");
        (await Should.ThrowAsync<SyntaxException>(() => RunAsync())).Message.ShouldContain("b.ttl:2:7");

        _folder.Write("data/b.ttl", ":b :p 2 .");
        (await RunAsync()).ShouldBe(["1", "2"]);
    }

    [Fact]
    public async Task A_missing_input_fails_the_start() =>
        (await Should.ThrowAsync<IdemException>(() => RunAsync())).Message.ShouldBe("data: There is no such file or folder.");

    [Theory]
    [InlineData(20_000)]
    [InlineData(0)]
    public async Task A_restart_neither_duplicates_data_nor_brings_back_what_was_deleted(int checkpointAllowance)
    {
        const string Rule = ":p[:a, 3] :- :p[:a, 1] .";
        _folder.Write("data/a.ttl", ":a :p 1, 4 . [] :p 2 .");
        _folder.Write("data/rules.dlog", Rule);
        (await RunAsync(checkpointAllowance: checkpointAllowance)).ShouldBe(["1", "2", "3", "4"]);
        await RunAsync(graph => graph.UpdateAsync(Server.Prefixes + "DELETE DATA { :a :p 4 }"), checkpointAllowance);
        await RunAsync(graph => graph.RemoveRulesAsync(Server.Prefixes + Rule), checkpointAllowance);
        (await RunAsync()).ShouldBe(["1", "2"]);

        await RunAsync(graph => graph.UpdateAsync("CLEAR ALL"), checkpointAllowance);
        (await RunAsync()).ShouldBeEmpty();
        _log.ShouldNotContain(line => line.StartsWith("Warning", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_later_start_loads_a_new_file_but_not_one_that_was_renamed_or_changed()
    {
        _folder.Write("data/old.ttl", "[] :p 1 .");
        _folder.Write("data/edited.ttl", "[] :p 2 .");
        await RunAsync();

        File.Move(_folder.PathOf("data/old.ttl"), _folder.PathOf("data/renamed.ttl"));
        _folder.Write("data/edited.ttl", "[] :p 2, 3 .");
        _folder.Write("data/new.ttl", "[] :p 4 .");

        (await RunAsync()).ShouldBe(["1", "2", "4"]);
        _log.Where(line => line.StartsWith("Warning", StringComparison.Ordinal))
            .ShouldHaveSingleItem().ShouldContain("edited.ttl has changed");
    }

    [Fact]
    public async Task A_file_that_added_nothing_is_remembered_too()
    {
        _folder.Write("data/a.ttl", ":a :p 1, 2 .");
        await RunAsync();
        _folder.Write("data/b.ttl", ":a :p 1 .");

        await RunAsync(graph => graph.UpdateAsync(Server.Prefixes + "DELETE DATA { :a :p 1 }"));

        (await RunAsync()).ShouldBe(["2"]);
    }

    [Fact]
    public async Task A_store_that_is_in_use_fails_the_start()
    {
        await using var other = await KnowledgeGraph.OpenAsync(new KnowledgeGraphOptions().UseSqlite(_folder.PathOf("graph.db")));

        (await Should.ThrowAsync<StorageException>(() => RunAsync())).Message.ShouldContain("is in use");
    }

    private IHost Build(RdfLoadOptions? load = null, int checkpointAllowance = 20_000)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = _folder.Root });
        _log.AddTo(builder.Services);
        builder.Services
            .AddKnowledgeGraph(options => options.UseSqlite(_folder.PathOf("graph.db")).CheckpointAllowance = checkpointAllowance)
            .LoadOnStart("data", load);
        return builder.Build();
    }

    // One run of an app. Returns the values of :p at its end.
    private async Task<string[]> RunAsync(Func<IKnowledgeGraph, Task>? work = null, int checkpointAllowance = 20_000)
    {
        using var host = Build(checkpointAllowance: checkpointAllowance);
        await host.StartAsync();
        var graph = host.Services.GetRequiredService<IKnowledgeGraph>();
        await (work?.Invoke(graph) ?? Task.CompletedTask);
        await host.StopAsync();
        return [.. graph.Sparql(Server.Prefixes + "SELECT ?o { ?s :p ?o } ORDER BY ?o").Rows.Select(row => row["o"]!.Value)];
    }

    /// <summary>Holds a load up at its first report of progress.</summary>
    private sealed class Gate : IProgress<WriteProgress>, IDisposable
    {
        private readonly TaskCompletionSource _reached = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private readonly TaskCompletionSource _open = new();

        public Task Reached => _reached.Task;

        public void Report(WriteProgress value)
        {
            _reached.TrySetResult();
            _open.Task.Wait(Server.Patience);
        }

        public void Open() => _open.TrySetResult();

        public void Dispose() => Open();
    }
}
