namespace Idem.Engine.Tests.Reasoning;

/// <summary>
/// The shapes that make a plain materialiser quadratic or cubic cost in proportion to what is stored, by the engine's own counters.
/// </summary>
public class WorkTests
{
    private const string Transitive = ":p[?x, ?z] :- :p[?x, ?y], :p[?y, ?z] .";
    private const string Key = "owl:sameAs[?x, ?y] :- :key[?x, ?k], :key[?y, ?k] .";

    [Theory]
    [InlineData(Transitive, "")]
    [InlineData("", ":p a owl:TransitiveProperty")]
    public async Task A_transitive_chain_takes_one_derivation_for_each_fact(string rule, string axiom)
    {
        await using var graph = await Example.GraphAsync(axiom, rule, new());

        var result = await graph.AddAsync(Many(300, at => $":n{at} :p :n{at + 1}"));
        var longer = await graph.AddAsync(Example.Triples(":n300 :p :n301"));

        result.Derivations.ShouldBe(300 * 301 / 2);
        longer.Derivations.ShouldBe(301);
    }

    [Fact]
    public async Task An_instance_climbs_a_deep_hierarchy_in_one_derivation_for_each_class()
    {
        await using var graph = await Example.GraphAsync(":p rdfs:domain :C0", "", new());
        await graph.AddAsync(Many(200, at => $":C{at} rdfs:subClassOf :C{at + 1}"));

        var result = await graph.AddAsync(Example.Triples(":x :p :y"));

        result.Derivations.ShouldBe(201);
        graph.Stored().ShouldContain(Example.Triples(":x a :C200")[0]);
    }

    [Fact]
    public async Task A_symmetric_and_transitive_chain_takes_two()
    {
        await using var graph = await Example.GraphAsync("", Transitive + ":p[?y, ?x] :- :p[?x, ?y] .");

        var result = await graph.AddAsync(Many(199, at => $":n{at} :p :n{at + 1}"));

        graph.Stored().Count.ShouldBe(200 * 200);
        result.Derivations.ShouldBe(2 * 200 * 200);
    }

    [Theory]
    [InlineData(Key, "")]
    [InlineData("", ":key a owl:InverseFunctionalProperty")]
    [InlineData("", ":C owl:hasKey _:l . _:l rdf:first :key . _:l rdf:rest rdf:nil")]
    public async Task Holders_of_one_key_are_not_linked_in_pairs(string rule, string axiom)
    {
        await using var graph = await Example.GraphAsync(axiom, rule, new());

        var result = await graph.AddAsync(Many(3_000, at => $":n{at} :key 7 . :n{at} a :C"));

        graph.Snapshot().Closure.Cliques.MergedResources.ShouldBe(2_999);
        result.Derivations.ShouldBeLessThan(5 * 3_000);
    }

    [Fact]
    public async Task A_clique_that_gains_one_name_at_a_time_rewrites_only_the_newcomer()
    {
        await using var graph = await Example.GraphAsync("");
        for (int at = 0; at < 200; at++)
            await graph.AddAsync(Example.Triples($":n{at + 1} :value {at} . :n{at + 1} owl:sameAs :n{at}"));

        graph.Snapshot().Closure.Facts.Limit.ShouldBeLessThan(4 * 200);
    }

    [Fact]
    public async Task Merges_that_come_one_to_a_round_do_not_walk_the_outdated_rows_again()
    {
        await using var graph = await Example.GraphAsync("", "owl:sameAs[?y, ?z] :- :next[?x, ?y], :next[?x, ?z] .");
        await graph.AddAsync(Many(2_000, at => $":n{at} :next :n{at + 1}"));
        await using var transaction = await graph.BeginTransactionAsync();

        transaction.Add(Example.Triples(":n0 owl:sameAs :n1")[0]);

        transaction.Snapshot().Closure.Cliques.MergedResources.ShouldBe(2_000);
        transaction.Write.Store.Reasoner.RowsSkipped.ShouldBeInRange(1, 20 * 2_000);
    }

    [Fact]
    public async Task A_merge_runs_again_only_the_rules_that_mention_the_merged_resource()
    {
        string rules = string.Concat(Enumerable.Range(0, 500).Select(at => $":C{at}[?x] :- :p[?x, :c{at}] ."));
        await using var graph = await Example.GraphAsync(":a :p :heavy . :b :q :heavy . :c :q :heavy", rules);

        var result = await graph.AddAsync(Example.Triples(":c7 owl:sameAs :heavy"));

        graph.Holds(":a a :C7").ShouldBeTrue();
        result.RuleApplications.ShouldBe(1);
    }

    [Fact]
    public async Task Deleting_a_link_works_on_its_clique_alone()
    {
        await using var graph = await Example.GraphAsync("", Key + ":knows[?y, ?x] :- :knows[?x, ?y] .");
        await graph.AddAsync(
            Many(2_000, at => $":a{at} :key {at} . :b{at} :key {at} . :b{at} owl:sameAs :c{at} . :c{at} :knows :a{(at + 1) % 2_000}"));
        var before = graph.Snapshot().Closure.Facts;

        var result = await graph.RemoveAsync(Example.Triples(":b5 owl:sameAs :c5"));

        (graph.Holds(":a5 owl:sameAs :b5"), graph.Holds(":a5 owl:sameAs :c5"), graph.Holds(":a6 :knows :a5")).ShouldBe(
            (true, false, false));
        result.Derivations.ShouldBeLessThan(20);
        graph.Snapshot().Closure.Facts.Table.ShouldBeSameAs(before.Table);
    }

    [Fact]
    public async Task A_deletion_that_would_cost_more_than_reasoning_again_reasons_again()
    {
        await using var graph = await Example.GraphAsync("", Transitive);
        await graph.AddAsync(Many(200, at => $":n{at} :p :n{at + 1}"));
        var before = graph.Snapshot().Closure.Facts;

        await graph.RemoveAsync(Example.Triples(":n100 :p :n101"));

        graph.Stored().Count.ShouldBe((101 * 100 / 2) + (100 * 99 / 2));
        graph.Snapshot().Closure.Facts.Table.ShouldNotBeSameAs(before.Table);
    }

    [Fact]
    public async Task A_change_to_one_group_aggregates_that_group_alone()
    {
        await using var graph = await Example.GraphAsync("", ":size[?g, ?n] :- AGGREGATE(:in[?x, ?g] ON ?g BIND COUNT(?x) AS ?n) .");
        await graph.AddAsync(Many(3_000, at => $":m{at} :in :g{at / 3}"));

        var result = await graph.AddAsync(Example.Triples(":m0 owl:sameAs :m1"));

        (graph.Holds(":g0 :size 2"), graph.Holds(":g0 :size 3"), graph.Holds(":g1 :size 3")).ShouldBe((true, false, true));
        result.Derivations.ShouldBe(1);
    }

    private static IEnumerable<Triple> Many(int count, Func<int, string> triples) =>
        Enumerable.Range(0, count).SelectMany(at => Example.Triples(triples(at)));
}
