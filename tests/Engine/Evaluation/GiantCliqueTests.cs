using Idem.Engine.Algebra;
using Idem.Engine.Equality;
using Idem.Engine.Expressions;
using static Idem.Engine.Tests.Evaluation.Build;

namespace Idem.Engine.Tests.Evaluation;

/// <summary>The largest clique reported on the web, with one fact from it to itself. No test here could enumerate the pairs.</summary>
public class GiantCliqueTests
{
    private const long Names = 177_794;
    private const long Pairs = 31_610_706_436;

    private static readonly Pattern Loop = Triples("?x p ?y");
    private static readonly Pattern TooManyToCount = Triples("?x p ?y . ?y p ?z . ?z p ?w");
    private static readonly Task<Closure> Graph = StoreAsync(
        Enumerable.Range(1, (int)Names - 1)
            .Select(name => new Quad(Name("n0"), Name("sameAs"), Name($"n{name}")))
            .Concat(Quads("n1 p n2 . n3 age 2")));

    [Fact]
    public async Task Counts_multiply_the_sizes_of_cliques()
    {
        var graph = await Graph;
        graph.Answer(Count(Loop), "?n").ShouldBe([$"{Pairs}"]);
        graph.Answer(Count(Loop, "?x"), "?n").ShouldBe([$"{Pairs}"]);
        graph.Answer(Count(Loop, distinct: true), "?n").ShouldBe([$"{Pairs}"]);
        graph.Answer(Count(Loop, "?y", distinct: true), "?n").ShouldBe([$"{Names}"]);
        graph.Answer(Count(Triples("?x sameAs ?y . ?x age ?a")), "?n").ShouldBe([$"{Pairs}"]);
        graph.Answer(Count(new LeftJoin(Triples("?x age ?a"), Loop)), "?n").ShouldBe([$"{Pairs}"]);
        graph.Answer(Count(new Filter(Loop, new Exists(Triples("?y p ?x")))), "?n").ShouldBe([$"{Pairs}"]);
    }

    [Fact]
    public async Task A_path_walks_whole_cliques()
    {
        var path = Walk("?x", "p", "?y", zero: true);
        (await Graph).Answer(Count(new Join([Triples("?x age ?a"), path])), "?n").ShouldBe([$"{Pairs}"]);
    }

    [Fact]
    public async Task A_sum_multiplies_each_value()
    {
        var sum = new Group(Triples("?x p ?y . ?x age ?a"), [], [new Aggregate(Var("?n"), AggregateFunction.Sum, Var("?a"))]);
        (await Graph).Answer(sum, "?n").ShouldBe([$"{2 * Pairs}"]);
    }

    [Fact]
    public async Task Groups_of_equal_names_are_counted_once() =>
        (await Graph).Answer(new Distinct(new Project(Count(Loop, keys: "?x"), Vars("?n"))), "?n").ShouldBe([$"{Names}"]);

    [Theory]
    [InlineData(0, 10)]
    [InlineData(20_000_000_000, 10)]
    [InlineData(Pairs - 3, 3)]
    [InlineData(Pairs, 0)]
    public async Task A_page_begins_anywhere(long offset, int rows)
    {
        var graph = await Graph;
        graph.Answer(Page(Loop, offset, 10), "?x ?y").Distinct().Count().ShouldBe(rows);
        graph.Answer(Page(new Distinct(Loop), offset, 10), "?x ?y").Distinct().Count().ShouldBe(rows);
        graph.Answer(Page(new Project(Loop, Vars("?x")), offset, 10), "?x").Length.ShouldBe(rows);
    }

    [Fact]
    public async Task Pages_follow_each_other_in_the_order_of_the_whole_answer()
    {
        var graph = await Graph;
        var whole = graph.Plan(Loop, "?y ?x").Execute(graph);
        var start = Enumerable.Range(0, 6).Select(_ => whole.MoveNext() ? Show([whole[0], whole[1]]) : "");
        Enumerable.Range(0, 3).SelectMany(page => graph.Plan(Page(Loop, 2 * page, 2), "?y ?x").Rows(graph)).ShouldBe([.. start]);
    }

    [Fact]
    public async Task The_top_of_an_order_expands_only_the_names_that_it_can_reach()
    {
        var graph = await Graph;
        var sorted = new OrderBy(Loop, [new SortKey(Var("?x")), new SortKey(Var("?y"), Descending: true)]);
        graph.Plan(Page(sorted, 1, 2), "?x ?y").Rows(graph).ShouldBe(["n0 n99998", "n0 n99997"]);
        graph.Plan(Page(new Distinct(new Project(sorted, Vars("?x ?y"))), 0, 1), "?x ?y").Rows(graph).ShouldBe(["n0 n99999"]);
    }

    [Fact]
    public async Task A_clique_differs_from_another_term_under_all_its_names() =>
        (await Graph).Answer(Count(new Filter(new Filter(Loop, Apply(Builtin.NotEqual, "?x age")), Apply(Builtin.NotEqual, "?y p"))), "?n")
            .ShouldBe([$"{Pairs}"]);

    [Fact]
    public async Task A_test_against_a_name_narrows_a_clique_without_expanding_it() =>
        (await Graph).Answer(new Filter(new Filter(Loop, Apply(Builtin.Equal, "?x n7")), Apply(Builtin.In, "?y n8 n9 age")), "?x ?y")
            .ShouldBe(["n7 n8", "n7 n9"]);

    [Fact]
    public async Task A_count_that_overflows_is_refused()
    {
        var graph = await Graph;
        Should.Throw<LimitExceededException>(() => graph.Answer(Count(TooManyToCount), "?n")).Message.ShouldContain("too many");

        var cursor = graph.Plan(TooManyToCount, "").Execute(graph);
        cursor.MoveNextCounted().ShouldBeTrue();
        Should.Throw<LimitExceededException>(() => cursor.Multiplicity);
    }

    [Fact]
    public async Task Rows_that_are_too_many_to_count_can_still_be_paged() =>
        (await Graph).Answer(Page(new Project(TooManyToCount, []), 5, 10), "").Length.ShouldBe(10);

    [Theory]
    [InlineData("?x ?y")]
    [InlineData("")]
    public async Task Cancelling_stops_the_rows(string columns)
    {
        var graph = await Graph;
        using var cancellation = new CancellationTokenSource();
        var cursor = graph.Plan(Loop, columns).Execute(graph, cancellation: cancellation.Token);
        cursor.MoveNext().ShouldBeTrue();
        await cancellation.CancelAsync();
        Should.Throw<OperationCanceledException>(() => cursor.MoveNext());
    }

    [Fact]
    public async Task Cancelling_stops_a_search_that_gives_no_row()
    {
        var graph = await Graph;
        using var cancellation = new CancellationTokenSource();
        int calls = 0;
        var never = new NativeCall("never", CancelAfterSomeCalls, [Var("?x"), Var("?y")]);
        var cursor = graph.Plan(Count(new Filter(Loop, never)), "?n").Execute(graph, cancellation: cancellation.Token);
        Should.Throw<OperationCanceledException>(() => cursor.MoveNext());
        calls.ShouldBe(100);

        Term CancelAfterSomeCalls(ReadOnlySpan<Term?> arguments)
        {
            if (++calls == 100)
                cancellation.Cancel();
            return Literals.False;
        }
    }
}
