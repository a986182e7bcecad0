namespace Idem.Cli.Tests;

public class ProcessTests : ToolTest
{
    [UnixFact]
    public async Task A_closed_pipe_ends_an_endless_answer_quietly()
    {
        using var tool = Start(["query", Endless(), "--sparql", "SELECT * { ?s ?p ?o . ?a ?b ?c }", "--format", "csv"]);
        (await tool.Output.ReadLineAsync(tool.Deadline)).ShouldBe("s,p,o,a,b,c");
        tool.Output.Close();
        (await tool.EndAsync(readOutput: false)).ShouldBe(new Outcome(0, "", ""));
    }

    [UnixFact]
    public async Task An_interrupted_export_leaves_the_old_file_and_nothing_else()
    {
        string output = Write("out/closure.nt.gz", "old");
        using var tool = Start(["materialize", Endless(), "--output", output]);
        while (Directory.GetFiles(PathOf("out")).Length == 1)
            await Task.Delay(10, tool.Deadline);
        tool.Interrupt();

        var outcome = await tool.EndAsync();
        (outcome.Code, outcome.Messages).ShouldBe((130, "idem: Stopped.\n"));
        Directory.GetFiles(PathOf("out")).ShouldBe([output]);
        File.ReadAllText(output).ShouldBe("old");
    }

    [Theory]
    [InlineData("tr_TR.UTF-8", "Pacific/Chatham")]
    [InlineData("de_DE.ISO-8859-1", "America/St_Johns")]
    public async Task The_language_and_time_zone_of_the_machine_change_nothing(string locale, string zone)
    {
        const string query = "SELECT (UCASE('iß é') AS ?u) (3 / 2 AS ?d) (HOURS('2020-01-01T05:00:00Z'^^xsd:dateTime) AS ?h) {}";
        string[] arguments = ["query", People, "--view", "IMPLICIT", "--timeout", "90.5", "--format", "csv", "--sparql", query];
        using var tool = Start(arguments, ("LC_ALL", locale), ("TZ", zone));
        string[] lines = (await tool.EndAsync()).Lines;
        lines[1].ShouldEndWith(" É,1.5,5");
        lines.ShouldBe((await Idem(arguments)).Lines);
    }
}
