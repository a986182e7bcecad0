using System.Text.Json;
using System.Text.RegularExpressions;
using Idem.Engine.Tests.Reasoning;

namespace Idem.Engine.Tests.Explanation;

public class PrintingTests
{
    private const string Awkward = "a\"] --> x[\"<img src=x>`#35;$$%%{init}fa:fa-car\n\u001B[2J\u009B\u202E\\";

    [Fact]
    public async Task A_step_that_is_used_twice_is_spelt_out_once()
    {
        const string Rules = """
            # rule: one
            :B[?x] :- :A[?x] .
            # rule: two
            :C[?x] :- :B[?x] .
            # rule: both
            :D[?x] :- :B[?x], :C[?x] .
            """;
        await using var graph = await Turtle.GraphAsync(":x a :A", Rules);

        graph.Prove(":x a :D").Tree().ShouldBe("""
            :x rdf:type :D  (by rule both)
            ├─ [1] :x rdf:type :B  (by rule one)
            │  └─ :x rdf:type :A  (asserted)
            └─ :x rdf:type :C  (by rule two)
               └─ :x rdf:type :B  (see [1])
            """);
    }

    [Fact]
    public async Task A_deep_step_continues_at_the_margin()
    {
        await using var graph =
            await Turtle.GraphAsync(":n0 a :C ." + Turtle.Many(30, at => $":n{at} :p :n{at + 1}"), ":C[?y] :- :C[?x], :p[?x, ?y] .");

        string[] trees = graph.Prove(":n30 a :C").Tree().Split("\n\n");

        trees.Select(tree => tree.Split("  (")[0]).ShouldBe([":n30 rdf:type :C", "[1] :n18 rdf:type :C", "[2] :n6 rdf:type :C"]);
        trees[0].ShouldContain(":n18 rdf:type :C  (see [1])");
    }

    [Fact]
    public async Task Json_has_every_step_with_its_exact_terms()
    {
        var proof = await AwkwardProofAsync();

        using var json = JsonDocument.Parse(proof.ToString(ProofFormat.Json));

        var steps = json.RootElement.GetProperty("steps").EnumerateArray().ToList();
        steps.Select(step => step.GetProperty("kind").GetString()).ShouldBe(["asserted", "rule"]);
        steps[0].GetProperty("fact").GetProperty("object").GetProperty("value").GetString().ShouldBe(Awkward);
        steps[0].GetProperty("graphs")[0].GetProperty("value").GetString().ShouldBe(Example.Namespace + "g\u009B");
        steps[1].GetProperty("premises")[0].GetInt32().ShouldBe(steps[0].GetProperty("id").GetInt32());
        steps[1].GetProperty("ruleText").GetString().ShouldBe(proof.Conclusion!.Rule!.Text);
    }

    [Theory]
    [InlineData(ProofFormat.Tree, 3)]
    [InlineData(ProofFormat.Json, null)]
    [InlineData(ProofFormat.Mermaid, 4)]
    public async Task No_control_character_is_printed_raw(ProofFormat format, int? lines)
    {
        string text = (await AwkwardProofAsync()).ToString(format, new Dictionary<string, string> { ["\u001B"] = Example.Namespace });

        text.ShouldAllBe(unit => unit == '\n' || !(char.IsControl(unit) || unit == '\u202E'));
        if (lines is not null)
            text.Count(unit => unit == '\n').ShouldBe(lines.Value);
    }

    [Fact]
    public async Task A_mermaid_label_holds_no_markup_and_reads_back_as_its_text()
    {
        var proof = await AwkwardProofAsync();

        string label = proof.ToString(ProofFormat.Mermaid).Split('\n')[1]["  s0(\"".Length..^"\")".Length].Split("<br/>")[0];

        Regex.Replace(label, "#[0-9]+;", "").ShouldNotMatch("[\"<>`#$%&\\[\\]{}\\\\]|:fa-");
        proof.Steps[0].ToString()
            .ShouldStartWith(Regex.Replace(label, "#([0-9]+);", code => $"{(char)int.Parse(code.Groups[1].Value, null)}"));
    }

    private static async Task<Proof> AwkwardProofAsync()
    {
        await using var graph =
            await Turtle.GraphAsync("", "# rule: odd\u001B[31m\n:D[?x] :- :says[?x, ?text], FILTER(STRLEN(?text) > 3) .");
        var speaker = new Iri(Example.Namespace + "\u202Ex");
        await graph.AddAsync([new Quad(speaker, Example.Term(":says"), new Literal(Awkward), new Iri(Example.Namespace + "g\u009B"))]);
        return graph.Explain(Turtle.Triple(":x a :D") with { Subject = speaker });
    }
}
