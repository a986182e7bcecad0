using Idem.Engine.Tests.Reasoning;

namespace Idem.Engine.Tests.Explanation;

public class ProofTests
{
    private const string Email = ":email a owl:InverseFunctionalProperty .";

    /// <summary>The fact, the triples that its proof must rest on, triples that it must leave out, and rules.</summary>
    public static TheoryData<string, string, string, string> Shortest => new()
    {
        { ":a owl:sameAs :d", ":a owl:sameAs :x . :d owl:sameAs :x", ":a owl:sameAs :b . :b owl:sameAs :c . :c owl:sameAs :d", "" },
        { ":b owl:sameAs :c", Email + ":b :email 1 . :c :email 1", ":a :email 1", "" },
        { ":b a :D", ":b a :C . :C rdfs:subClassOf :D", ":a a :C ; owl:sameAs :b", "" },
        { ":d :n 1", ":c :n 1 ; owl:sameAs :d", ":a :n 1 ; owl:sameAs :b . :b owl:sameAs :c", "" },
        { ":a :p :z", ":p a owl:TransitiveProperty . :a :p :m . :m :p :z", ":a :p :b . :b :p :c . :c :p :z", "" },

        // The match of the key reads r sameAs r, and the type that it needs holds of both only afterwards.
        { ":a owl:sameAs :b", ":a :p :b . :b a :C", ":a a :C", "owl:sameAs[?x, ?y] :- :p[?x, ?y], :C[?y] ." },
        { ":a owl:sameAs :b", Email + ":a :email :m . :b :email :n . :m :email 1 . :n :email 1", ":a :knows :b", "" },
        { ":b :n 1", ":a :n 1 ; :same :b . :same owl:sameAs :alias . :alias owl:sameAs owl:sameAs", "", "" },
        { ":a owl:sameAs :b", ":a :same :b . :same rdfs:subPropertyOf owl:sameAs", ":same owl:sameAs :other", "" },
        { ":x a :Local", ":x :in :usa . :us owl:sameAs :usa", "", ":Local[?x] :- :in[?x, :us] ." },
        { ":x a :D", ":x a :C . :K :sub :D . :C owl:sameAs :K . :sub owl:sameAs rdfs:subClassOf", "", "" },
        { ":a a :Marked", ":a a :C ; owl:sameAs :b7", "", """:Marked[?x] :- :C[?x], FILTER(STRENDS(STR(?x), "7")) .""" },
        { ":a owl:sameAs :a", ":a :p :b", "", "" },
        { ":x a :R", ":R owl:onProperty :n ; owl:someValuesFrom :T . :T owl:sameAs xsd:byte . :x :n 5", "", "" },
    };

    [Theory]
    [MemberData(nameof(Shortest))]
    public async Task A_proof_rests_on_what_it_needs_and_no_more(string fact, string needed, string others, string rules)
    {
        foreach (var equality in new[] { Idem.Equality.Rewrite, Idem.Equality.Axioms })
        {
            await using var graph = await Turtle.GraphAsync(others, rules, new() { Equality = equality });
            await graph.AddAsync(needed);

            graph.Prove(fact).ShouldRestOn(needed);
        }
    }

    [Fact]
    public async Task A_leaf_names_each_graph_that_holds_it()
    {
        const string Data = ":a :p :b . :g1 { :a :p :b . :p rdfs:domain :C } :g2 { :a :p :b }";
        await using var graph = await Turtle.GraphAsync(Data);

        graph.Prove(":a a :C").ShouldRestOn(Data);
        graph.Prove(":a a :C").Tree().ShouldBe("""
            :a rdf:type :C  (by rule prp-dom)
            ├─ :p rdfs:domain :C  (asserted in :g1)
            └─ :a :p :b  (asserted in the default graph, :g1, :g2)
            """);
    }

    [Fact]
    public async Task A_separate_default_graph_is_all_that_a_proof_reads()
    {
        await using var graph = await Turtle.GraphAsync(":a :p :b . :g { :a :p :b, :c }", "", new() { UnionDefaultGraph = false });

        graph.Prove(":a :p :b").ShouldRestOn(":a :p :b");
        graph.Explain(Turtle.Triple(":a :p :c")).Holds.ShouldBeFalse();
    }

    [Theory]
    [InlineData(":b :p :a")]
    [InlineData(":a :p :unknown")]
    [InlineData(":a owl:sameAs :b")]
    public async Task A_fact_that_does_not_hold_has_no_steps(string fact)
    {
        await using var graph = await Turtle.GraphAsync(":a :p :b");

        var proof = graph.Explain(Turtle.Triple(fact));

        (proof.Holds, proof.Conclusion, proof.Steps.Count, proof.Asserted.Count).ShouldBe((false, null, 0, 0));
        proof.Tree().ShouldBe($"{fact} does not hold.");
        proof.ToString(ProofFormat.Json).ShouldContain("\"holds\": false");
        proof.ToString(ProofFormat.Mermaid).ShouldContain("does not hold");
    }

    [Theory]
    [InlineData(Idem.Reasoning.None, ":a :p 1", "")]
    [InlineData(Idem.Reasoning.None, "", ":C[:a] .")]
    [InlineData(Idem.Reasoning.None, "", "[1, :p, 2] .")]
    [InlineData(Idem.Reasoning.OwlRl, "", "")]
    [InlineData(Idem.Reasoning.Rdfs, "", "")]
    public async Task SameAs_is_the_same_as_itself_though_no_link_uses_it(Idem.Reasoning reasoning, string data, string rules)
    {
        await using var graph = await Turtle.GraphAsync(data, rules, new() { Reasoning = reasoning });

        graph.Prove("owl:sameAs owl:sameAs owl:sameAs").Conclusion!.Rule!.Name.ShouldBe("eq-ref");
    }

    [Fact]
    public async Task With_equality_off_a_link_proves_only_itself()
    {
        await using var graph = await Turtle.GraphAsync(":a owl:sameAs :b ; :p :c", "", new() { Equality = Idem.Equality.Off });

        graph.Prove(":a owl:sameAs :b").Steps.Count.ShouldBe(1);
        graph.Explain(Turtle.Triple(":b :p :c")).Holds.ShouldBeFalse();
    }

    [Theory]
    [InlineData(":R[?x] :- :n[?x, ?n], FILTER(?n > 3) .", "FILTER(5 > 3)")]
    [InlineData(":R[?x] :- :n[?x, ?n], BIND(?n * 2 AS ?m), FILTER(?m = 10) .", "BIND(5 * 2 AS 10)", "FILTER(10 = 10)")]
    [InlineData(":R[?x] :- :n[?x, ?n], NOT :C[?x] .", "NOT [:a, rdf:type, :C]")]
    [InlineData(":R[?x] :- :n[?x, ?n], NOT EXISTS ?y IN (:p[?y, ?x]) .", "NOT EXISTS ?y IN ([?y, :p, :a])")]
    [InlineData(
        ":R[?x] :- AGGREGATE(:p[?x, ?y] ON ?x BIND COUNT(?y) AS ?n) .",
        "AGGREGATE([:a, :p, ?y] BIND COUNT(?y) AS 2)", "over :a :p :b, :a :p :d")]
    public async Task A_step_says_what_was_tested_absent_or_counted(string rule, params string[] conditions)
    {
        await using var graph = await Turtle.GraphAsync(":a :n 5 ; :p :b, :c, :d . :b owl:sameAs :c", rule);

        var proof = graph.Prove(":a a :R");

        proof.Conclusion!.Conditions.Count.ShouldBe(conditions.Length);
        proof.Tree().Split('\n').TakeLast(conditions.Length).Select(line => line[3..]).ShouldBe(conditions);
    }

    [Fact]
    public async Task A_step_says_which_literals_matched_by_value()
    {
        await using var graph = await Turtle.GraphAsync(Email + """:a :email 7 . :b :email "07"^^xsd:byte""");

        graph.Prove(":a owl:sameAs :b").Conclusion!.Conditions.ShouldBe(["""7 and "07"^^xsd:byte are the same value"""]);
    }

    [Fact]
    public async Task Rdfs_facts_rest_on_axiomatic_triples_too()
    {
        await using var graph =
            await Turtle.GraphAsync(":bag :first :x . :first owl:sameAs rdf:_3", "", new() { Reasoning = Idem.Reasoning.Rdfs });
        var checker = new ProofChecker(graph);

        graph.Prove(":bag rdfs:member :x").ShouldRestOn(":bag :first :x . :first owl:sameAs rdf:_3");
        graph.Triples().ForEach(fact => checker.Check(graph.Explain(fact), fact));
    }

    [Fact]
    public async Task A_violation_is_proved_under_the_names_that_were_written_and_only_while_it_lasts()
    {
        const string Cause = ":C owl:disjointWith :D . :z a :C, :D";
        await using var graph = await Turtle.GraphAsync(Cause + ". :a owl:sameAs :z");
        var (before, violation) = (graph.Snapshot(), graph.GetViolations().ShouldHaveSingleItem());

        await graph.RemoveAsync(":z a :D");

        before.Prove(violation).ShouldRestOn(Cause);
        graph.Explain(violation).Tree().ShouldBe("This violation of cax-dw does not hold.");
    }

    [Fact]
    public async Task A_function_that_changes_its_result_is_named_as_the_cause()
    {
        bool answer = true;
        var options = new KnowledgeGraphOptions().AddFunction(Example.Namespace + "f", _ => Literal.From(answer));
        await using var graph = await Turtle.GraphAsync(":a a :C", ":D[?x] :- :C[?x], FILTER(:f(?x)) .", options);

        answer = false;

        Should.Throw<IdemException>(() => graph.Explain(Turtle.Triple(":a a :D"))).Message.ShouldContain("A function that a rule calls");
    }

    [Fact]
    public async Task The_search_can_be_cancelled_midway()
    {
        using var cancellation = new CancellationTokenSource();
        int callsLeft = int.MaxValue;
        var options = new KnowledgeGraphOptions { Threads = 1 }.AddFunction(Example.Namespace + "f", _ =>
        {
            if (--callsLeft == 0)
                cancellation.Cancel();
            return Literal.From(true);
        });
        string chain = Turtle.Many(500, at => $":n{at} :p :n{at + 1}");
        await using var graph = await Turtle.GraphAsync(chain + ":n0 a :C", ":C[?y] :- :C[?x], :p[?x, ?y], FILTER(:f(?y)) .", options);

        callsLeft = 100;

        Should.Throw<OperationCanceledException>(() => graph.Explain(Turtle.Triple(":n500 a :C"), cancellation.Token));
        callsLeft.ShouldBeGreaterThan(-5);
        graph.Explain(Turtle.Triple(":n500 a :C")).Asserted.Count.ShouldBe(501);
    }

    [Fact]
    public async Task A_triple_without_terms_is_refused()
    {
        await using var graph = new KnowledgeGraph();

        Should.Throw<ArgumentException>(() => graph.Explain(default(Triple))).ParamName.ShouldBe("fact");
    }
}
