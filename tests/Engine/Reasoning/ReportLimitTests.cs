namespace Idem.Engine.Tests.Reasoning;

/// <summary>Limits past which a write still succeeds, and reads or reports less.</summary>
public class ReportLimitTests
{
    [Fact]
    public async Task A_write_reports_a_hundred_violations_and_the_graph_has_them_all()
    {
        await using var graph = await Turtle.GraphAsync(":C owl:disjointWith :D");

        var result = await graph.AddAsync(Turtle.Many(1_500, at => $":a{at} a :C, :D"));

        result.Violations.Count.ShouldBe(100);
        graph.GetViolations().Count.ShouldBe(1_000);
        graph.GetViolations(2_000).Count.ShouldBe(1_500);
    }

    [Fact]
    public async Task A_write_reports_a_hundred_equalities_with_literals()
    {
        await using var graph = new KnowledgeGraph();

        var result = await graph.AddAsync(Turtle.Many(150, at => $":a{at} owl:sameAs {at}"));

        (result.Added, result.Warnings.Count).ShouldBe((150, 100));
    }

    [Theory]
    [InlineData(9, false)]
    [InlineData(11, true)]
    public async Task A_list_that_branches_is_read_in_a_thousand_ways_and_no_more(int cells, bool warns)
    {
        await using var graph = new KnowledgeGraph();
        string list =
            Turtle.Many(cells, at => $":l{at} rdf:first :A{at}, :B{at} ; rdf:rest {(at + 1 < cells ? $":l{at + 1}" : "rdf:nil")}");
        string types = Turtle.Many(cells, at => $":x a :A{at} . :y a :B{at}");

        var result = await graph.AddAsync($":C owl:intersectionOf :l0 . {list} {types}");

        result.Warnings.Any(warning => warning.Contains("branches in more than 1000 ways", StringComparison.Ordinal)).ShouldBe(warns);
        if (!warns)
            (graph.Has(":x a :C"), graph.Has(":y a :C")).ShouldBe((true, true));
    }
}
