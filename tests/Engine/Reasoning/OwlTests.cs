using Idem.Engine.Formats;
using Idem.Engine.Tests.Explanation;

namespace Idem.Engine.Tests.Reasoning;

public class OwlTests
{
    [Theory]
    [InlineData("1", "01", true)]
    [InlineData("1.0", """ "+1"^^xsd:byte """, true)]
    [InlineData("true", """ "1"^^xsd:boolean """, true)]
    [InlineData(""" "a" """, """ "a"^^xsd:token """, true)]
    [InlineData(""" "2020-01-01T00:00:00.0Z"^^xsd:dateTime """, """ "2020-01-01T00:00:00+00:00"^^xsd:dateTime """, true)]
    [InlineData("1", "2", false)]
    [InlineData("1", "1e0", false)]
    [InlineData("1", """ "1" """, false)]
    [InlineData(""" "a"@en """, """ "a"@de """, false)]
    public async Task Literals_are_compared_by_value_in_whichever_write_they_come(string first, string second, bool same)
    {
        string[] writes =
        [
            $":R owl:onProperty :v ; owl:hasValue {first} . :C owl:hasKey (:k) . "
            + ":f a owl:FunctionalProperty . :i a owl:InverseFunctionalProperty",
            $":k1 a :C ; :k {first} . :i1 :i {first} . :x :f {first}",
            $":k2 a :C ; :k {second} . :i2 :i {second} . :x :f {second} ; :v {second}",
        ];
        foreach (string[] order in new[] { writes, [.. writes.Reverse()], [string.Join(" . ", writes)] })
        {
            await using var graph = new KnowledgeGraph();
            foreach (string write in order)
                await graph.AddAsync(write);

            string[] facts = [":x a :R", ":k1 owl:sameAs :k2", ":i1 owl:sameAs :i2"];
            facts.Select(graph.Has).ShouldAllBe(holds => holds == same);
            graph.GetViolations().Count.ShouldBe(same ? 0 : 1);
            foreach (string fact in same ? facts : [])
                graph.Prove(fact);
        }
    }

    [Theory]
    [InlineData(":C owl:unionOf LIST", "", ":x a :m9999", ":x a :C")]
    [InlineData(":C owl:intersectionOf LIST", ":x a :m{0}", "", ":x a :C")]
    [InlineData(":C owl:oneOf LIST", "", "", ":m9999 a :C")]
    [InlineData(":C owl:hasKey LIST", ":x :m{0} {0} . :y :m{0} {0}", ":x a :C . :y a :C", ":x owl:sameAs :y")]
    [InlineData(":p owl:propertyChainAxiom LIST", ":n{0} :m{0} :n{1}", "", ":n0 :p :n10000")]
    [InlineData("[] a owl:AllDifferent ; owl:members LIST", "", ":m0 owl:sameAs :m9999", null)]
    public void A_list_of_ten_thousand_members_is_read_and_explained_on_a_small_stack(string axiom, string each, string data, string? fact)
    {
        string list = $"({string.Join(' ', Enumerable.Range(0, 10_000).Select(at => $":m{at}"))})";
        string members = each == "" ? "" : Turtle.Many(10_000, at => string.Format(null, each, at, at + 1));

        var proof = SmallThread.Run(() =>
        {
            string all = $"{axiom.Replace("LIST", list, StringComparison.Ordinal)} . {members} {data}";
            var graph = Turtle.GraphAsync(all, "", new() { Threads = 1 }).GetAwaiter().GetResult();
            return fact is null ? graph.Prove(graph.GetViolations().ShouldHaveSingleItem()) : graph.Prove(fact);
        });

        proof.Asserted.Count.ShouldBeGreaterThan(20_000);
    }

    /// <summary>Lengths on both sides of those at which long bodies and long keys are planned in another way.</summary>
    [Theory]
    [InlineData(30)]
    [InlineData(70)]
    [InlineData(130)]
    public async Task A_long_list_holds_exactly_while_every_member_does(int length)
    {
        string list = $"({string.Join(' ', Enumerable.Range(0, length).Select(at => $":m{at}"))})";
        string axioms = $":C owl:intersectionOf {list} . :K owl:hasKey {list} . :p owl:propertyChainAxiom {list} . :x a :K . :y a :K .";
        string others = Turtle.Many(length, at => $":x :m{at} {at} . :n{at} :m{at} :end") + ":y :m1 -1 .";
        await using var graph = await Turtle.GraphAsync(axioms + others + Turtle.Many(length, Member));
        string[] facts = [":x a :C", ":x owl:sameAs :y", ":n0 :p :n" + length];

        foreach (int at in new[] { 0, 1, length / 2, length - 1 })
        {
            Array.ForEach(facts, fact => graph.Prove(fact));
            await graph.RemoveAsync(Member(at));
            facts.Where(graph.Has).ShouldBeEmpty();
            await graph.AddAsync(Member(at));
        }

        facts.Where(graph.Has).ShouldBe(facts);

        static string Member(int at) => $":x a :m{at} . :y :m{at} {(at == 0 ? "00" : at)} . :n{at} :m{at} :n{at + 1}";
    }

    [Fact]
    public async Task An_import_that_is_not_loaded_is_a_warning()
    {
        await using var graph = await Turtle.GraphAsync(":core a owl:Ontology ; owl:versionIRI :core2");

        var result = await graph.AddAsync(":mine owl:imports :core, :core2, :beside, :missing . :beside a owl:Ontology");

        result.Warnings.ShouldHaveSingleItem().ShouldContain("missing>, which is not loaded");
    }

    [Theory]
    [InlineData(Idem.Equality.Rewrite, true)]
    [InlineData(Idem.Equality.Axioms, true)]
    [InlineData(Idem.Equality.Rewrite, false)]
    public async Task Equivalent_terms_share_a_clique_and_their_labels_only_if_asked(Idem.Equality equality, bool merge)
    {
        const string Data = """
            :C rdfs:subClassOf :D ; rdfs:label "c" . :D rdfs:subClassOf :C ; owl:equivalentClass [ owl:onProperty :p ] .
            :p owl:equivalentProperty :q . :x a :C ; :p :y
            """;
        await using var graph = await Turtle.GraphAsync(Data, "", new() { Equality = equality, MergeEquivalentTerms = merge });

        (graph.Has(":x a :D"), graph.Has(":x :q :y"), graph.Has(":D rdfs:label \"c\"")).ShouldBe((true, true, merge));
        graph.GetLargestCliques().Select(clique => ShortNames.Of(clique.Members)).ShouldBe(merge ? [":C :D", ":p :q"] : []);
        if (merge)
            graph.Prove(":D rdfs:label \"c\"").ShouldRestOn(":C rdfs:subClassOf :D ; rdfs:label \"c\" . :D rdfs:subClassOf :C");

        await graph.RemoveAsync(":C rdfs:subClassOf :D");
        (graph.Has(":x a :D"), graph.Has(":D rdfs:label \"c\"")).ShouldBe((false, false));
    }

    [Theory]
    [InlineData(Idem.Equality.Rewrite, true)]
    [InlineData(Idem.Equality.Rewrite, false)]
    [InlineData(Idem.Equality.Axioms, true)]
    [InlineData(Idem.Equality.Axioms, false)]
    public async Task A_resource_without_links_is_the_same_as_itself_only_if_asked(Idem.Equality equality, bool reflexive)
    {
        const string Data = ":a owl:sameAs :b . :c :key 1 . :key a owl:InverseFunctionalProperty";
        await using var graph = await Turtle.GraphAsync(Data, "", new() { Equality = equality, ReflexiveSameAs = reflexive });

        (graph.Has(":c owl:sameAs :c"), graph.Has(":key owl:sameAs :key"), graph.Has(":z owl:sameAs :z")).ShouldBe(
            (reflexive, reflexive, false));
        graph.Explain(Turtle.Triple(":c owl:sameAs :c")).Holds.ShouldBe(reflexive);
        graph.Prove(":b owl:sameAs :b").ShouldRestOn(":a owl:sameAs :b");
    }

    [Theory]
    [InlineData(":c owl:sameAs :d", "asserted")]
    [InlineData(":c :key 1 . :d :key 1", "derived by the rule prp-ifp")]
    public async Task A_link_that_would_make_too_large_a_clique_is_refused_by_name(string link, string source)
    {
        const string Data = ":key a owl:InverseFunctionalProperty . :a owl:sameAs :b, :c";
        await using var graph = await Turtle.GraphAsync(Data, "", new() { MaxCliqueSize = 3 });

        var refusal = await Should.ThrowAsync<WriteRefusedException>(() => graph.AddAsync(link));

        refusal.Message.ShouldContain($"<{Example.Namespace}d>");
        refusal.Message.ShouldEndWith($"{source}, would give one thing 4 names, and MaxCliqueSize is 3.");
        (graph.GetClique(Example.Term(":a")).Size, graph.GetStatistics().AssertedTriples).ShouldBe((3, 3));
    }

    [SharedTheory]
    [InlineData("brick/Brick-1.4.ttl brick/soda_brick.ttl", false)]
    [InlineData("vocabularies/schemaorg-30.0.ttl vocabularies/foaf.nq vocabularies/skos.nq vocabularies/prov.nq", false)]
    [InlineData("vocabularies/schemaorg-30.0.ttl vocabularies/foaf.nq vocabularies/skos.nq vocabularies/prov.nq", true)]
    [InlineData("vocabularies/pizza.owl", true)]
    public async Task Real_ontologies_have_one_closure_under_rewriting_and_the_axioms_and_their_facts_have_proofs(string files, bool merge)
    {
        var quads = files.Split(' ').SelectMany(file => RdfDocument.ParseFile(Shared.PathOf($"data/{file}"))).ToList();
        await using var rewriting = new KnowledgeGraph(new() { MergeEquivalentTerms = merge });
        await using var axioms = new KnowledgeGraph(new() { MergeEquivalentTerms = merge, Equality = Idem.Equality.Axioms });

        await rewriting.AddAsync(quads);
        await axioms.AddAsync(quads);

        var closure = rewriting.Triples();
        closure.ShouldBeExactly([.. axioms.Triples()], () => files);
        closure.Count.ShouldBeGreaterThan(quads.Count * 3 / 2);
        rewriting.GetViolations().Select(found => found.Rule).Order().ShouldBe(axioms.GetViolations().Select(found => found.Rule).Order());
        var checker = new ProofChecker(rewriting);
        foreach (var fact in new Random(1).GetItems(closure.ToArray(), 100))
            checker.Check(rewriting.Explain(fact), fact);
    }
}
