namespace Idem.Cli.Tests;

public class UsageTests : ToolTest
{
    [Theory]
    [InlineData("frobnicate", "frobnicate")]
    [InlineData("materialize", "INPUT")]
    [InlineData("materialize a.ttl --reasonig none", "There is no option --reasonig.")]
    [InlineData("materialize a.ttl --reasoning owl-dl", "owl-rl, rdfs, none")]
    [InlineData("materialize a.ttl --threads 0", "from 1 to 1024")]
    [InlineData("materialize a.ttl --threads many", "from 1 to 1024")]
    [InlineData("materialize a.ttl --threads", "--threads")]
    [InlineData("materialize a.ttl --encoding klingon", "klingon")]
    [InlineData("materialize a.ttl --base relative/", "absolute IRI")]
    [InlineData("materialize a.ttl --prefix ex", "NAME=IRI")]
    [InlineData("materialize a.ttl --limit MaxJoy=1", "MaxTriples")]
    [InlineData("materialize a.ttl --view explicit", "--output")]
    [InlineData("materialize a.ttl --equality off --merge-equivalent-terms", "needs equality")]
    [InlineData("query a.ttl", "--sparql")]
    [InlineData("query a.ttl --sparql ASK{} --sparql-file q.rq", "either")]
    [InlineData("query - --sparql-file -", "not both")]
    [InlineData("query a.ttl --sparql ASK{} --format turtle", "no triples")]
    [InlineData("query a.ttl --sparql DESCRIBE<urn:a> --format csv", "give triples")]
    [InlineData("query a.ttl --sparql ASK{} --timeout 1,5", "such as 2.5")]
    [InlineData("query a.ttl --sparql ASK{} --timeout NaN", "such as 2.5")]
    [InlineData("explain a.ttl", "--fact")]
    [InlineData("serve --urls localhost", "--urls")]
    [InlineData("serve --urls https://localhost:0", "without HTTPS")]
    [InlineData("serve --urls http://127.0.0.1:0 --allow-origin example.org", "origin")]
    [InlineData("serve -", "standard input")]
    public async Task Bad_usage_ends_with_2_before_any_input_is_read(string arguments, string message) =>
        (await Idem(arguments.Split(' '))).ShouldFail(2, message);

    [Theory]
    [InlineData("query")]
    [InlineData("materialize")]
    [InlineData("explain")]
    [InlineData("serve")]
    public async Task Every_command_has_help_with_the_common_options(string command)
    {
        (await Idem("--help")).Output.ShouldContain(command);
        var help = await Idem(command, "--help");
        help.Code.ShouldBe(0);
        foreach (string option in (string[])["--reasoning", "--equality", "--threads", "--stats"])
            help.Output.ShouldContain(option);
    }

    [Theory]
    [InlineData("--output")]
    [InlineData("--stats")]
    public async Task A_file_that_cannot_be_made_is_found_before_the_load(string option) =>
        (await Idem("materialize", "missing.ttl", option, PathOf("no/such/folder.nt"))).ShouldFail(1, "folder.nt");
}
