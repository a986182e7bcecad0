using System.Text.Json;

namespace Idem.Cli.Tests;

public sealed class ExplainTests : ToolTest
{
    [Theory]
    [InlineData(":annie a :Person")]
    [InlineData(":annie rdf:type :Person .")]
    [InlineData("<http://example.org/annie> a http://example.org/Person")]
    public async Task A_proof_names_each_rule_and_link(string fact)
    {
        string tree = string.Join('\n', (await Idem("explain", People, "--fact", fact)).Lines);

        foreach (string part in (string[])["cax-sco", "prp-ifp", ":ann owl:sameAs :anna", ":annie :mail <mailto:ann@example.org>"])
            tree.ShouldContain(part);
    }

    [Theory]
    [InlineData(":annie :age 41", true)]
    [InlineData(":annie :age 42", false)]
    [InlineData(":nobody :name 'Ann'", false)]
    public async Task Json_says_whether_the_fact_holds(string fact, bool holds)
    {
        var outcome = await Idem("explain", People, "--fact", fact, "--format", "json");

        outcome.Code.ShouldBe(0);
        JsonElement.Parse(outcome.Output).GetProperty("holds").GetBoolean().ShouldBe(holds);
    }

    [Fact]
    public async Task A_picture_goes_to_a_file()
    {
        var outcome = await Idem("explain", People, "--fact", ":ann owl:sameAs :annie", "--format", "mermaid", "-o", PathOf("why.mmd"));

        outcome.Lines.ShouldBeEmpty();
        File.ReadAllText(PathOf("why.mmd")).ShouldStartWith("flowchart");
    }

    [Fact]
    public async Task A_violation_is_chosen_by_its_number()
    {
        string doubt = Turtle("doubt.ttl", ":ann owl:differentFrom :annie .");

        (await Idem("explain", People, doubt, "--violation", "1")).Output.ShouldContain(":ann owl:differentFrom :annie");
        (await Idem("explain", People, doubt, "--violation", "9")).ShouldFail(1, "There is no violation 9");
        (await Idem("explain", People, "--violation", "1")).ShouldFail(1, "The graph is consistent");
    }

    [Fact]
    public async Task A_question_that_cannot_be_read_is_refused()
    {
        (await Idem("explain", People)).ShouldFail(2, "either --fact");
        (await Idem("explain", People, "--fact", ":ann a :Person", "--violation", "1")).ShouldFail(2, "either --fact");
        (await Idem("explain", People, "--fact", ":ann a")).ShouldFail(1, "--fact:1:7");
        (await Idem("explain", People, "--fact", "who:ann a :Person")).ShouldFail(1, "who:");
    }
}
