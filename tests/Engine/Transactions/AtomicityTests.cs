using Idem.Engine.Tests.Reasoning;

namespace Idem.Engine.Tests.Transactions;

public class AtomicityTests
{
    private const string Rules = """
        owl:sameAs[?x, ?y] :- :key[?x, ?k], :key[?y, ?k] .
        :seen[?x, ?v] :- :knows[?x, ?y], BIND(:probe(?y) AS ?v) .
        :Alone[?x] :- :key[?x, ?k], NOT EXISTS ?y IN (:knows[?x, ?y]), FILTER(isLiteral(:probe(?k))) .
        """;

    private const string Before =
        ":a :key 1 . :b :key 1 . :b owl:sameAs :c . :c :knows :d . :d :key 2 . :knows rdfs:domain :Person . :e :knows :a";

    /// <summary>
    /// The probe runs while deleting, deriving, running again for new names and negating, so each call is another stage to fail in.
    /// </summary>
    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(4, false)]
    [InlineData(4, true)]
    public async Task A_write_that_fails_or_is_cancelled_at_any_point_leaves_no_trace(int threads, bool cancel)
    {
        int countdown = -1;
        var cancellation = new CancellationTokenSource();
        var options = new KnowledgeGraphOptions
        {
            Threads = threads,
            Tuning = Example.Tiny(1),
        }.AddFunction(Example.Namespace + "probe", Probe);
        await using var graph = await Example.GraphAsync(Before, Rules, options);
        await using var undisturbed = await Example.GraphAsync(Before, Rules, options);
        await undisturbed.WriteAsync(Change);
        var (closure, version) = (graph.Expanded().ToHashSet(), graph.Snapshot().Version);

        int failures = 0;
        for (; ; failures++)
        {
            (countdown, cancellation) = (failures + 1, new CancellationTokenSource());
            if (await Record.ExceptionAsync(() => graph.WriteAsync(Change, cancellation.Token)) is not { } failure)
                break;

            failure.ShouldBeAssignableTo(cancel ? typeof(OperationCanceledException) : typeof(IdemException));
            graph.Expanded().ShouldBeExactly(closure, () => $"after failure {failures}");
            graph.Snapshot().Version.ShouldBe(version);
        }

        failures.ShouldBeGreaterThan(8);
        graph.Expanded().ShouldBeExactly([.. undisturbed.Expanded()], () => "after the write that went through");

        Term Probe(ReadOnlySpan<Term> arguments)
        {
            if (Interlocked.Decrement(ref countdown) == 0 && cancel)
                cancellation.Cancel();
            return countdown == 0 && !cancel ? throw new InvalidOperationException("The probe failed.") : new Literal(arguments[0].Value);
        }

        static Task Change(GraphTransaction transaction)
        {
            transaction.Remove(Example.Triples(":b :key 1")[0]);
            transaction.AddRules(Example.Prefixes + ":knows[?y, ?x] :- :knows[?x, ?y], :Shy[?x] .");
            Array.ForEach(
                Example.Triples(":f :key 2 . :f :knows :b . :f a :Shy . :g :key 3 . :Person owl:sameAs :Human"),
                triple => transaction.Add(triple));
            return Task.CompletedTask;
        }
    }

    [Fact]
    public async Task A_reader_sees_the_state_before_a_write_that_is_under_way_and_does_not_wait_for_it()
    {
        using var reasoning = new SemaphoreSlim(0);
        using var resume = new ManualResetEventSlim(initialState: true);
        var options = new KnowledgeGraphOptions().AddFunction(Example.Namespace + "probe", arguments =>
        {
            if (!resume.IsSet)
                reasoning.Release();
            resume.Wait();
            return arguments[0];
        });
        await using var graph = await Example.GraphAsync(Before, Rules, options);
        HashSet<Triple> before = [.. graph.Expanded()];

        resume.Reset();
        var write = graph.AddAsync(Example.Triples(":d owl:sameAs :a . :h :knows :i"));
        await reasoning.WaitAsync();
        var during = graph.Expanded();
        resume.Set();
        await write;

        during.ShouldBeExactly(before, () => "while the write was reasoning");
        graph.Holds(":a :key 2").ShouldBeTrue();
    }

    [Fact]
    public async Task Readers_beside_a_writer_that_merges_splits_and_compacts_see_only_whole_states()
    {
        var options = new KnowledgeGraphOptions
        {
            Threads = 2,
            Reasoning = Idem.Reasoning.None,
            Tuning = Example.Tiny(0) with { GarbageAllowance = 100 },
        };
        await using var graph =
            await Example.GraphAsync(":a :p :b . :b :p :c . :c :p :d . :d :q 1", ":p[?x, ?z] :- :p[?x, ?y], :p[?y, ?z] .", options);
        var change = Example.Triples(":a owl:sameAs :d . :b :q 2");
        HashSet<Triple> apart = [.. graph.Expanded()];
        long first = (await graph.AddAsync(change)).Version;
        HashSet<Triple> merged = [.. graph.Expanded()];

        var writer = Task.Run(async () =>
        {
            for (int turn = 0; turn < 300; turn++)
                await (turn % 2 == 0 ? graph.RemoveAsync(change) : graph.AddAsync(change));
        });
        do
        {
            var snapshot = graph.Snapshot();
            snapshot.Expanded().ShouldBeExactly((snapshot.Version - first) % 2 == 0 ? merged : apart, () => $"version {snapshot.Version}");
        }
        while (!writer.IsCompleted);
        await writer;
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_merge_or_split_that_is_rolled_back_does_not_apply_to_later_rules(bool merges)
    {
        var link = Example.Triples(":a owl:sameAs :b")[0];
        await using var graph = await Example.GraphAsync(":a :p 1 . :b :p 2" + (merges ? "" : " . :a owl:sameAs :b"));
        await using (var transaction = await graph.BeginTransactionAsync())
        {
            (merges ? transaction.Add(link) : transaction.Remove(link)).ShouldBeTrue();
            transaction.Snapshot().Holds(":a :p 2").ShouldBe(merges);
        }

        await graph.AddRulesAsync(Example.Prefixes + ":q[:y, ?v] :- :p[:b, ?v] . :r[:z, ?v] :- :p[:a, ?v] .");

        (graph.Holds(":y :q 2"), graph.Holds(":z :r 1")).ShouldBe((true, true));
        (graph.Holds(":y :q 1"), graph.Holds(":z :r 2")).ShouldBe((!merges, !merges));
    }

    [Fact]
    public async Task Rows_and_terms_stay_level_under_endless_inserts_and_deletes()
    {
        var options = new KnowledgeGraphOptions { Reasoning = Idem.Reasoning.None, Tuning = new() { GarbageAllowance = 100 } };
        await using var graph = await Example.GraphAsync(":a :knows :b", ":knows[?y, ?x] :- :knows[?x, ?y] .", options);

        for (int turn = 0; turn < 2_000; turn++)
        {
            var change = Example.Triples($":n{turn} owl:sameAs :a . :n{turn} :knows :m{turn}");
            await graph.AddAsync(change);
            await graph.RemoveAsync(change);
            var closure = graph.Snapshot().Closure;
            Math.Max(closure.Facts.Limit, closure.Terms.Limit).ShouldBeLessThan(1_000);
        }

        graph.Stored().ShouldBe(Example.Triples(":a :knows :b . :b :knows :a"), ignoreOrder: true);
    }

    [Fact]
    public async Task A_graph_that_would_grow_past_its_limit_refuses_the_write_and_takes_the_next()
    {
        var options = new KnowledgeGraphOptions { Reasoning = Idem.Reasoning.None, Limits = { MaxTriples = 5_000 } };
        await using var graph = await Example.GraphAsync(":a a :C", ":pair[?x, ?y] :- :C[?x], :C[?y] .", options);

        var refusal = await Should.ThrowAsync<LimitExceededException>(
            graph.AddAsync(Enumerable.Range(0, 100).SelectMany(at => Example.Triples($":n{at} a :C"))));
        await graph.AddAsync(Example.Triples(":b a :C"));

        refusal.Message.ShouldContain("MaxTriples");
        graph.Stored().Count.ShouldBe(2 + 4);
    }
}
