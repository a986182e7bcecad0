namespace Idem.Engine.Tests.Reasoning;

public class StratificationTests
{
    private const string Lonely = "# rule: lonely\n:Lonely[?x] :- :Person[?x], NOT :Popular[?x] .\n";

    public static TheoryData<Idem.Equality> BothWaysOfEquality => [Idem.Equality.Rewrite, Idem.Equality.Axioms];

    [Theory]
    [InlineData(":Popular[?x] :- :Lonely[?x] .", "", "that same negation")]
    [InlineData(":size[:all, ?n], :Person[:all] :- AGGREGATE(:Lonely[?x] BIND COUNT(*) AS ?n) .", "", "that same negation or aggregation")]
    [InlineData("owl:sameAs[?x, :nobody] :- :Lonely[?x] .", "", "owl:sameAs")]
    [InlineData("[?x, ?p, ?x] :- :Lonely[?x], :Marker[?p] .", "", "owl:sameAs")]
    [InlineData("rdfs:subClassOf[?x, :Sad] :- :Lonely[?x] .", "", "schema vocabulary")]
    [InlineData("", ":Lonely rdfs:subClassOf :Popular", "cax-sco derives")]
    [InlineData("", ":Lonely owl:sameAs :Popular", "The cycle is: lonely derives")]
    [InlineData("", ":Lonely owl:hasKey _:l . _:l rdf:first :id . _:l rdf:rest rdf:nil", "prp-key derives")]
    public async Task A_write_that_leaves_the_rules_unstratifiable_is_refused_with_the_way_round(string rule, string triples, string reason)
    {
        foreach (var equality in BothWaysOfEquality)
        {
            await using var graph = await Example.GraphAsync(":ann a :Person", Lonely, new() { Equality = equality });
            HashSet<Triple> before = [.. graph.Expanded()];

            var refusal = await Should.ThrowAsync<WriteRefusedException>(graph.WriteAsync(transaction =>
            {
                transaction.AddRules(Example.Prefixes + rule);
                Array.ForEach(Example.Triples(triples), triple => transaction.Add(triple));
                return Task.CompletedTask;
            }));

            refusal.Message.ShouldContain(reason);
            graph.Expanded().ShouldBeExactly(before, () => refusal.Message);
            await graph.AddAsync(Example.Triples(":ann a :Popular"));
            graph.Holds(":ann a :Lonely").ShouldBeFalse();
        }
    }

    [Theory]
    [InlineData(Idem.Reasoning.OwlRl)]
    [InlineData(Idem.Reasoning.Rdfs)]
    public async Task Axioms_may_feed_a_negation_and_be_fed_by_it(Idem.Reasoning reasoning)
    {
        const string Axioms = ":Star rdfs:subClassOf :Popular . :Lonely rdfs:subClassOf :Sad";
        await using var graph =
            await Example.GraphAsync($"{Axioms} . :ann a :Person . :bo a :Star", Lonely, new() { Reasoning = reasoning });
        graph.Holds(":ann a :Sad").ShouldBeTrue();

        await graph.AddAsync(Example.Triples(":ann owl:sameAs :bo"));
        graph.Holds(":ann a :Sad").ShouldBeFalse();

        await graph.RemoveAsync(Example.Triples(":Star rdfs:subClassOf :Popular"));
        graph.Holds(":bo a :Sad").ShouldBeTrue();
    }

    [Theory]
    [MemberData(nameof(BothWaysOfEquality))]
    public async Task Merging_two_classes_can_put_one_negation_above_another(Idem.Equality equality)
    {
        const string Rules = Lonely + ":Quiet[?x] :- :Person[?x], NOT :Loud[?x] .";
        await using var graph =
            await Example.GraphAsync(":ann a :Person", Rules, new() { Reasoning = Idem.Reasoning.None, Equality = equality });

        await graph.AddAsync(Example.Triples(":Quiet owl:sameAs :Popular . :bo a :Person"));
        (graph.Holds(":ann a :Lonely"), graph.Holds(":bo a :Lonely")).ShouldBe((false, false));

        await graph.AddAsync(Example.Triples(":bo a :Loud"));
        (graph.Holds(":ann a :Lonely"), graph.Holds(":bo a :Lonely")).ShouldBe((false, true));
    }
}
