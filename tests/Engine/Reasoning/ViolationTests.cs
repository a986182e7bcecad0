namespace Idem.Engine.Tests.Reasoning;

public class ViolationTests
{
    private const string List =
        ":l1 rdf:first :m1 ; rdf:rest :l2 . :l2 rdf:first :m2 ; rdf:rest :l3 . :l3 rdf:first :m3 ; rdf:rest rdf:nil .";
    private const string Ends = ":l1 rdf:first :m1 . :l3 rdf:first :m3 .";
    private const string Repeated = ":l1 rdf:first :m1 . :l3 rdf:first :m1";
    private const string Negative = ":n owl:sourceIndividual :a ; owl:assertionProperty :p ;";
    private const string None = ":R owl:onProperty :p . :a a :R . :R owl:maxQualifiedCardinality 0 ;";

    /// <summary>
    /// The rule, consistent data, the triple that makes it inconsistent, and the facts of the violation if they are not all those.
    /// </summary>
    public static TheoryData<string, string, string, string?> Contradictions => new()
    {
        { "eq-diff1", ":a owl:differentFrom :b", ":b owl:sameAs :a", ":a owl:differentFrom :a" },
        { "eq-diff2", List
            + ":d a owl:AllDifferent ; owl:members :l1", ":m3 owl:sameAs :m1", ":d a owl:AllDifferent ; owl:members :l1 ." + Repeated },
        {
            "eq-diff3", List + ":d a owl:AllDifferent ; owl:distinctMembers :l1", ":m3 owl:sameAs :m1",
            ":d a owl:AllDifferent ; owl:distinctMembers :l1 ." + Repeated
        },
        { "prp-irp", ":p a owl:IrreflexiveProperty", ":a :p :a", null },
        { "prp-irp", ":p a owl:IrreflexiveProperty . :a :p :b", ":a owl:sameAs :b", ":p a owl:IrreflexiveProperty . :a :p :a" },
        { "prp-asyp", ":p a owl:AsymmetricProperty . :a :p :b", ":b :p :a", null },
        { "prp-pdw", ":p owl:propertyDisjointWith :q . :a :p :b", ":a :q :b", null },
        { "prp-pdw", ":p owl:propertyDisjointWith :q . :a :p 1.0", ":a :q 01", null },
        {
            "prp-adp", List + ":d a owl:AllDisjointProperties ; owl:members :l1 . :a :m1 1.0", ":a :m3 01",
            Ends + ":d a owl:AllDisjointProperties ; owl:members :l1 . :a :m1 1.0 ; :m3 01"
        },
        { "prp-npa1", Negative + "owl:targetIndividual :b", ":a :p :b", null },
        { "prp-npa2", Negative + "owl:targetValue 05", ":a :p 5.0", null },
        { "cls-nothing2", "", ":a a owl:Nothing", null },
        { "cls-com", ":C owl:complementOf :D . :a a :C", ":a a :D", null },
        { "cls-maxc1", """:R owl:onProperty :p ; owl:maxCardinality "0"^^xsd:nonNegativeInteger . :a a :R""", ":a :p :b", null },
        { "cls-maxqc1", None + "owl:onClass :C . :a :p :b", ":b a :C", null },
        { "cls-maxqc2", None + "owl:onClass owl:Thing", ":a :p :b", null },
        { "cax-dw", ":C owl:disjointWith :D . :a a :C", ":a a :D", null },
        {
            "cax-adc", List + ":d a owl:AllDisjointClasses ; owl:members :l1 . :a a :m1", ":a a :m3",
            Ends + ":d a owl:AllDisjointClasses ; owl:members :l1 . :a a :m1, :m3"
        },
        { "dt-not-type", ":a a xsd:byte", ":a owl:sameAs 300", null },
        { "dt-not-type", "", """:a owl:sameAs "twelve"^^xsd:byte""", null },
    };

    [Theory]
    [MemberData(nameof(Contradictions))]
    public async Task A_violation_names_its_rule_and_facts_and_goes_with_its_cause(string rule, string data, string cause, string? facts)
    {
        foreach (var equality in new[] { Idem.Equality.Rewrite, Idem.Equality.Axioms })
        {
            await using var graph = await Turtle.GraphAsync(data, "", new() { Equality = equality });
            graph.GetViolations().ShouldBeEmpty();

            var violation = (await graph.AddAsync(cause)).Violations.ShouldHaveSingleItem();

            violation.Rule.ShouldBe(rule);
            var expected = facts is null ? Turtle.Quads(data).Concat(Turtle.Quads(cause)) : Turtle.Quads(facts);
            violation.Facts.ShouldBe(expected.Select(quad => quad.Triple), ignoreOrder: true);
            graph.GetViolations().ShouldHaveSingleItem().ToString().ShouldBe(violation.ToString());
            graph.Prove(violation).Asserted.ShouldBe(Turtle.Quads(data).Concat(Turtle.Quads(cause)), ignoreOrder: true);

            await graph.RemoveAsync(cause);
            graph.GetViolations().ShouldBeEmpty();
        }
    }

    [Theory]
    [InlineData("dt-diff", ":p a owl:FunctionalProperty . :a :p 1, 2", "are different values")]
    [InlineData("dt-diff", ":R owl:onProperty :p ; owl:maxCardinality 1 . :a a :R ; :p 1, 1e0", "are different values")]
    [InlineData("dt-not-type", ":p rdfs:range xsd:byte . :a :p 300", "300 is not a value of xsd:byte")]
    [InlineData("dt-not-type", ":p rdfs:range :T . :T owl:sameAs xsd:byte . :a :p 300", "300 is not a value of xsd:byte")]
    public async Task A_violation_among_literals_says_what_is_wrong_with_their_values(string rule, string data, string condition)
    {
        await using var graph = await Turtle.GraphAsync(data);

        var violation = graph.GetViolations().ShouldHaveSingleItem();

        violation.Rule.ShouldBe(rule);
        graph.Prove(violation).ShouldRestOn(data);
        graph.Prove(violation).Conclusion!.Conditions.ShouldHaveSingleItem().ShouldEndWith(condition);
    }

    [Fact]
    public async Task An_equality_with_a_literal_that_may_be_true_is_a_warning_and_a_plain_fact()
    {
        await using var graph = await Turtle.GraphAsync(":a a xsd:decimal, :C");

        var result = await graph.AddAsync(":a owl:sameAs 12 . :b owl:sameAs 12");

        (result.Violations.Count, result.Warnings.Count, graph.GetLargestCliques().Count).ShouldBe((0, 2, 0));
        (graph.Has(":a owl:sameAs 12"), graph.Has(":b a :C"), graph.Has(":b a xsd:integer")).ShouldBe((true, false, false));
    }

    [Fact]
    public async Task A_graph_that_rejects_inconsistency_rolls_the_write_back_and_takes_the_next()
    {
        await using var graph =
            await Turtle.GraphAsync(":C owl:disjointWith :D . :a a :C . :b a :D", "", new() { OnInconsistency = OnInconsistency.Reject });
        var before = graph.Triples();

        var refusal = await Should.ThrowAsync<WriteRefusedException>(() => graph.AddAsync(":a :p 1 ; owl:sameAs :b"));
        await Should.ThrowAsync<WriteRefusedException>(() => graph.AddRulesAsync(Example.Prefixes + ":D[?x] :- :C[?x] ."));

        refusal.Violations.ShouldHaveSingleItem().Rule.ShouldBe("cax-dw");
        refusal.Message.ShouldContain("cax-dw");
        graph.Triples().ShouldBe(before, ignoreOrder: true);
        (await graph.AddAsync(":a :p 1")).Added.ShouldBe(1);
    }

    [Fact]
    public async Task A_transaction_can_explain_and_repair_a_contradiction_before_it_commits()
    {
        await using var graph = await Turtle.GraphAsync(":a owl:differentFrom :b", "", new() { OnInconsistency = OnInconsistency.Reject });
        await using var transaction = await graph.BeginTransactionAsync();
        transaction.Add(Turtle.Triple(":a owl:sameAs :b"));

        transaction.Prove(transaction.GetViolations()[0]).ShouldRestOn(":a owl:differentFrom :b ; owl:sameAs :b");
        transaction.Remove(Turtle.Triple(":a owl:differentFrom :b"));

        (await transaction.CommitAsync()).Violations.ShouldBeEmpty();
    }
}
