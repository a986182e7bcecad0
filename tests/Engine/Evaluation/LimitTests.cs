using Idem.Engine.Algebra;
using Idem.Engine.Equality;
using Idem.Engine.Expressions;
using static Idem.Engine.Tests.Evaluation.Build;

namespace Idem.Engine.Tests.Evaluation;

public class LimitTests
{
    private const int Long = 10_000;
    private const int Buffered = 50;

    private static readonly Pattern Loop = Triples("?s p ?o");
    private static readonly Task<Closure> Small = StoreAsync("a p a . a q 1 . b sameAs c");
    private static readonly Task<Closure> Limited = StoreAsync(
        Enumerable.Range(0, 4 * Buffered).SelectMany(n => Quads($"n{n} p {n} . n{n} q n{n + 1}")),
        new() { Limits = { MaxBufferedRows = Buffered } });

    [Theory]
    [InlineData("union", Long + 1)]
    [InlineData("optional", 1)]
    [InlineData("bind", 1)]
    [InlineData("filter", 1)]
    [InlineData("minus", 1)]
    [InlineData("triple", 1)]
    [InlineData("optional and triple", 1)]
    public async Task A_chain_of_ten_thousand_operators_runs_on_a_small_stack(string kind, int rows)
    {
        var chain = Enumerable.Range(0, Long).Aggregate(Loop, (left, n) => kind switch
        {
            "union" => new Union([left, Triples($"?s p ?v{n % 10}")]),
            "optional" => new LeftJoin(left, Triples($"?s p ?v{n}")),
            "bind" => new Extend(left, Var($"?v{n}"), Apply(Builtin.Str, "?s")),
            "filter" => new Filter(left, Apply(Builtin.NotEqual, $"?s n{n}")),
            "minus" => new Minus(left, Triples($"?s p n{n}")),
            "triple" => new Join([left, Triples(n % 2 == 0 ? $"?s p ?v{n}" : $"?v{n - 1} p ?v{n}")]),
            _ => n % 2 == 0 ? new LeftJoin(left, Triples($"?s p ?v{n}")) : new Join([left, Triples($"?s q ?v{n}")]),
        });
        OnSmallStack(await Small, chain).ShouldBe(Enumerable.Repeat("a", rows));
    }

    [Fact]
    public async Task A_hundred_thousand_values_run_on_a_small_stack()
    {
        string[] names = [.. Enumerable.Range(0, 10 * Long).Select(n => $"n{n}"), "a"];
        OnSmallStack(await Small, new Join([Table("?s", names), Loop])).ShouldBe(["a"]);
        OnSmallStack(await Small, new Filter(Loop, new Call(Builtin.In, [Var("?s"), .. names.Select(Word)]))).ShouldBe(["a"]);
    }

    [Theory]
    [InlineData("optional")]
    [InlineData("exists")]
    [InlineData("select")]
    [InlineData("union")]
    public async Task Nesting_as_deep_as_a_parser_allows_runs_on_a_small_stack(string kind) =>
        OnSmallStack(await Small, Nest(kind, GraphLimits.MaxNesting)).ShouldBe(["a"]);

    [Fact]
    public async Task Nesting_that_the_stack_cannot_hold_is_refused()
    {
        var graph = await Small;
        Should.Throw<LimitExceededException>(() => OnSmallStack(graph, Nest("optional", 2 * Long)))
            .Message.ShouldContain("nested too deeply");
    }

    [Theory]
    [InlineData("sort")]
    [InlineData("distinct")]
    [InlineData("group")]
    [InlineData("count distinct")]
    [InlineData("hash join")]
    [InlineData("path")]
    public async Task Holding_more_rows_than_the_limit_is_refused(string kind)
    {
        var graph = await Limited;
        var pattern = kind switch
        {
            "sort" => new OrderBy(Loop, [new SortKey(Var("?o"))]),
            "distinct" => new Distinct(Loop),
            "group" => Count(Loop, keys: "?s"),
            "count distinct" => Count(Loop, "?s", distinct: true),
            "hash join" => new LeftJoin(Loop, Page(Loop, 0, null)),
            _ => (Pattern)Walk("n0", "q", "?s"),
        };
        Should.Throw<LimitExceededException>(() => graph.Answer(pattern, "?s"))
            .Message.ShouldContain($"Limits.MaxBufferedRows, which is {Buffered}");
    }

    [Fact]
    public async Task Streaming_counting_and_the_top_of_an_order_hold_few_rows()
    {
        var graph = await Limited;
        var descending = new OrderBy(Loop, [new SortKey(Var("?o"), Descending: true)]);
        graph.Answer(Loop, "?s").Length.ShouldBe(4 * Buffered);
        graph.Answer(Count(Loop), "?n").ShouldBe([$"{4 * Buffered}"]);
        graph.Plan(Page(new Project(descending, Vars("?s")), 1, 2), "?s").Rows(graph).ShouldBe(["n198", "n197"]);
        graph.Answer(new Lateral(Loop, new Distinct(Triples("?s q ?next"))), "?s").Length.ShouldBe(4 * Buffered);
    }

    private static Pattern Nest(string kind, int depth) => Enumerable.Range(0, depth).Aggregate(Loop, (inner, _) => kind switch
    {
        "optional" => new LeftJoin(Loop, inner),
        "exists" => new Filter(Loop, new Exists(inner)),
        "select" => new Distinct(new Project(new Join([Loop, inner]), Vars("?s"))),
        _ => new Join([Loop, new Union([Triples("?s absent ?o"), inner])]),
    });

    private static List<string> OnSmallStack(Closure graph, Pattern pattern)
    {
        var task = new Task<List<string>>(() =>
        {
            var plan = graph.Plan(pattern, "?s");
            plan.ToString().ShouldContain("Scan ?s");
            return plan.Rows(graph);
        });
        var thread = new Thread(task.RunSynchronously, maxStackSize: 1 << 20);
        thread.Start();
        thread.Join();
        return task.GetAwaiter().GetResult();
    }
}
