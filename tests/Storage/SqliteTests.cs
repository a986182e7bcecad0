using Idem.Storage.Sqlite;
using Idem.Storage.Tests.Fixtures;
using Microsoft.Data.Sqlite;

namespace Idem.Storage.Tests;

public sealed class SqliteTests : IDisposable
{
    private readonly StoreFile _file = new();

    public void Dispose() => _file.Dispose();

    [Theory]
    [InlineData(1, 20_000, true)]
    [InlineData(2, 0, true)]
    [InlineData(3, 20_000, false)]
    [InlineData(4, 0, false)]
    public async Task After_random_writes_and_restarts_a_stored_graph_equals_one_that_stayed_in_memory(int seed, int allowance, bool union)
    {
        var random = new Random(seed);
        await using var memory = new KnowledgeGraph(new() { Reasoning = Reasoning.None, UnionDefaultGraph = union });
        var options = _file.Options(allowance);
        options.UnionDefaultGraph = union;
        options.Tuning = new Tuning { GarbageAllowance = 0 };
        for (int run = 0; run < 8; run++)
        {
            await using var stored = await KnowledgeGraph.OpenAsync(options);
            stored.Asserted().ShouldBe(memory.Asserted());
            stored.Snapshot().Version.ShouldBe(memory.Snapshot().Version);
            stored.Answer("SELECT * { ?s ?p ?o }").ShouldBe(memory.Answer("SELECT * { ?s ?p ?o }"));
            for (int write = 0; write < 12; write++)
            {
                int writeSeed = random.Next();
                await WriteAtRandomAsync(stored, new Random(writeSeed));
                await WriteAtRandomAsync(memory, new Random(writeSeed));
            }
        }

        memory.Asserted().ShouldNotBeEmpty();
    }

    [Fact]
    public async Task A_write_of_many_blocks_comes_back_whole_and_takes_few_bytes_a_triple()
    {
        string path = string.Concat(Enumerable.Repeat("a/long/name/", 16));
        Quad[] quads = [.. Enumerable.Range(0, 15_000).Select(number => Fact($"s{number / 3}", $"p{number % 3}", path + number))];
        await using (var graph = await _file.OpenAsync())
            await graph.AddAsync(quads);

        ((long)_file.Execute("SELECT count(*) FROM idem_writes")!).ShouldBeGreaterThan(1);
        new FileInfo(_file.Path).Length.ShouldBeLessThan(16 * quads.Length);
        await using var reopened = await _file.OpenAsync();
        reopened.Asserted().SequenceEqual(Lines(quads)).ShouldBeTrue();
    }

    [Theory]
    [InlineData(20_000)]
    [InlineData(0)]
    public async Task Rules_and_blank_nodes_survive_a_restart_and_can_still_be_removed(int allowance)
    {
        const string Parent = Prefixes + ":Parent[?x] :- :hasChild[?x, ?y] .";
        const string Child = Prefixes + ":Child[?y] :- :hasChild[?x, ?y] .";
        string[] parents;
        await using (var graph = await _file.OpenAsync(allowance))
        {
            await graph.AddRulesAsync(Parent + Child);
            await graph.LoadTextAsync(Prefixes + "[] :hasChild :bob .");
            await graph.RemoveRulesAsync(Child);
            parents = graph.Answer("SELECT ?x { ?x a ?class }");
        }

        await using var reopened = await _file.OpenAsync();
        reopened.Answer("SELECT ?x { ?x a ?class }").ShouldBe([parents.ShouldHaveSingleItem()]);

        await reopened.LoadTextAsync(Prefixes + "[] :hasChild :bob .");
        reopened.Answer("SELECT ?x { ?x a :Parent }").Length.ShouldBe(2, "a new load has blank nodes of its own");
        (await reopened.RemoveRulesAsync(Parent)).RulesRemoved.ShouldBe(1);
        reopened.Answer("SELECT ?x { ?x a ?class }").ShouldBeEmpty();
    }

    [Fact]
    public async Task A_stored_rule_whose_function_is_missing_is_named()
    {
        await using (var graph = await KnowledgeGraph.OpenAsync(_file.Options().AddFunction("http://example.org/same", terms => terms[0])))
            await graph.AddRulesAsync(Prefixes + ":q[?x, ?z] :- :p[?x, ?y], BIND(:same(?y) AS ?z) .");

        (await Should.ThrowAsync<StorageException>(() => _file.OpenAsync())).Message.ShouldContain("http://example.org/same");
    }

    [Fact]
    public async Task A_write_that_was_accepted_once_is_not_refused_under_stricter_options()
    {
        await using (var graph = await _file.OpenAsync())
            await graph.AddAsync([Link("a", "b"), Link("b", "c")]);

        var options = _file.Options();
        options.MaxCliqueSize = 2;
        await using var strict = await KnowledgeGraph.OpenAsync(options);

        strict.Answer("SELECT ?x { :a owl:sameAs ?x }").Length.ShouldBe(3);
        await Should.ThrowAsync<WriteRefusedException>(() => strict.AddAsync([Link("x", "y"), Link("y", "z")]));
    }

    [Fact]
    public async Task Checkpoints_keep_the_store_in_proportion_to_the_data_and_not_its_history()
    {
        for (int run = 0; run < 10; run++)
        {
            await using var graph = await _file.OpenAsync(checkpointAllowance: 100);
            for (int write = 0; write < 3; write++)
            {
                Quad[] batch = [.. Enumerable.Range(0, 20).Select(item => Fact($"s{run}-{write}-{item}"))];
                await graph.AddAsync(batch);
                await graph.RemoveAsync(batch[1..]);
            }
        }

        ((long)_file.Execute("SELECT count(*) FROM idem_writes")!).ShouldBeLessThan(12);
        await using var reopened = await _file.OpenAsync();
        reopened.Snapshot().Version.ShouldBe(60);
        reopened.Asserted().Length.ShouldBe(30);
    }

    [Fact]
    public async Task The_file_shrinks_when_its_data_is_deleted()
    {
        Quad[] quads = [.. Enumerable.Range(0, 10_000).Select(_ => Fact($"{Guid.NewGuid()}"))];
        await using (var graph = await _file.OpenAsync(checkpointAllowance: 1_000))
            await graph.AddAsync(quads);
        long full = new FileInfo(_file.Path).Length;
        _file.Execute("SELECT checkpoint FROM idem_head").ShouldBe(0L, "a load is no history");

        await using (var graph = await _file.OpenAsync(checkpointAllowance: 1_000))
            await graph.RemoveAsync(quads);

        new FileInfo(_file.Path).Length.ShouldBeLessThan(full / 4);
        await using var reopened = await _file.OpenAsync();
        reopened.Asserted().ShouldBeEmpty();
        reopened.Snapshot().Version.ShouldBe(2);
    }

    [Fact]
    public async Task When_the_disk_is_full_the_write_fails_and_memory_is_as_before()
    {
        var database = new SqliteDatabase(_file.Path);
        var options = _file.Options();
        options.Storage = () => database;
        await using (var graph = await KnowledgeGraph.OpenAsync(options))
        {
            await graph.AddAsync([Fact("a")]);
            string[] before = graph.Answer("SELECT * { ?s ?p ?o }");
            AllowPages(1);

            var tooMuch = Enumerable.Range(0, 2_000).Select(_ => Link("a", $"{Guid.NewGuid()}"));
            (await Should.ThrowAsync<StorageException>(() => graph.AddAsync(tooMuch))).Message.ShouldContain("disk is full");

            graph.Answer("SELECT * { ?s ?p ?o }").ShouldBe(before);
            AllowPages(1_000);
            (await graph.AddAsync([Fact("b")])).Version.ShouldBe(2);
        }

        await using var reopened = await _file.OpenAsync();
        reopened.Asserted().ShouldBe(Lines([Fact("a"), Fact("b")]));

        void AllowPages(int count)
        {
            using var command = new SqliteCommand($"PRAGMA max_page_count = {count}", database.Connection);
            command.ExecuteNonQuery();
        }
    }

    [Fact]
    public async Task A_second_graph_on_the_same_file_is_refused_and_the_first_goes_on()
    {
        await (await _file.OpenAsync()).DisposeAsync();
        await using var first = await _file.OpenAsync();

        (await Should.ThrowAsync<StorageException>(() => _file.OpenAsync())).Message.ShouldContain("is in use");

        (await first.AddAsync([Fact("a")])).Added.ShouldBe(1);
    }

    [Fact]
    public async Task A_connection_string_and_a_folder_that_is_missing_both_work()
    {
        string nested = Path.Combine($"{_file.Path}.d", "deeper", "graph.db");
        await using (var graph = await KnowledgeGraph.OpenAsync(new KnowledgeGraphOptions().UseSqlite($"Data Source={nested}")))
            await graph.AddAsync([Fact("a")]);

        await using var reopened = await KnowledgeGraph.OpenAsync(new KnowledgeGraphOptions().UseSqlite(nested));
        reopened.Asserted().ShouldBe(Lines([Fact("a")]));
    }

    [Fact]
    public void The_constructor_refuses_a_store_and_says_how_to_open_it()
    {
        Should.Throw<ArgumentException>(() => new KnowledgeGraph(_file.Options())).Message.ShouldContain("KnowledgeGraph.OpenAsync");
        _file.Contents().ShouldBeEmpty();
    }

    private static async Task WriteAtRandomAsync(KnowledgeGraph graph, Random random)
    {
        await using var transaction = await graph.BeginTransactionAsync();
        for (int step = random.Next(12); step > 0; step--)
        {
            var quad = new Quad(
                Resource(),
                random.Next(6) == 0 ? SameAs : Ex("p"),
                random.Next(4) == 0 ? new Literal($"{random.Next(2)}") : Resource(),
                random.Next(2) == 0 ? null : Ex($"g{random.Next(2)}"));
            _ = random.Next(30) switch
            {
                0 => transaction.ClearGraph(quad.Graph),
                1 or 2 => transaction.Snapshot(),
                < 16 => transaction.Remove(quad),
                _ => (object)transaction.Add(quad),
            };
        }

        if (random.Next(6) > 0)
            await transaction.CommitAsync();

        Term Resource() => random.Next(5) is > 0 and var number ? Ex($"r{number}") : new BlankNode("blank");
    }
}
