using Idem.Engine.Tests.Reasoning;

namespace Idem.Engine.Tests.Explanation;

public class InspectionTests
{
    public static TheoryData<Flavour> Flavours => ClosurePropertyTests.Flavours;

    [Theory]
    [MemberData(nameof(Flavours))]
    public async Task The_expanded_count_is_what_a_query_sees(Flavour flavour)
    {
        foreach (int seed in Enumerable.Range(0, 12))
        {
            var scenario = new Scenario(seed, flavour, threads: 1, Enum.GetValues<Idem.Equality>()[seed % 3]);
            await scenario.StartAsync();
            await scenario.ChangeAsync();

            scenario.Graph.GetStatistics().ExpandedTriples.ShouldBe(scenario.Graph.Triples().Count, scenario.ToString());
        }
    }

    [Fact]
    public async Task Blank_predicates_and_literal_subjects_are_not_counted()
    {
        await using var graph = await Turtle.GraphAsync(":a :p 1 . :p owl:sameAs [] ; rdfs:range :C ; rdfs:subPropertyOf []");

        graph.GetStatistics().ExpandedTriples.ShouldBe(graph.Triples().Count);
        graph.Expanded().Count.ShouldBeGreaterThan(graph.Triples().Count + 2);
    }

    [Fact]
    public async Task Large_cliques_are_counted_without_their_pairs()
    {
        string links = Turtle.Many(9_999, at => $":n{at} owl:sameAs :n{at + 1}");
        await using var graph =
            await Turtle.GraphAsync(links + ":n1 :n2 :n3 . :a owl:sameAs :b", "", new() { Reasoning = Idem.Reasoning.None });

        var statistics = graph.GetStatistics();

        statistics.ExpandedTriples.ShouldBe(1_000_000_000_000 + 100_000_000 + 4 + 1);
        (statistics.AssertedTriples, statistics.StoredTriples).ShouldBe((10_001, 3));
        (statistics.MergedResources, statistics.Cliques, statistics.LargestClique).ShouldBe((10_000, 2, 10_000));
        statistics.StoreBytes.ShouldBeGreaterThan(10_000 * Example.Namespace.Length);
    }

    [Theory]
    [InlineData(Idem.Equality.Rewrite)]
    [InlineData(Idem.Equality.Axioms)]
    public async Task Cliques_come_largest_first_with_their_canonical_name_in_front(Idem.Equality equality)
    {
        var options = new KnowledgeGraphOptions { Equality = equality, PreferredNamespaces = [Example.Namespace + "z"] };
        await using var graph = await Turtle.GraphAsync(":y owl:sameAs :x . :b owl:sameAs :a, :z1 . :d owl:sameAs :c", "", options);

        graph.GetLargestCliques().Select(clique => ShortNames.Of(clique.Members)).ShouldBe([":z1 :a :b", ":c :d", ":x :y"]);
        graph.GetLargestCliques(1).ShouldHaveSingleItem().Size.ShouldBe(3);
        graph.GetClique(Example.Term(":b")).CanonicalName.ShouldBe(Example.Term(":z1"));
        graph.GetClique(Example.Term(":unknown")).Members.ShouldBe([Example.Term(":unknown")]);
    }

    [Fact]
    public async Task Violations_are_listed_up_to_a_limit()
    {
        await using var graph = await Turtle.GraphAsync(Turtle.Many(150, at => $":n{at} a owl:Nothing"));

        (graph.GetViolations().Count, graph.GetViolations(limit: 7).Count).ShouldBe((150, 7));
        Should.Throw<ArgumentOutOfRangeException>(() => graph.GetViolations(limit: 0));
    }
}
