using Idem.Engine.Formats.Syntax;
using Idem.Engine.Tests.Reasoning;

namespace Idem.Engine.Tests.Explanation;

public class ProofCheckerTests
{
    private const string Data = """
        :a :p :b . :c :p :b . :a owl:sameAs :a2 . :a2 owl:sameAs :a3 . :a owl:sameAs 1 . :a :n 5 . :a a :C . :d :n 1 .
        :I owl:intersectionOf :l1 . :l1 rdf:first :C ; rdf:rest :l2 . :l2 rdf:first :D ; rdf:rest rdf:nil .
        """;

    private const string Join = ":q[?x, ?y] :- :p[?x, ?k], :p[?y, ?k] .";
    private const string Filter = ":Big[?x] :- :n[?x, ?n], FILTER(?n > 3) .";
    private const string Absence = ":Loose[?x] :- :p[?x, ?y], NOT :C[?x] .";
    private const string Count = ":size[?y, ?n] :- AGGREGATE(:p[?x, ?y] ON ?y BIND COUNT(?x) AS ?n) .";

    private static readonly Dictionary<string, (ProofStep Good, ProofStep Bad)> Cases = new()
    {
        ["a leaf that is not asserted"] = (Leaf(":a :p :b"), Leaf(":a2 :p :b")),
        ["a leaf in another graph"] = (Leaf(":a :p :b"), Leaf(":g { :a :p :b }")),
        ["a gap between links"] = (
            Links(":a3 owl:sameAs :a", ":a2 owl:sameAs :a3", ":a owl:sameAs :a2"), Links(":a3 owl:sameAs :a", ":a2 owl:sameAs :a3")),
        ["a link that is no equality"] = (Links(":a2 owl:sameAs :a", ":a owl:sameAs :a2"), Links(":b owl:sameAs :a", ":a :p :b")),
        ["a substitution by the wrong link"] = (
            Renamed(":a2 :p :b", ":a :p :b", ":a owl:sameAs :a2"), Renamed(":a3 :p :b", ":a :p :b", ":a2 owl:sameAs :a3")),
        ["a substitution through a literal"] = (
            Renamed(":a2 :n 5", ":a :n 5", ":a owl:sameAs :a2"), Renamed(":d :n :a", ":d :n 1", ":a owl:sameAs 1")),
        ["a missing premise"] = (By(Join, ":a :q :c", ":a :p :b", ":c :p :b"), By(Join, ":a :q :c", ":a :p :b")),
        ["another name without its link"] = (By(Join, ":a :q :a", ":a :p :b"), By(Join, ":a2 :q :a", ":a :p :b")),
        ["a rule that is not in force"] = (By(Join, ":c :q :c", ":c :p :b"), By(":q[?x, ?x] :- :p[?x, ?y] .", ":c :q :c", ":c :p :b")),
        ["a filter that fails"] = (By(Filter, ":a a :Big", ":a :n 5"), By(Filter, ":d a :Big", ":d :n 1")),
        ["a negation of what holds"] = (By(Absence, ":c a :Loose", ":c :p :b"), By(Absence, ":a a :Loose", ":a :p :b")),
        ["a count of names"] = (By(Count, ":b :size 2"), By(Count, ":b :size 4")),
    };

    public static TheoryData<string> Faults => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task It_rejects(string fault)
    {
        await using var graph = await Turtle.GraphAsync(Data, Join + Filter + Absence + Count);
        var (good, bad) = Cases[fault];

        FaultIn(graph, good).ShouldBeNull();
        FaultIn(graph, bad).ShouldNotBeNull();
    }

    [Fact]
    public async Task It_rejects_a_step_that_rests_on_itself()
    {
        await using var graph = await Turtle.GraphAsync(Data);
        var premises = new ProofStep[1];
        premises[0] = new ProofStep(ProofStepKind.Links, Turtle.Triple(":a owl:sameAs :c"), premises);

        FaultIn(graph, premises[0]).ShouldStartWith("A premise is not proved before");
    }

    [Fact]
    public async Task It_rejects_a_proof_of_something_else_and_a_built_in_rule_without_any_one_premise()
    {
        await using var graph = await Turtle.GraphAsync(Data + ":a a :D");
        var proof = graph.Prove(":a a :I");
        var step = proof.Conclusion!;

        new ProofChecker(graph).FaultIn(proof, Turtle.Triple(":a2 a :I")).ShouldNotBeNull();
        step.Premises.Count.ShouldBe(7);
        foreach (var premise in step.Premises)
            FaultIn(graph, new ProofStep(step.Kind, step.Fact, [.. step.Premises.Except([premise])]) { Rule = step.Rule })
                .ShouldNotBeNull();
    }

    private static string? FaultIn(KnowledgeGraph graph, ProofStep step) =>
        new ProofChecker(graph).FaultIn(new Proof(step.Fact, null, step), step.Fact);

    private static ProofStep Leaf(string quad) => new(ProofStepKind.Asserted, Turtle.Triple(quad), []) { Asserted = Turtle.Quads(quad) };

    private static ProofStep Links(string fact, params string[] links) =>
        new(ProofStepKind.Links, Turtle.Triple(fact), [.. links.Select(Leaf)]);

    private static ProofStep Renamed(string fact, params string[] premises) =>
        new(ProofStepKind.Substitution, Turtle.Triple(fact), [.. premises.Select(Leaf)]);

    private static ProofStep By(string rule, string fact, params string[] premises) =>
        new(ProofStepKind.Rule, Turtle.Triple(fact), [.. premises.Select(Leaf)])
        {
            Rule = new GraphRule(RuleParser.Parse(Example.Prefixes + rule, "test", new KnowledgeGraphOptions())[0]),
        };
}
