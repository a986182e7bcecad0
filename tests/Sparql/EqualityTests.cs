using static Idem.Sparql.Tests.Examples;

namespace Idem.Sparql.Tests;

public sealed class EqualityTests
{
    private const string Q1 = "SELECT ?x { ?x :presidentOf ?y }";
    private const string Q2 = "SELECT ?y { ?x :presidentOf :US BIND(STR(?x) AS ?y) }";
    private const string Linked = ":a :b :c . :a owl:sameAs :d .";

    [Theory]
    [InlineData(Equality.Rewrite)]
    [InlineData(Equality.Axioms)]
    public async Task The_papers_Q1_gives_six_rows_and_Q2_two(Equality equality)
    {
        var graph = await Presidents(equality);

        graph.Answer(Q1).ShouldBe([":Obama", ":Obama", ":Obama", ":USPresident", ":USPresident", ":USPresident"]);
        graph.Answer(Q2).ShouldBe(["\"http://example.org/Obama\"", "\"http://example.org/USPresident\""]);
    }

    [Fact]
    public async Task The_plans_show_where_cliques_are_counted_and_where_they_are_expanded()
    {
        var graph = await Presidents(Equality.Rewrite);

        graph.Sparql(Q1, Prefixed).ToPlanString().ShouldMatch(@"Project.*clique size of \?y");
        graph.Sparql(Q2, Prefixed).ToPlanString().ShouldMatch(@"(?s)Expand \?x.*STR");
    }

    // Enumerating the pairs would take hours, so finishing at all shows that they were not.
    [Fact]
    public async Task The_largest_clique_on_the_web_is_counted_and_paged_without_enumerating_its_pairs()
    {
        var graph = await CliqueOf(177_794);

        graph.Answer("SELECT (COUNT(*) AS ?n) { ?x :p ?y }").ShouldBe(["31610706436"]);
        graph.Answer("SELECT * { ?x :p ?y } LIMIT 10").Distinct().Count().ShouldBe(10);
        graph.Answer("SELECT * { ?x :p ?y } OFFSET 31610706430").Length.ShouldBe(6);
        graph.Answer("CONSTRUCT WHERE { ?x :p ?y } LIMIT 10").Length.ShouldBe(10);
        graph.Answer("CONSTRUCT { :a :b :c } { ?x :p ?y }").ShouldBe([":a :b :c"]);

        const string FourPlaces = "?a :p ?b . ?c :p ?d";
        graph.Answer($"ASK {{ {FourPlaces} }}").ShouldBe(["true"]);
        Should.Throw<LimitExceededException>(() => graph.Answer($"SELECT (COUNT(*) AS ?n) {{ {FourPlaces} }}"));
    }

    [Theory]
    [InlineData(GraphView.All, "FROM onto:explicit FROM onto:implicit", ":a", ":d")]
    [InlineData(GraphView.Explicit, "FROM onto:explicit", ":a")]
    [InlineData(GraphView.Implicit, "FROM onto:implicit", ":d")]
    [InlineData(GraphView.Entities, "FROM onto:disable-sameAs", ":a")]
    [InlineData(GraphView.ImplicitEntities, "FROM onto:implicit FROM onto:disable-sameAs")]
    public async Task A_view_is_chosen_by_an_option_or_by_the_onto_graphs(GraphView view, string from, params string[] subjects)
    {
        var graph = await GraphOf(Linked);

        graph.Answer("SELECT ?s { ?s :b :c }", options: Prefixed with { View = view }).ShouldBe(subjects);
        graph.Answer($"SELECT ?s {from} {{ ?s :b :c }}").ShouldBe(subjects);
    }

    [Fact]
    public async Task Describe_follows_the_view()
    {
        var graph = await GraphOf(Linked);

        graph.Answer("DESCRIBE :d").ShouldBe([":d :b :c", ":d owl:sameAs :a", ":d owl:sameAs :d"]);
        graph.Answer("DESCRIBE :d FROM onto:explicit").ShouldBeEmpty();
        graph.Answer("DESCRIBE :d :a FROM onto:disable-sameAs").ShouldBe([":a :b :c", ":a owl:sameAs :a"]);
    }

    private static async Task<KnowledgeGraph> Presidents(Equality equality)
    {
        var graph = await GraphOf(
            ":USPresident :presidentOf :US . :Obama :presidentOf :America, :US .",
            new KnowledgeGraphOptions { Reasoning = Reasoning.None, Equality = equality });
        await graph.AddRulesAsync(ShortNames.Declarations + """
            [?x, owl:sameAs, :USA] :- [:Obama, :presidentOf, ?x] .
            [?x, owl:sameAs, :Obama] :- [?x, :presidentOf, :USA] .
            """);
        return graph;
    }
}
