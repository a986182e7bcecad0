using System.Text;
using Idem.Engine.Formats;
using Idem.Engine.Terms;

namespace Idem.Engine.Tests.Reasoning;

/// <summary>Faults that users report in other reasoners.</summary>
public class PitfallTests
{
    private const string Homes = ":home a owl:InverseFunctionalProperty . :a :home :h . :b :home :h";
    private const string Star = ":a owl:sameAs :b, :c, :d";

    [Theory]
    [InlineData(":a :home :h")]
    [InlineData(":b :home :h")]
    [InlineData(":home a owl:InverseFunctionalProperty")]
    public async Task An_inverse_functional_property_makes_one_entity_until_any_part_of_its_proof_goes(string cause)
    {
        await using var graph = await Turtle.GraphAsync(Homes);
        graph.GetClique(Example.Term(":b")).Size.ShouldBe(2);
        graph.Prove(":a owl:sameAs :b").ShouldRestOn(Homes);

        await graph.RemoveAsync(cause);

        graph.GetLargestCliques().ShouldBeEmpty();
        graph.Has(":a owl:sameAs :b").ShouldBeFalse();
    }

    [Fact]
    public async Task The_explicit_view_exports_links_as_they_were_written()
    {
        await using var graph = await Turtle.GraphAsync(Star);

        (await ExportAsync(graph, GraphView.Explicit)).ShouldBe(Turtle.Quads(Star), ignoreOrder: true);
    }

    [Theory]
    [InlineData(Idem.Equality.Rewrite)]
    [InlineData(Idem.Equality.Axioms)]
    public async Task Queries_and_rule_bodies_read_sameAs_as_the_axioms_give_it(Idem.Equality equality)
    {
        const string Rules = ":Alias[?x] :- owl:sameAs[?x, :a] . :Self[?x] :- owl:sameAs[?x, ?x] .";
        await using var graph = await Turtle.GraphAsync(Star, "", new() { Reasoning = Idem.Reasoning.None, Equality = equality });

        Subjects(graph, fact => fact.Predicate == Owl.SameAs && fact.Object == Example.Term(":a")).ShouldBe(":a :b :c :d");
        Subjects(graph, fact => fact.Predicate == Owl.SameAs && fact.Subject == fact.Object).ShouldBe(":a :b :c :d owl:sameAs");

        await graph.AddRulesAsync(Example.Prefixes + Rules);

        Subjects(graph, fact => fact.Predicate == Rdf.Type && fact.Object == Example.Term(":Alias")).ShouldBe(":a :b :c :d");
        Subjects(graph, fact => fact.Predicate == Rdf.Type && fact.Object == Example.Term(":Self"))
            .ShouldBe(":Alias :Self :a :b :c :d owl:sameAs rdf:type");
    }

    [Fact]
    public async Task Two_values_of_a_functional_property_are_a_violation_and_spread_nowhere()
    {
        await using var graph = await Turtle.GraphAsync(":age a owl:FunctionalProperty . :s :age 11, 12 . :t :age 11");

        graph.GetViolations().ShouldHaveSingleItem().Rule.ShouldBe("dt-diff");
        (graph.Has(":t :age 11"), graph.Has(":t :age 12")).ShouldBe((true, false));
    }

    [Fact]
    public async Task Literals_that_look_alike_to_a_careless_comparison_stay_apart()
    {
        const string Data = """:a :v false . :b :v 0 . :c :v "42"^^:T . :d :v "22"^^:T .""";
        await using var graph = await Turtle.GraphAsync(Data + ":v a owl:FunctionalProperty, owl:InverseFunctionalProperty");

        graph.Triples().Where(fact => fact.Predicate == Example.Term(":v"))
            .Select(fact => (Quad)fact).ShouldBe(Turtle.Quads(Data), ignoreOrder: true);
        graph.GetViolations().ShouldBeEmpty();
    }

    [Fact]
    public async Task A_deleted_triple_holds_for_as_long_as_it_can_be_derived()
    {
        await using var graph = await Turtle.GraphAsync(":x a :C, :D . :C rdfs:subClassOf :D");

        await graph.RemoveAsync(":x a :D");
        graph.Triples(GraphView.Implicit).ShouldContain(Turtle.Triple(":x a :D"));

        await graph.RemoveAsync(":C rdfs:subClassOf :D");
        graph.Has(":x a :D").ShouldBeFalse();
    }

    [Fact]
    public async Task Replacing_a_literal_takes_the_same_work_in_a_small_graph_and_a_large_one()
    {
        var (small, large) = (await ReplaceAsync(people: 1_000), await ReplaceAsync(people: 50_000));

        large.ShouldBe(small);
        large.Applications.ShouldBeInRange(1, 20);

        static async Task<(long Applications, long Derivations, int NewRows)> ReplaceAsync(int people)
        {
            const string Schema = ":name rdfs:domain :Person ; rdfs:subPropertyOf rdfs:label ; a owl:FunctionalProperty .";
            await using var graph = await Turtle.GraphAsync(Schema + Turtle.Many(people, at => $":n{at} :name \"{at}\" ; :knows :n0"));
            var before = graph.Snapshot().Closure.Facts;
            await using var transaction = await graph.BeginTransactionAsync();
            transaction.Remove(Turtle.Triple(":n7 :name \"7\""));
            transaction.Add(Turtle.Triple(":n7 :name \"seven\""));

            var result = await transaction.CommitAsync();

            var after = graph.Snapshot().Closure.Facts;
            after.Table.ShouldBeSameAs(before.Table);
            (graph.Has(":n7 rdfs:label \"seven\""), graph.Has(":n7 rdfs:label \"7\"")).ShouldBe((true, false));
            return (result.RuleApplications, result.Derivations, Enumerable.Range(before.Limit, after.Limit - before.Limit)
                .Count(after.IsStored));
        }
    }

    [Fact]
    public async Task A_recursive_property_chain_over_a_cycle_ends()
    {
        await using var graph = await Turtle.GraphAsync(":p owl:propertyChainAxiom (:p :part) . :x :p :n0");

        var result = await graph.AddAsync(Turtle.Many(1_000, at => $":n{at} :part :n{(at + 1) % 1_000}"));

        graph.Triples().Count(fact => fact.Predicate == Example.Term(":p")).ShouldBe(1_000);
        result.Derivations.ShouldBe(1_000);
    }

    [Fact]
    public async Task A_symmetric_and_transitive_chain_can_be_cancelled_midway_and_then_run_to_its_end()
    {
        using var cancellation = new CancellationTokenSource();
        var options = new KnowledgeGraphOptions().AddFunction(Example.Namespace + "cancel", _ =>
        {
            cancellation.Cancel();
            return null;
        });
        const string Rule = ":Seen[?x] :- :p[:n0, ?x], :Far[?x], FILTER(:cancel(?x)) .";
        await using var graph = await Turtle.GraphAsync(":p a owl:SymmetricProperty, owl:TransitiveProperty . :n999 a :Far", Rule, options);
        var (chain, before) = (Turtle.Quads(Turtle.Many(999, at => $":n{at} :p :n{at + 1}")), graph.GetStatistics().StoredTriples);

        await Should.ThrowAsync<OperationCanceledException>(() => graph.AddAsync(chain, cancellation.Token));
        graph.GetStatistics().StoredTriples.ShouldBe(before);

        (await graph.AddAsync(chain)).Derivations.ShouldBeLessThan(3 * 1_000 * 1_000);
        graph.GetStatistics().StoredTriples.ShouldBe(before + (1_000 * 1_000));
    }

    [Fact]
    public async Task Rules_pass_through_a_blank_property_that_is_never_exported()
    {
        await using var graph = await Turtle.GraphAsync(":parent rdfs:subPropertyOf [ owl:inverseOf :desc ] . :a :parent :b");

        var exported = await ExportAsync(graph, GraphView.All);

        exported.ShouldContain(Turtle.Triple(":b :desc :a"));
        exported.ShouldAllBe(quad => quad.Predicate is Iri);
    }

    [Fact]
    public async Task The_range_of_a_datatype_property_exports_no_literal_subject()
    {
        await using var graph =
            await Turtle.GraphAsync(""":when rdfs:range xsd:dateTime . :a :when "2020-01-01T00:00:00Z"^^xsd:dateTime""");

        ((Int128)(await ExportAsync(graph, GraphView.All)).Count).ShouldBe(graph.GetStatistics().ExpandedTriples);
        graph.Stored().ShouldContain(fact => fact.Subject is Literal);
    }

    private static string Subjects(KnowledgeGraph graph, Func<Triple, bool> matches) =>
        string.Join(' ', graph.Triples().Where(matches).Select(fact => ShortNames.Of(fact.Subject)).Order(StringComparer.Ordinal));

    /// <summary>Reads an export back with the strict parser.</summary>
    private static async Task<List<Quad>> ExportAsync(KnowledgeGraph graph, GraphView view)
    {
        using var stream = new MemoryStream();
        await graph.ExportAsync(stream, new RdfExportOptions { Format = RdfFormat.NTriples, View = view });
        return RdfDocument.Parse(Encoding.UTF8.GetString(stream.ToArray()), RdfFormat.NTriples);
    }
}
