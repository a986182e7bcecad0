using static Idem.Engine.Tests.Rules.RuleGraph;

namespace Idem.Engine.Tests.Rules;

public class RuleReasoningTests
{
    public static TheoryData<Idem.Equality> Modes { get; } = [Idem.Equality.Rewrite, Idem.Equality.Axioms];

    [Fact]
    public async Task A_rule_is_removed_however_it_is_spelt()
    {
        await using var graph = await CreateAsync(":a :p :b .", ":C[?x] :- :p[?x, ?y] .");
        graph.ShouldDerive(":a a :C .");

        const string Respelt = "PREFIX e: <http://example.org/>\n# rule: other\n[?x, a, e:C]:-[?x, e:p, ?y].";
        (await graph.AddRulesAsync(Respelt)).RulesAdded.ShouldBe(0);
        (await graph.RemoveRulesAsync(Respelt)).RulesRemoved.ShouldBe(1);

        graph.ShouldDerive("");
        graph.GetRules().ShouldBeEmpty();
    }

    [Fact]
    public async Task A_text_with_one_bad_rule_adds_none_and_leaves_the_transaction_usable()
    {
        await using var graph = await CreateAsync(":a :p :b .");
        await using (var transaction = await graph.BeginTransactionAsync())
        {
            Should.Throw<SyntaxException>(() => transaction.AddRules(Prefixes + ":C[?x] :- :p[?x, ?y] .\n:C[?z] :- :p[?x, ?y] ."))
                .Message.ShouldStartWith("rules:2:4: ");
            transaction.AddRules(Prefixes + ":D[?y] :- :p[?x, ?y] .").ShouldBe(1);

            transaction.GetRules().ShouldHaveSingleItem().Name.ShouldBe("rules:1");
            graph.GetRules().ShouldBeEmpty();
            await transaction.CommitAsync();
        }

        graph.ShouldDerive(":b a :D .");
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public async Task A_builtin_sees_the_names_that_a_clique_gains_and_loses(Idem.Equality equality)
    {
        const string Rule = ":tag[:log, ?tag] :- :C[?x], FILTER(?x != :c), BIND(STRAFTER(STR(?x), 'org/') AS ?tag) .";
        await using var graph = await CreateAsync(":a a :C .", Rule, new() { Equality = equality });
        graph.ShouldDerive(":log :tag 'a' .", "tag");

        await graph.AddAsync(Parse(":a owl:sameAs :c . :c owl:sameAs :b ."));
        graph.ShouldDerive(":log :tag 'a', 'b' .", "tag");

        await graph.RemoveAsync(Parse(":a owl:sameAs :c ."));
        graph.ShouldDerive(":log :tag 'a' .", "tag");
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public async Task A_name_that_BIND_mints_matches_through_its_clique(Idem.Equality equality)
    {
        const string Rule = ":found[:log, ?key] :- :key[?x, ?key], BIND(IRI(CONCAT(STR(:), ?key)) AS ?y), :C[?y] .";
        await using var graph = await CreateAsync(":x :key 'b', 'c' . :a a :C ; owl:sameAs :b .", Rule, new() { Equality = equality });

        graph.ShouldDerive(":log :found 'b' .", "found");
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public async Task An_aggregate_counts_each_clique_once_through_merges_and_splits(Idem.Equality equality)
    {
        const string Rule = ":size[?g, ?n] :- AGGREGATE(:in[?x, ?g] ON ?g BIND COUNT(?x) AS ?n) .";
        await using var graph = await CreateAsync(":a :in :g . :b :in :g . :c :in :g .", Rule, new() { Equality = equality });
        graph.ShouldDerive(":g :size 3 .", "size");

        await graph.AddAsync(Parse(":a owl:sameAs :b ."));
        graph.ShouldDerive(":g :size 2 .", "size");

        await graph.RemoveAsync(Parse(":a owl:sameAs :b ."));
        graph.ShouldDerive(":g :size 3 .", "size");
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public async Task Not_same_as_tells_things_apart_where_a_filter_tells_names_apart(Idem.Equality equality)
    {
        const string Rules = """
            :is[:log, :TwoNames] :- :C[?x], :C[?y], FILTER(?x != ?y) .
            :is[:log, :TwoThings] :- :C[?x], :C[?y], NOT owl:sameAs[?x, ?y] .
            """;
        var options = new KnowledgeGraphOptions { Reasoning = Idem.Reasoning.None, Equality = equality };
        await using var graph = new KnowledgeGraph(options);
        await graph.AddAsync(Parse(":a a :C ; owl:sameAs :b ."));
        await graph.AddRulesAsync(Prefixes + Rules);
        graph.ShouldDerive(":log :is :TwoNames .", "is");

        await graph.AddAsync(Parse(":c a :C ."));
        graph.ShouldDerive(":log :is :TwoNames, :TwoThings .", "is");
    }

    [Theory]
    [InlineData(":r[?x, ?z] :- BIND(?y * 2 AS ?z), BIND(?n + 1 AS ?y), :n[?x, ?n] .", ":a :r 4 . :b :r 6, 8 .")]
    [InlineData(":r[?x, ?n] :- :n[?x, ?n], :n[?x, ?m], BIND(?n + 1 AS ?m) .", ":b :r 2 .")]
    [InlineData(":r[?x, ?m] :- :n[?x, ?n], BIND(?n + 2 AS ?m), BIND(?n * 2 AS ?m) .", ":b :r 4 .")]
    [InlineData(":r[?x, ?m] :- :n[?x, ?n], BIND(1 / (?n - 1) AS ?m) .", ":b :r 1.0, 0.5 .")]
    [InlineData(":r[:a, ?v] :- BIND(UCASE('x') AS ?v) .", ":a :r 'X' .")]
    [InlineData(":r[:a, 0] :- NOT :n[:a, 7] . :r[:a, 1] :- NOT :n[:a, 1] .", ":a :r 0 .")]
    [InlineData(":r[?x, ?n] :- :n[?x, ?n], NOT EXISTS ?y, ?m IN (:n[?y, ?m], FILTER(?m > ?n)) .", ":b :r 3 .")]
    [InlineData(":r[?x, ?n] :- :n[?x, ?n], NOT EXISTS ?n IN (:n[?x, ?n], NOT :n[:a, ?n]) .", ":a :r 1 .")]
    [InlineData(":r[:all, ?s] :- AGGREGATE(:n[?x, ?n], FILTER(?n > 1) BIND SUM(?n * 10) AS ?s) .", ":all :r 50 .")]
    [InlineData(":r[:all, ?c] :- AGGREGATE(:none[?x, ?n] BIND COUNT(*) AS ?c) .", "")]
    [InlineData(":r[?x, ?s] :- AGGREGATE(:n[?x, ?n] ON ?x BIND GROUP_CONCAT(?n; SEPARATOR='+') AS ?s) .", ":a :r '1' . :b :r '2+3' .")]
    [InlineData(":r[?x, ?n] :- :n[?x, ?n], AGGREGATE(:n[?y, ?m] BIND MIN(?m) AS ?n) .", ":a :r 1 .")]
    [InlineData(":r[:all, ?m] :- AGGREGATE(AGGREGATE(:n[?x, ?n] ON ?x BIND AVG(?n) AS ?v) BIND MAX(?v) AS ?m) .", ":all :r 2.5 .")]
    [InlineData(":r[?x, 0] :- :n[?x, ?n], NOT (AGGREGATE(:n[?x, ?m] ON ?x BIND COUNT(?m) AS ?n)), FILTER(?n < 3) .", "")]
    [InlineData(":r[:a, 0] . :r[?x, ?m] :- :r[?x, ?n], FILTER(?n < 3), BIND(?n + 1 AS ?m) .", ":a :r 0, 1, 2, 3 .")]
    public async Task Premises_combine_in_any_order_and_nesting(string rules, string expected)
    {
        await using var graph = await CreateAsync(":a :n 1 . :b :n 2, 3 .", rules);

        graph.ShouldDerive(expected);
    }

    [Theory]
    [InlineData("0", "?n + 1")]
    [InlineData("2", "?n * ?n")]
    [InlineData("'a'", "CONCAT(?n, ?n)")]
    [InlineData("'a'", "CONCAT(?n, 'a')")]
    [InlineData(":a", "IRI(CONCAT(STR(?n), '/a'))")]
    public async Task A_rule_that_invents_values_for_ever_names_itself_and_is_rolled_back(string start, string next)
    {
        var options = new KnowledgeGraphOptions { Limits = { MaxInventedValues = 2_000, MaxTermLength = 1 << 20 } };
        await using var graph = await CreateAsync($":a :n {start} .", "", options);

        var error = await Should.ThrowAsync<LimitExceededException>(
            () => graph.AddRulesAsync($"{Prefixes}\n# rule: runaway\n:n[?x, ?m] :- :n[?x, ?n], BIND({next} AS ?m) ."));

        error.Message.ShouldContain("runaway");
        graph.GetRules().ShouldBeEmpty();
        graph.ShouldDerive("");
    }

    [Theory]
    [InlineData(":D[?x] :- :C[?x], NOT :D[?x] .")]
    [InlineData("owl:sameAs[?x, :b] :- :C[?x], NOT :D[?x] .")]
    [InlineData(":C[?n] :- AGGREGATE(:C[?x] BIND COUNT(?x) AS ?n) .")]
    public async Task A_cycle_through_negation_or_aggregation_is_refused_with_its_place(string rule)
    {
        await using var graph = await CreateAsync(":a a :C .");

        var error = await Should.ThrowAsync<WriteRefusedException>(() => graph.AddRulesAsync($"{Prefixes}\n\n  {rule}"));
        var named = await Should.ThrowAsync<WriteRefusedException>(() => graph.AddRulesAsync($"{Prefixes}\n# rule: mine\n{rule}"));

        error.Message.ShouldStartWith("rules:3:3: the rules");
        named.Message.ShouldStartWith("rules:3:1: mine: the rules");
        graph.GetRules().ShouldBeEmpty();
    }

    [Fact]
    public async Task A_host_function_that_throws_fails_the_write_and_leaves_no_trace()
    {
        var fault = new InvalidOperationException("Out of ink.");
        var options = new KnowledgeGraphOptions()
            .AddFunction("http://example.org/f", terms => terms[0].Value == "2" ? throw fault : terms[0]);
        await using var graph = await CreateAsync(":a :n 1 .", ":r[?x, ?m] :- :n[?x, ?n], BIND(:f(?n) AS ?m) .", options);

        var error = await Should.ThrowAsync<IdemException>(() => graph.AddAsync(Parse(":b :n 2 .")));

        error.Message.ShouldContain("<http://example.org/f> failed: Out of ink.");
        error.InnerException.ShouldBeSameAs(fault);
        graph.ShouldDerive(":a :r 1 .");
    }

    [Fact]
    public async Task A_host_function_cannot_put_an_illegal_term_into_the_graph()
    {
        Term[] illegal =
            [new Iri("relative"), new Iri("e:a b"), new Literal("\uD800"), new Literal("a", "e n"), new Literal("a", new Iri("T"))];
        foreach (var term in illegal)
        {
            await using var graph = await CreateAsync("", "", new KnowledgeGraphOptions().AddFunction("e:f", _ => term));

            var error = await Should.ThrowAsync<IdemException>(() => graph.AddRulesAsync(Prefixes + ":r[:a, ?v] :- BIND(<e:f>() AS ?v) ."));

            error.Message.ShouldContain("not a legal RDF term");
        }
    }

    [Fact]
    public async Task Negations_nested_a_thousand_deep_run_on_a_small_stack()
    {
        string rule = $":C[?x] :- {string.Concat(Enumerable.Repeat(":D[?x], NOT (", 1_000))}:E[?x]{new string(')', 1_000)} .";
        await using var graph = await CreateAsync(":a a :D, :E . :b a :D .");
        await using var transaction = await graph.BeginTransactionAsync();
        transaction.AddRules(Prefixes + rule);

        SmallThread.Run(transaction.Snapshot).ShouldDerive(":a a :C .");
    }

    [Fact]
    public async Task A_body_of_thousands_of_premises_runs_on_a_small_stack()
    {
        string binds = string.Join(", ", Enumerable.Range(0, 5_000).Select(index => $"BIND(?v{index} + 1 AS ?v{index + 1})"));
        await using var graph = await CreateAsync(":a :n 0 .");
        await using var transaction = await graph.BeginTransactionAsync();
        transaction.AddRules($"{Prefixes} :r[?x, ?v5000] :- :n[?x, ?v0], {binds} .");

        SmallThread.Run(transaction.Snapshot).ShouldDerive(":a :r 5000 .");
    }

    [Fact]
    public async Task A_filter_of_ten_thousand_alternatives_runs()
    {
        string alternatives = string.Join(" || ", Enumerable.Range(0, 10_000).Select(number => $"?n = {number}"));
        await using var graph = await CreateAsync(":a :n 9999 . :b :n 10000 .", $":C[?x] :- :n[?x, ?n], FILTER({alternatives}) .");

        graph.ShouldDerive(":a a :C .");
    }
}
