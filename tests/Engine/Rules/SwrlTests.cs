using System.Text.RegularExpressions;
using static Idem.Engine.Tests.Rules.RuleGraph;

namespace Idem.Engine.Tests.Rules;

public class SwrlTests
{
    [Theory]
    [InlineData(":C(?x) :p(?x,?y)", ":a a :C ; :p :b . :c :p :d .", ":a :r :b .")]
    [InlineData("inverse:p(?x,?y)", ":a :p :b .", ":b :r :a .")]
    [InlineData(":p(?x,?y) sameAs(?y,:c)", ":a :p :b . :d :p :e . :b owl:sameAs :c .", ":a :r :b, :c .")]
    [InlineData(":C(?x) differentFrom(?x,?y)", ":a a :C . :b owl:differentFrom :a .", ":a :r :b .")]
    [InlineData(":C(?x) differentFrom(?x,?y)", ":b a :C . [] a owl:AllDifferent ; owl:distinctMembers (:a :b :c) .", ":b :r :a, :c .")]
    [InlineData(":p(?x,?y) range:xsd:byte(?y)", ":a :p 1, 1000, '1' .", ":a :r 1 .")]
    [InlineData(":p(?x,?y) range::Few(?y)", ":a :p 01, 3 . :Few owl:oneOf (1 2) .", ":a :r 01 .")]
    [InlineData(
        ":p(?x,?y) range::Teen(?y)",
        ":a :p 12, 13, 13.5, 20 . :Teen owl:onDatatype xsd:integer ; owl:withRestrictions ([xsd:minInclusive 13] [xsd:maxExclusive 20]) .",
        ":a :r 13 .")]
    [InlineData("swrlb:multiply(?y,?z,2) swrlb:add(?z,?n,1) :p(?x,?n)", ":a :p 1 .", ":a :r 4 .")]
    [InlineData(":p(?x,?y) :q(?x,?z) swrlb:add(?y,?z,1)", ":a :p 2.0, 3 ; :q 1 .", ":a :r 2.0 .")]
    [InlineData(":p(?x,?y) swrlb:mod(0,?y,2) swrlb:greaterThan(?y,2)", ":a :p 2, 3, 4 .", ":a :r 4 .")]
    public async Task Atoms_of_every_kind_are_run(string body, string data, string expected)
    {
        await using var graph = await CreateAsync(data + Rule(body, ":r(?x,?y)"));

        graph.ShouldDerive(expected, "r");
    }

    [Theory]
    [InlineData("equal", "05", "05")]
    [InlineData("booleanNot", "true", "false")]
    [InlineData("add", "1,2,3.5", "6.5")]
    [InlineData("subtract", "1,3", "-2")]
    [InlineData("divide", "1,4", "0.25")]
    [InlineData("divide", "1,0", null)]
    [InlineData("integerDivide", "-7,2", "-3")]
    [InlineData("integerDivide", "2999999999999999999999999999999,3000000000000000000000000000000", "0")]
    [InlineData("mod", "-7,2", "-1")]
    [InlineData("mod", "4.5e0,2", "5.0E-1")]
    [InlineData("pow", "2,70", "1180591620717411303424")]
    [InlineData("pow", "4,0.5", "2.0E0")]
    [InlineData("unaryMinus", "2", "-2")]
    [InlineData("ceiling", "1.2", "2.0")]
    [InlineData("roundHalfToEven", "2.5", "2.0")]
    [InlineData("roundHalfToEven", "-1.235,2", "-1.24")]
    [InlineData("roundHalfToEven", "250,-2", "200")]
    [InlineData("cos", "0", "1.0E0")]
    [InlineData("stringConcat", "'a'@en,1", "'a1'")]
    [InlineData("substring", "'abcd',2,2", "'bc'")]
    [InlineData("stringLength", "'abcd'", "4")]
    [InlineData("normalizeSpace", @"'\ta\n\nb\t'", "'a b'")]
    [InlineData("upperCase", "'a'", "'A'")]
    [InlineData("translate", "'--aaa--','abc-','ABC'", "'AAA'")]
    [InlineData("substringAfter", "'a-b','-'", "'b'")]
    [InlineData("replace", "'aXb','x','-','i'", "'a-b'")]
    [InlineData("subtractDates", "'2020-01-03'^^xsd:date,'2020-01-01'^^xsd:date", "'P2D'^^xsd:dayTimeDuration")]
    public async Task A_builtin_binds_its_first_argument(string builtin, string inputs, string? result)
    {
        await using var graph = await CreateAsync(Rule($"swrlb:{builtin}(?y,{inputs})", ":r(:a,?y)"));

        graph.ShouldDerive(result is null ? "" : $":a :r {result} .");
    }

    [Theory]
    [InlineData("notEqual", "1,2", "1,1.0")]
    [InlineData("lessThan", "1,2", "2,2")]
    [InlineData("lessThanOrEqual", "2,2", "3,2")]
    [InlineData("greaterThanOrEqual", "'b','b'", "'a','b'")]
    [InlineData("stringEqualIgnoreCase", "'Ab','aB'", "'a','b'")]
    [InlineData("contains", "'abc','b'", "'abc','B'")]
    [InlineData("containsIgnoreCase", "'abc','B'", "'abc','d'")]
    [InlineData("startsWith", "'abc','a'", "'abc','c'")]
    [InlineData("endsWith", "'abc','c'", "'abc','a'")]
    [InlineData("matches", "'abc','^a.c$'", "'abc','^b'")]
    public async Task A_builtin_tests_its_arguments(string builtin, string passing, string failing)
    {
        await using var graph = await CreateAsync(
            Rule($"swrlb:{builtin}({passing})", ":Passed(:a)") + Rule($"swrlb:{builtin}({failing})", ":Passed(:b)"));

        graph.ShouldDerive(":a a :Passed .");
    }

    [Theory]
    [InlineData(":p(?x,?y) swrlb:tokenize(?z,?y,'-')", ":r(?x,?z)", "swrlb#tokenize> with 3 arguments is not supported")]
    [InlineData(":p(?x,?y) swrlb:add(?y,?z,1)", ":r(?x,?z)", "gives ?z a value")]
    [InlineData(":C(?x)", ":r(?x,?y)", "gives ?y a value")]
    [InlineData(":p(?x,?y)", "swrlb:equal(?y,1)", "Its head has a swrl:BuiltinAtom")]
    public async Task A_rule_that_cannot_be_run_is_reported_by_name_and_the_others_run(string body, string head, string reason)
    {
        await using var graph = await CreateAsync("");

        var result = await graph.LoadTextAsync(
            $"{Prefixes} :a a :C . :bad rdfs:label 'Awkward' . {Rule(body, head, ":bad")} {Rule(":C(?x)", ":D(?x)")}");

        result.Warnings.ShouldHaveSingleItem().ShouldStartWith("The SWRL rule Awkward is not run.");
        result.Warnings[0].ShouldContain(reason);
        graph.ShouldDerive(":a a :D .");
    }

    [Fact]
    public async Task A_list_that_loops_is_reported()
    {
        await using var graph = await CreateAsync("");

        var result = await graph.AddAsync(Parse(":rule a swrl:Imp ; swrl:head () ; swrl:body :l . :l rdf:first :x ; rdf:rest :l ."));

        result.Warnings.ShouldBe(["The SWRL rule <http://example.org/rule> is not run. One of its lists is not a well-formed RDF list."]);
    }

    [Fact]
    public async Task An_all_different_of_more_than_a_thousand_members_is_reported()
    {
        await using var graph = await CreateAsync(Rule("differentFrom(?x,?y)", ":r(?x,?y)"));
        string members = string.Concat(Enumerable.Range(0, 1_001).Select(number => $" :m{number}"));

        var result = await graph.LoadTextAsync($"{Prefixes} [] a owl:AllDifferent ; owl:members ({members}) .");

        result.Warnings.ShouldHaveSingleItem().ShouldContain("owl:AllDifferent of 1001 members");
    }

    [Fact]
    public async Task A_rule_stops_when_it_is_disabled_or_deleted()
    {
        await using var graph = await CreateAsync(":a a :C ." + Rule(":C(?x)", ":D(?x)", ":rule"));
        var disabled = Parse(":rule <http://swrl.stanford.edu/ontologies/3.3/swrla.owl#isRuleEnabled> false .");

        await graph.AddAsync(disabled);
        graph.ShouldDerive("");
        await graph.RemoveAsync(disabled);
        graph.ShouldDerive(":a a :D .");
        await graph.RemoveAsync(Parse(":rule a swrl:Imp ."));
        graph.ShouldDerive("");
    }

    [Fact]
    public async Task A_match_of_a_rule_without_a_head_is_a_violation()
    {
        await using var graph = await CreateAsync(
            ":rule rdfs:label 'No negative ages' ." + Rule(":age(?x,?y) swrlb:lessThan(?y,0)", "", ":rule"));

        var result = await graph.AddAsync(Parse(":a :age 1 . :b :age -1 ."));

        result.Violations.ShouldHaveSingleItem().Rule.ShouldBe("No negative ages");
    }

    /// <summary>Spells out in Turtle a rule whose atoms are written <c>name(argument,...)</c>.</summary>
    private static string Rule(string body, string head, string name = "[]") =>
        $" {name} a swrl:Imp ; swrl:body ({Atoms(body)}) ; swrl:head ({Atoms(head)}) . " +
        string.Concat("xyzn".Select(variable => $"<urn:swrl#{variable}> a swrl:Variable . "));

    private static string Atoms(string atoms) => Regex.Replace(atoms, @"(\S+?)\((\S*)\)", match =>
    {
        string name = match.Groups[1].Value;
        string[] arguments = Regex.Replace(match.Groups[2].Value, @"\?(\w)", "<urn:swrl#$1>").Split(',');
        string kind = name.Split(':', 2) switch
        {
            ["swrlb", _] => $"BuiltinAtom ; swrl:builtin {name} ; swrl:arguments ({string.Join(' ', arguments)})",
            ["range", var range] => $"DataRangeAtom ; swrl:dataRange {range}",
            ["inverse", var property] => $"IndividualPropertyAtom ; swrl:propertyPredicate [ owl:inverseOf :{property} ]",
            ["sameAs"] => "SameIndividualAtom",
            ["differentFrom"] => "DifferentIndividualsAtom",
            _ when arguments.Length == 1 => $"ClassAtom ; swrl:classPredicate {name}",
            _ => $"DatavaluedPropertyAtom ; swrl:propertyPredicate {name}",
        };
        var numbered = name.Split(':') is ["swrlb", _] ? [] : arguments.Select((term, at) => $" ; swrl:argument{at + 1} {term}");
        return $"[ a swrl:{kind}{string.Concat(numbered)} ]";
    });
}
