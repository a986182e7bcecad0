using System.Text.RegularExpressions;
using Idem.Engine.Formats.Syntax;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Tests.Rules;

public class RuleParserTests
{
    [Theory]
    [InlineData(":C[?x] :- :p[?x, ?y] .", "[?x, a, :C] :- [?x, :p, ?y] .")]
    [InlineData("[?x,a,:C],?p[?x,1]:-[?x,?p,'a'@en].", "[?x, a, :C], [?x, ?p, 1] :- [?x, ?p, \"a\"@en] .")]
    [InlineData(":p[:s, true] .", "[:s, :p, true] .")]
    [InlineData(":p[:s, -1.5] :- .", "[:s, :p, -1.5] .")]
    [InlineData("@prefix e: <e:> . BASE <e:/> e:p[<s>, 1] .", "[:/s, :p, 1] .")]
    [InlineData("BASE <e:/> :C[?y] :- bind(iri('a') as ?y) .", "[?y, a, :C] :- BIND(IRI(\"a\", :/) AS ?y) .")]
    [InlineData(":C[?x] :- FILTER isIRI(?x), :D[?x] .", "[?x, a, :C] :- FILTER(ISIRI(?x)), [?x, a, :D] .")]
    [InlineData(":C[?z] :- BIND(?y AS ?z), BIND(1 AS ?y) .", "[?z, a, :C] :- BIND(?y AS ?z), BIND(1 AS ?y) .")]
    [InlineData(":C[?x] :- :D[?x], NOT (:E[?x]) .", "[?x, a, :C] :- [?x, a, :D], NOT [?x, a, :E] .")]
    [InlineData(
        ":C[:c] :- NOT EXIST ?y ?z, ?unused IN (:p[?y, ?z], FILTER(?z > 1)) .",
        "[:c, a, :C] :- NOT EXISTS ?y, ?z IN ([?y, :p, ?z], FILTER(?z > 1)) .")]
    [InlineData(
        ":p[?n, ?t] :- AGGREGATE(:p[?x, ?y] BIND count(*) AS ?n BIND GROUP_CONCAT(DISTINCT ?y; separator=',') AS ?t) .",
        "[?n, :p, ?t] :- AGGREGATE([?x, :p, ?y] BIND COUNT(*) AS ?n BIND GROUP_CONCAT(DISTINCT ?y; SEPARATOR = \",\") AS ?t) .")]
    public void Every_form_is_read_and_its_text_reads_back(string written, string text) => ShouldRead(written, text);

    [Theory]
    [InlineData(
        ":C[?y] :- :p[?x, ?y], NOT EXISTS ?y IN :q[?x, ?y] .",
        "[?y, a, :C] :- [?x, :p, ?y], NOT EXISTS ?y_2 IN [?x, :q, ?y_2] .")]
    [InlineData(
        ":p[?x, ?n] :- AGGREGATE(:p[?x, ?n] ON ?x BIND SUM(?n) AS ?n) .",
        "[?x, :p, ?n] :- AGGREGATE([?x, :p, ?n_2] ON ?x BIND SUM(?n_2) AS ?n) .")]
    [InlineData(
        ":C[?y_2] :- :C[?y_2], NOT EXISTS ?y IN :D[?y], NOT EXISTS ?y IN (:E[?y], NOT :F[?y]) .",
        "[?y_2, a, :C] :- [?y_2, a, :C], NOT EXISTS ?y IN [?y, a, :D], NOT EXISTS ?y_3 IN ([?y_3, a, :E], NOT [?y_3, a, :F]) .")]
    public void Local_variables_are_renamed_apart(string written, string text) => ShouldRead(written, text);

    /// <summary>The arrow marks the place that the error must name.</summary>
    [Theory]
    [InlineData(":p[?x, →?z] :- :p[?x, ?y] .", "?z is in the head, but no atom")]
    [InlineData(":C[→?x] .", "A fact cannot hold the variable ?x")]
    [InlineData(":C[→?y] :- :C[?x], NOT EXISTS ?y IN :p[?x, ?y] .", "?y is in the head")]
    [InlineData(":C[→?y] :- AGGREGATE(:p[?x, ?y] ON ?x BIND COUNT(?y) AS ?n) .", "?y is in the head")]
    [InlineData(":C[?x] :- :C[?x], FILTER(?x != →?y) .", "FILTER needs ?y")]
    [InlineData(":C[?a] :- FILTER(?a), BIND(→?b AS ?a), BIND(?a AS ?b) .", "BIND needs ?b")]
    [InlineData(":C[?x] :- :D[?x], NOT :p[?x, →?y] .", "write NOT EXISTS ?y IN")]
    [InlineData(":C[?x] :- :p[?x, ?y], NOT EXISTS ?y IN (:D[?x], FILTER(→?y)) .", "FILTER needs ?y")]
    [InlineData(":C[?g] :- AGGREGATE(:D[?x] ON →?g BIND COUNT(?x) AS ?n) .", "AGGREGATE needs ?g")]
    [InlineData(":C[?n] :- :D[?y], AGGREGATE(:D[?x], FILTER(?x < →?y) BIND COUNT(?x) AS ?n) .", "sees only the variables of its own atoms")]
    [InlineData(":C[?x] :- AGGREGATE(:D[?x] ON ?x BIND COUNT(?x) AS →?x) .", "already a key or a result")]
    [InlineData(":C[?x] :- AGGREGATE(:D[?x] BIND →MEDIAN(?x) AS ?n) .", "Expected COUNT, SUM")]
    [InlineData(":C[?x] :- →foaf:Person[?x] .", "The prefix 'foaf:' is not declared")]
    [InlineData(":C[?x] :- :D[?x], FILTER(→:odd(?x)) .", "There is no function <e:odd>. Register it")]
    [InlineData(":C[?x] :- :D[?x], FILTER(→ODD(?x)) .", "There is no function ODD")]
    [InlineData(":C[?x] :- :D[?x], FILTER(→SUBSTR(?x)) .", "SUBSTR takes 2 or 3 arguments, but has 1")]
    [InlineData(":C[?x] :- :D[?x], FILTER(→xsd:int()) .", "takes 1 argument, but has 0")]
    [InlineData(":C[?x] :- BIND(→RAND() AS ?x) .", "RAND gives another value each time")]
    [InlineData(":C[?x] :- BIND(→NOW() AS ?x) .", "Assert the value as a fact")]
    [InlineData(":C[?x] :- BIND(→UUID() AS ?x) .", "use IRI(CONCAT(...))")]
    [InlineData(":C[?x] :- BIND(→STRUUID() AS ?x) .", "STRUUID gives another value")]
    [InlineData(":C[?x] :- BIND(→BNODE('a') AS ?x) .", "BNODE gives another value")]
    [InlineData(":C[?n] :- :D[?x], BIND(→COUNT(?x) AS ?n) .", "stands only in AGGREGATE")]
    [InlineData(":C[?x] :- :D[?x], FILTER →NOT EXISTS { ?x :p ?y } .", "EXISTS cannot stand in an expression")]
    [InlineData(":C[?y] :- :D[?x], →SKOLEM('a', ?x, ?y) .", "SKOLEM is not supported")]
    [InlineData(":C[?x] :- :table→(?x, ?y, ?z) .", "Tuple tables are not supported")]
    [InlineData(":C[?x] :- [?x, :p, ?y] →:graph .", "cannot name a graph")]
    [InlineData(":C[?x] :- :p[?x, ?y→, ?z] .", "an atom is one triple")]
    [InlineData(":C[→_:b] .", "cannot hold a blank node")]
    [InlineData(":s →:p :o .", "cannot be mixed with Turtle")]
    [InlineData("→false :- :C[?x] .", "A rule needs a head")]
    [InlineData(":C[?x] :- :D[?x]→", "Expected ',' or '.', but found the end of the input")]
    public void A_refusal_names_its_place_and_cause(string marked, string reason)
    {
        var error = Should.Throw<SyntaxException>(() => Parse(marked.Replace("→", "", StringComparison.Ordinal)));

        error.Message.ShouldStartWith($"test.dlog:2:{marked.IndexOf('→', StringComparison.Ordinal) + 1}: ");
        error.Reason.ShouldContain(reason, Case.Sensitive);
    }

    [Fact]
    public void A_rule_is_named_by_its_line_unless_a_comment_names_it() =>
        Parse(":C[:a] .\r\n# rule: second one\n# and a remark\n:C[:b] .\n:C[\n:c] .").Select(rule => rule.Name)
            .ShouldBe(["test.dlog:2", "second one", "test.dlog:6"]);

    [Fact]
    public void A_byte_order_mark_is_passed_over() => RuleParser.Parse("\uFEFF<e:C>[<e:a>] .", "test.dlog", new()).ShouldHaveSingleItem();

    [Fact]
    public void Built_in_rules_may_be_constraints_and_call_anything() =>
        RuleParser.Parse("false :- <e:C>[?x], FILTER(<e:odd>(?x)) .", "owl", new(), builtIn: true)
            .ShouldHaveSingleItem().Heads.ShouldBeEmpty();

    [Fact]
    public void A_changed_copy_has_a_text_of_its_own()
    {
        var rule = Parse(":C[:a] :- :D[:a] .")[0];

        rule.Text.ShouldContain(":-");
        (rule with { Body = [] }).Text.ShouldNotContain(":-");
    }

    [Fact]
    public void Negations_nest_a_thousand_deep_on_a_small_stack_and_no_deeper()
    {
        SmallThread.Run(() => Parse(Parse(Nested(1_000))[0].Text)[0].Text).Split("NOT").Length.ShouldBe(1_001);
        Should.Throw<SyntaxException>(() => Parse(Nested(1_001))).Reason.ShouldContain("nested more than 1000 deep");

        static string Nested(int depth) =>
            $":C[?x] :- {string.Concat(Enumerable.Repeat(":D[?x], NOT (", depth))}:D[?x]{new string(')', depth)} .";
    }

    [Fact]
    public void Ten_thousand_binds_may_come_in_any_order()
    {
        string[] binds = [.. Enumerable.Range(0, 10_000).Select(index => $"BIND(?v{index} + 1 AS ?v{index + 1})")];
        new Random(6).Shuffle(binds);

        Parse($":C[?v10000] :- :D[?v0], {string.Join(", ", binds)} .")[0].Body.Length.ShouldBe(10_001);
    }

    private static IReadOnlyList<Rule> Parse(string rules) => RuleParser.Parse("PREFIX : <e:>\n" + rules, "test.dlog", new());

    private static void ShouldRead(string written, string expected)
    {
        string text = Parse(written).ShouldHaveSingleItem().Text;

        Regex.Replace(text.Replace(Rdf.Type.ToString(), "a", StringComparison.Ordinal), "<e(:[^>]*)>", "$1").ShouldBe(expected);
        Parse(text).ShouldHaveSingleItem().Text.ShouldBe(text);
    }
}
