using System.Collections.Immutable;
using Idem.Engine.Algebra;
using Idem.Engine.Evaluation;
using Idem.Engine.Expressions;
using static Idem.Engine.Tests.Evaluation.Build;

namespace Idem.Engine.Tests.Evaluation;

public class DatasetTests
{
    private const string Data = "b p 1 . a sameAs b . c p 2 g . c p 2 h . a p 3 h";

    [Theory]
    [InlineData(null, null, "a 1, a 3, b 1, b 3, c 2", "g c, h a, h c")]
    [InlineData("onto:explicit", null, "a 3, b 1, c 2", "g c, h a, h c")]
    [InlineData("onto:implicit", null, "a 1, b 3", "g c, h a, h c")]
    [InlineData("onto:explicit onto:implicit", null, "a 1, a 3, b 1, b 3, c 2", "g c, h a, h c")]
    [InlineData("onto:disable-sameAs", null, "a 1, a 3, c 2", "g c, h a, h c")]
    [InlineData("onto:disable-sameAs onto:explicit", null, "a 3, b 1, c 2", "g c, h a, h c")]
    [InlineData("onto:disable-sameAs onto:implicit", null, "", "g c, h a, h c")]
    [InlineData("g", null, "c 2", "")]
    [InlineData("g h absent", null, "a 3, c 2", "")]
    [InlineData("g onto:implicit", null, "a 1, b 3, c 2", "")]
    [InlineData(null, "h absent", "", "h a, h c")]
    [InlineData("h", "g", "a 3, c 2", "g c")]
    [InlineData(null, "onto:explicit", "a 1, a 3, b 1, b 3, c 2", "explicit b, g c, h a, h c")]
    [InlineData(null, "onto:implicit", "a 1, a 3, b 1, b 3, c 2", "implicit a, implicit b")]
    [InlineData(null, "onto:implicit g", "", "g c, implicit a, implicit b")]
    [InlineData(null, "onto:implicit onto:disable-sameAs", "a 1, a 3, b 1, b 3, c 2", "")]
    public async Task The_lists_choose_the_graphs(string? from, string? fromNamed, string inDefault, string inNamed)
    {
        var graph = await StoreAsync(Data);
        var dataset = new Dataset { DefaultGraphs = Names(from), NamedGraphs = Names(fromNamed) };
        string.Join(", ", graph.Answer(Triples("?s p ?o"), "?s ?o", dataset)).ShouldBe(inDefault);
        string.Join(", ", graph.Answer(new InGraph(Var("?g"), Triples("?s p ?o")), "?g ?s", dataset)).ShouldBe(inNamed);

        // A union needs the graph to be chosen before it.
        string.Join(", ", graph.Answer(new InGraph(Var("?g"), new Union([Triples("?s p ?o")])), "?g ?s", dataset)).ShouldBe(inNamed);
    }

    [Fact]
    public async Task A_separate_default_graph_leaves_out_the_named_graphs() =>
        (await StoreAsync(Data, new() { UnionDefaultGraph = false })).Answer(Triples("?s p ?o"), "?s ?o").ShouldBe(["a 1", "b 1"]);

    [Fact]
    public async Task Other_graphs_can_be_kept_beside_a_default_graph() =>
        (await StoreAsync(Data))
            .Answer(new InGraph(Var("?g"), Triples("")), "?g", new Dataset { DefaultGraphs = Names("g"), KeepsOtherGraphs = true })
            .ShouldBe(["g", "h"]);

    [Fact]
    public async Task A_graph_that_is_not_listed_cannot_be_named() =>
        (await StoreAsync(Data))
            .Answer(new InGraph(Word("h"), Triples("?s p ?o")), "?s", new Dataset { NamedGraphs = Names("g") })
            .ShouldBeEmpty();

    [Fact]
    public async Task Without_equality_sameAs_is_an_ordinary_property()
    {
        var graph = await StoreAsync(Data, new() { Equality = Idem.Equality.Off });
        graph.Answer(Triples("?s sameAs ?o"), "?s ?o").ShouldBe(["a b"]);
        graph.Answer(Triples("b p ?o"), "?o", new Dataset(GraphView.Entities)).ShouldBe(["1"]);
    }

    [Fact]
    public async Task Among_entities_any_name_finds_the_canonical_one()
    {
        var graph = await StoreAsync(Data);
        var entities = new Dataset(GraphView.Entities);
        graph.Answer(Triples("b p ?o"), "?o", entities).ShouldBe(["1", "3"]);
        graph.Answer(new Join([Table("?s", ["b"]), Triples("?s p 1")]), "?s", entities).ShouldBe(["a"]);
        graph.Answer(new Filter(Triples("?s p ?o"), Apply(Builtin.NotEqual, "?s b")), "?s", entities).ShouldBe(["c"]);
        graph.Plan(new Filter(Triples("?s p 3"), Apply(Builtin.Equal, "?s $0")), "?s", entities).Rows(graph, Name("b")).ShouldBe(["a"]);
        ViewTriples.Matching(graph, entities, Name("b"), Name("p"), null)
            .Select(fact => graph.Decode(fact).Subject)
            .ShouldBe([Name("a"), Name("a")]);
    }

    [Fact]
    public async Task A_name_from_a_named_graph_is_compared_as_written_even_among_entities() =>
        (await StoreAsync("a sameAs b . a p 1 g . b p 2 g"))
            .Answer(new Filter(new InGraph(Var("?g"), Triples("?s p ?o")), Apply(Builtin.Equal, "?s b")), "?o", new(GraphView.Entities))
            .ShouldBe(["2"]);

    private static ImmutableArray<Iri>? Names(string? names) => names is null ? null : [.. names.Split(' ').Select(Name)];
}
