using Idem.Engine.Tests.Reasoning;

namespace Idem.Engine.Tests.Explanation;

/// <summary>The search costs in proportion to what matters, by its own counter, and fits a small stack.</summary>
public class LargeProofTests
{
    private const string Transitive = ":p a owl:TransitiveProperty .";
    private const string Email = ":email a owl:InverseFunctionalProperty .";

    [Fact]
    public async Task A_hub_does_not_drag_in_its_neighbours()
    {
        const string Schema = """
            :worksFor rdfs:range :Firm ; a owl:FunctionalProperty .
            :employedBy rdfs:subPropertyOf :worksFor . :Firm rdfs:subClassOf :Agent .
            :worksFor rdfs:domain :Person . :acme :email 0 . :acme2 :email 0 .
            """;
        string people = Turtle.Many(30_000, at => $":a{at} :employedBy :acme ; :email {at + 1} . :b{at} :email {at + 1}");
        await using var graph = await Turtle.GraphAsync(Email + Schema + people);

        var (firm, person) = (Explain(graph, ":acme2 a :Agent"), Explain(graph, ":b77 :worksFor :acme2"));

        (firm.Asserted.Count, person.Asserted.Count).ShouldBe((7, 7));
        Math.Max(firm.Effort, person.Effort).ShouldBeLessThan(30_000);
    }

    [Theory]
    [InlineData("", ":n0 :p :n600")]
    [InlineData(":p a owl:SymmetricProperty .", ":n600 :p :n0")]
    public async Task A_transitive_chain_is_followed_once(string axiom, string fact)
    {
        await using var graph = await Turtle.GraphAsync(Transitive + axiom + Turtle.Many(600, at => $":n{at} :p :n{at + 1}"));

        var proof = Explain(graph, fact);

        proof.Steps.Count.ShouldBeInRange(2 * 600, (3 * 600) + 2);
        proof.Effort.ShouldBeLessThan(2 * 600 * 600);
    }

    [Theory]
    [InlineData("")]
    [InlineData(":p a owl:SymmetricProperty .")]
    public async Task A_chain_that_a_later_link_has_joined_is_followed_too(string axiom)
    {
        await using var graph =
            await Turtle.GraphAsync(Transitive + axiom + Turtle.Many(150, at => $":n{at} :p :n{at + 1} . :m{at} :p :m{at + 1}"));
        await graph.AddAsync(":n150 owl:sameAs :m0 . :n70 owl:sameAs :x . :x :a 1 ; :b 2");

        var proof = Explain(graph, ":n0 :p :m150");

        proof.Asserted.Count.ShouldBeInRange(302, 304);
        proof.Effort.ShouldBeLessThan(10 * 300 * 300);
    }

    [Theory]
    [InlineData(":n{0} owl:sameAs :n{1}", 20_000)]
    [InlineData(":n{0} owl:sameAs :hub", 2)]
    [InlineData(":n{0} :email 1", 3)]
    [InlineData(":n{0} :email {0}, {1}", 40_001)]
    public async Task A_large_clique_costs_in_proportion_to_its_members(string links, int needed)
    {
        string data = Turtle.Many(20_002, at => string.Format(null, links + " . :n{0} a :C", at, at + 1));
        await using var graph = await Turtle.GraphAsync(Email + data + ":C rdfs:subClassOf :D . :n1 :name 5");

        var (equality, copy, own) =
            (Explain(graph, ":n20001 owl:sameAs :n1"), Explain(graph, ":n20001 :name 5"), Explain(graph, ":n777 a :D"));

        (equality.Asserted.Count, copy.Asserted.Count, own.Asserted.Count).ShouldBe((needed, needed + 1, 2));
        new[] { equality, copy, own }.Max(proof => proof.Effort).ShouldBeLessThan(40 * 20_000);
    }

    [Fact]
    public async Task Links_that_each_rest_on_the_last_nest_to_any_depth()
    {
        string ladder = Turtle.Many(3_000, at => $":a{at} :next :a{at + 1} . :b{at} :next :b{at + 1}");
        await using var graph = await Turtle.GraphAsync(":next a owl:FunctionalProperty . :a0 owl:sameAs :b0 ." + ladder);

        var proof = Explain(graph, ":a3000 owl:sameAs :b3000");

        proof.Asserted.Count.ShouldBe(6_002);
        proof.Effort.ShouldBeLessThan(100 * 3_000);
        foreach (var format in Enum.GetValues<ProofFormat>())
            SmallThread.Run(() => proof.ToString(format)).Length.ShouldBeInRange(proof.Steps.Count, 1_000 * proof.Steps.Count);
    }

    [Fact]
    public async Task A_proof_that_doubles_at_each_level_is_printed_once()
    {
        const string Rules = ":L[?y], :R[?y] :- :L[?x], :R[?x], :p[?x, ?y] .";
        await using var graph = await Turtle.GraphAsync(":n0 a :L, :R ." + Turtle.Many(2_000, at => $":n{at} :p :n{at + 1}"), Rules);

        var proof = Explain(graph, ":n2000 a :L");

        proof.Steps.Count.ShouldBe((3 * 2_000) + 1);
        proof.Tree().Split('\n').Length.ShouldBeLessThan(3 * proof.Steps.Count);
    }

    private static Proof Explain(KnowledgeGraph graph, string fact) => SmallThread.Run(() => graph.Prove(fact));
}
