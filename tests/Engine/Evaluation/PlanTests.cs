using Idem.Engine.Algebra;
using Idem.Engine.Equality;
using Idem.Engine.Evaluation;
using Idem.Engine.Expressions;
using Idem.Engine.Terms;
using static Idem.Engine.Tests.Evaluation.Build;

namespace Idem.Engine.Tests.Evaluation;

/// <summary>What plans look like, and how little they read.</summary>
public class PlanTests
{
    private const int People = 2_000;
    private const int Handful = 12;

    private static readonly Task<Closure> Presidents =
        StoreAsync("Obama presidentOf US . Obama sameAs USPresident . US sameAs USA . US sameAs America");

    private static readonly Task<Closure> Crowd = StoreAsync(Enumerable.Range(0, People).SelectMany(n =>
        Quads($"n{n} type Person . n{n} name 'name{n} . n{n} age {n % 50} . n{n} knows n{(n + 1) % People} . n{n} in 1 g{n}")));

    [Fact]
    public async Task The_papers_first_query_multiplies_by_the_clique_that_it_drops()
    {
        var graph = await Presidents;
        var query = Triples("?x presidentOf ?y");
        graph.Plan(query, "?x").Lines().ShouldBe(["Scan ?x <presidentOf> ?y", "Project ?x × clique size of ?y", "Expand ?x"]);
        graph.Answer(query, "?x").ShouldBe(["Obama", "Obama", "Obama", "USPresident", "USPresident", "USPresident"]);
    }

    [Fact]
    public async Task The_papers_second_query_expands_before_its_builtin()
    {
        var graph = await Presidents;
        var query = new Extend(Triples("?x presidentOf US"), Var("?y"), Apply(Builtin.Str, "?x"));
        graph.Plan(query, "?y").Lines().ShouldBe(["Scan ?x <presidentOf> <US>", "Expand ?x", "Bind ?y = STR(?x)", "Project ?y"]);
        graph.Answer(query, "?y").ShouldBe(["'http://example.org/Obama", "'http://example.org/USPresident"]);
    }

    [Fact]
    public async Task Each_row_gets_a_blank_node_of_its_own()
    {
        var query = new Extend(new Project(Triples("?x presidentOf ?y"), Vars("?x")), Var("?b"), Apply(Builtin.BNode, "'label"));
        var rows = (await Presidents).Answer(new Extend(query, Var("?c"), Apply(Builtin.BNode, "'label")), "?b ?c");
        rows.Distinct().Count().ShouldBe(6);
        rows.Select(row => row.Split(' ')).ShouldAllBe(row => row[0] == row[1]);
    }

    [Fact]
    public async Task A_join_starts_from_its_most_selective_pattern() =>
        await ShouldReadLittle(Triples("?a type Person . ?b type Person . ?a knows ?b . ?b name 'name7"), "?a", ["n6"]);

    [Theory]
    [InlineData("Equal", "?s n5")]
    [InlineData("Equal", "$0 ?s")]
    [InlineData("Equal", "?name 'name5")]
    [InlineData("Equal", "?name $1")]
    [InlineData("SameTerm", "?name $1")]
    [InlineData("In", "?s absent $0 n5")]
    public async Task A_comparison_with_a_term_becomes_a_lookup(string function, string arguments)
    {
        var pattern = new LeftJoin(Triples("?s type Person . ?s name ?name"), Triples("?s age ?age"));
        await ShouldReadLittle(new Filter(pattern, Apply(Enum.Parse<Builtin>(function), arguments)), "?s ?age", ["n5 5"]);
    }

    [Fact]
    public async Task Lookups_reach_into_unions_groups_and_graphs()
    {
        var five = Apply(Builtin.Equal, "?s n5");
        await ShouldReadLittle(new Filter(new Union([Triples("?s age ?o"), Triples("?s knows ?o")]), five), "?o", ["5", "n6"]);
        await ShouldReadLittle(new Filter(Count(Triples("?s knows ?o"), keys: "?s"), five), "?n", ["1"]);
        await ShouldReadLittle(new Filter(new InGraph(Var("?g"), Triples("?s in ?o")), five), "?g", ["g5"]);
        await ShouldReadLittle(new Filter(Triples("?s age ?o"), new Exists(new ListParameter(Var("?s"), 0))), "?o", ["5"]);
    }

    [Fact]
    public async Task Equality_finds_values_that_are_written_differently()
    {
        var token = new Quad(Name("d"), Name("p"), new Literal("x", new Iri(Xsd.Namespace + "token")));
        var graph = await StoreAsync(Quads("a p 1 . b p 01 . c p 'x . e p 2").Append(token));
        var plan = graph.Plan(new Filter(Triples("?s p ?o"), Apply(Builtin.Equal, "?o $0")), "?s");
        plan.Rows(graph, TermOf("1")).ShouldBe(["a", "b"], ignoreOrder: true);
        plan.Rows(graph, TermOf("'x")).ShouldBe(["c", "d"], ignoreOrder: true);
        plan.Rows(graph).ShouldBeEmpty();
    }

    [Fact]
    public async Task Bindings_pass_sideways()
    {
        var (five, friend) = (Triples("?s name 'name5"), Triples("?s knows ?o"));
        var path = Walk("?s", "knows", "?o", zero: true, many: false);
        await ShouldReadLittle(new Join([new Union([friend, Triples("?o knows ?s")]), five]), "?o", ["n4", "n6"]);
        await ShouldReadLittle(new Join([new Project(Triples("?s knows ?o . ?o age ?age"), Vars("?s ?age")), five]), "?age", ["6"]);
        await ShouldReadLittle(new Join([new LeftJoin(friend, Triples("?o age ?age")), Table("?s", ["n5"])]), "?age", ["6"]);
        await ShouldReadLittle(new Join([path, five]), "?o", ["n5", "n6"]);
        await ShouldReadLittle(new Filter(five, new Exists(friend)), "?s", ["n5"]);
        await ShouldReadLittle(new Minus(five, Triples("?s age 6")), "?s", ["n5"]);
    }

    [Fact]
    public async Task A_path_between_two_nodes_is_searched_from_its_narrow_end()
    {
        var graph = await StoreAsync(Enumerable.Range(2, 1_022).SelectMany(n => Quads($"n{n} in n{n / 2} . n{n / 2} has n{n}")));
        foreach (var (from, predicate, to) in new[] { ("n1000", "in", "n1"), ("n1", "has", "n1000") })
        {
            var path = Walk(from, predicate, to);
            var cursor = graph.Plan(path, "").Execute(graph);
            cursor.Rows(0).Count.ShouldBe(1);
            cursor.FactsTouched.ShouldBeLessThan(50);
        }
    }

    [Fact]
    public async Task A_limit_stops_the_search()
    {
        var graph = await Crowd;
        var cursor = graph.Plan(Page(new Distinct(Triples("?a knows ?b . ?b age ?age")), 0, 3), "?a").Execute(graph);
        cursor.Rows(1).Count.ShouldBe(3);
        cursor.FactsTouched.ShouldBe(6);
    }

    [Fact]
    public async Task Joins_that_no_index_serves_are_still_linear()
    {
        var (ages, names) = (Triples("?a age ?age"), Triples("?b name ?name"));
        await ShouldReadEachFactOnce(new Join([ages, new Extend(names, Var("?a"), Var("?b"))]));
        await ShouldReadEachFactOnce(new Join([ages, Count(Triples("?a knows ?b"), keys: "?a")]));
        await ShouldReadEachFactOnce(new Filter(new Join([ages, names]), Apply(Builtin.SameTerm, "?a ?b")));
        await ShouldReadEachFactOnce(new Filter(new Join([ages, names]), Apply(Builtin.Equal, "?a ?b")));
        await ShouldReadEachFactOnce(new Lateral(ages, new Probe(names, Vars("?b"), [Var("?a")])));
    }

    [Fact]
    public async Task A_filter_runs_as_soon_as_its_variables_are_bound() =>
        (await Crowd).Plan(new Filter(new LeftJoin(Triples("?s age ?a"), Triples("?s name ?n")), Apply(Builtin.Less, "?a 3")), "?a").Lines()
            .ShouldBe(
                ["Scan ?s <age> ?a", "Expand ?a", "Filter ?a < 3", "Optional", "  Scan ?s <name> ?n", "Project ?a × clique size of ?n ?s"]);

    [Fact]
    public async Task Filters_on_the_same_variables_keep_their_order_so_that_one_can_guard_the_next()
    {
        var guarded = new Extend(new Filter(Triples("?s age ?age"), Apply(Builtin.Greater, "?age 0")), Var("?t"), Var("?s"));
        var query = new Filter(new Filter(guarded, Apply(Builtin.Greater, "?age 1")), Apply(Builtin.Greater, "?age 2"));
        (await Crowd).Plan(query, "?t").Lines().Where(line => line.StartsWith("Filter", StringComparison.Ordinal))
            .ShouldBe(["Filter ?age > 0", "Filter ?age > 1", "Filter ?age > 2"]);
    }

    [Fact]
    public async Task A_plan_stays_right_while_the_graph_changes()
    {
        await using var graph = new KnowledgeGraph(new() { Reasoning = Idem.Reasoning.None });
        var plan = graph.Snapshot().Closure.Plan(Triples("a p ?o"), "?o");
        plan.IsStale(graph.Snapshot().Closure).ShouldBeFalse();
        await graph.AddAsync(Quads("b p c . a sameAs b . c sameAs d"));
        var linked = graph.Snapshot().Closure;
        await graph.RemoveAsync(Quads("a sameAs b"));

        plan.IsStale(linked).ShouldBeTrue();
        plan.Rows(graph.Snapshot().Closure).ShouldBeEmpty();
        Parallel.For(0, 200, _ => plan.Rows(linked).ShouldBe(["c", "d"], ignoreOrder: true));
    }

    [Fact]
    public async Task Computed_values_stay_out_of_the_store()
    {
        var graph = await Presidents;
        var cursor = graph.Plan(new Extend(Triples(""), Var("?v"), Apply(Builtin.Concat, "'a 'b")), "?v").Execute(graph);
        cursor.MoveNext().ShouldBeTrue();
        cursor.Id(0).ShouldBeLessThan(0);
        cursor[0].ShouldBe(new Literal("ab"));
        graph.Terms.Find(new Literal("ab")).ShouldBe(TermId.None);
    }

    [Fact]
    public async Task Reading_rows_allocates_nothing_for_each()
    {
        var graph = await Crowd;
        var cursor = graph.Plan(new LeftJoin(Triples("?a knows ?b . ?b age ?age"), Triples("?a name ?name")), "?a ?age").Execute(graph);
        cursor.MoveNext();
        var (before, rows) = (GC.GetAllocatedBytesForCurrentThread(), 1);
        while (cursor.MoveNext())
            rows++;
        (GC.GetAllocatedBytesForCurrentThread() - before).ShouldBeLessThan(People);
        rows.ShouldBe(People);
    }

    [Fact]
    public async Task A_front_end_can_compute_on_ids_and_nest_rows()
    {
        var graph = await Presidents;
        var canonical = new IdCall("canonical", (context, ids) => context.Closure.Cliques.Canonical(ids[0]), [Var("?y")]);
        var twice = new IdRows("twice", Var("?z"), (_, ids, results) => results.AddRange([ids[0], ids[0]]), [canonical]);
        var nested = new Nested(new Lateral(Triples("?x presidentOf ?y"), twice), Vars("?z"));
        var cursor = graph.Plan(new Extend(Table("?x", ["Obama"]), Var("?list"), nested), "?list").Execute(graph);
        cursor.MoveNext().ShouldBeTrue();
        var rows = cursor.Context.RowsOf(cursor.Id(0));
        Enumerable.Range(0, rows.Count).Select(row => cursor.Decode(rows[row][0])).ShouldBe(Enumerable.Repeat(Name("America"), 6));
    }

    private static async Task ShouldReadLittle(Pattern pattern, string columns, string[] expected)
    {
        var graph = await Crowd;
        var plan = graph.Plan(pattern, columns);
        var cursor = plan.Execute(graph, [Name("n5"), TermOf("'name5")], [[Name("n5"), Name("n5")]]);
        cursor.Rows(plan.Columns.Length).ShouldBe(expected, ignoreOrder: true);
        cursor.FactsTouched.ShouldBeInRange(1, Handful, plan.ToString());
    }

    private static async Task ShouldReadEachFactOnce(Pattern pattern)
    {
        var graph = await Crowd;
        var plan = graph.Plan(pattern, "?a");
        var cursor = plan.Execute(graph);
        cursor.Rows(1).Count.ShouldBe(People);
        cursor.FactsTouched.ShouldBe(2 * People, plan.ToString());
    }
}
