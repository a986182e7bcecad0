using System.Text;

namespace Idem.Cli.Tests;

public class QueryTests : ToolTest
{
    private const string Describe = "CONSTRUCT { ?who <http://example.org/called> ?name } { ?who <http://example.org/name> ?name }";

    [Theory]
    [InlineData("", "ann anna annie")]
    [InlineData("--equality axioms", "ann anna annie")]
    [InlineData("--equality off", "ann")]
    [InlineData("--reasoning none", "ann anna")]
    [InlineData("--reasoning RDFS --threads 1", "ann anna")]
    [InlineData("--view explicit", "ann")]
    [InlineData("--view implicit", "anna annie")]
    [InlineData("--view entities", "ann")]
    [InlineData("--view entities --preferred-namespace http://example.org/anni", "annie")]
    [InlineData("--view implicit-entities", "")]
    public async Task The_options_choose_which_names_answer(string options, string expected) =>
        (await Rows(Names, [People, .. Words(options)])).ShouldBe(Words(expected).Select(name => $"http://example.org/{name}"));

    [Theory]
    [InlineData("table", "Ann")]
    [InlineData("json", "\"bindings\"")]
    [InlineData("xml", "<literal>Ann</literal>")]
    [InlineData("csv", "name\r\nAnn\r\n")]
    [InlineData("tsv", "?name\n\"Ann\"\n")]
    [InlineData("spreadsheet", "\uFEFFname")]
    public async Task Rows_come_in_each_format(string format, string expected) =>
        (await Idem("query", People, "--sparql", "SELECT DISTINCT ?name { ?who <http://example.org/name> ?name }", "--format", format))
            .Output.ShouldContain(expected, Case.Sensitive);

    [Theory]
    [InlineData("turtle")]
    [InlineData("ntriples")]
    [InlineData("nquads")]
    [InlineData("trig")]
    [InlineData("rdfxml")]
    [InlineData("jsonld")]
    public async Task Triples_in_each_format_can_be_piped_into_another_run(string format)
    {
        var first = await Idem("query", People, "--sparql", Describe, "--format", format);
        string[] count =
        [
            "query", "-", "--input-format", format, "--view", "explicit", "--format", "csv",
            "--sparql", "SELECT (COUNT(*) AS ?n) { ?s ?p 'Ann' }",
        ];
        (await IdemWith(count, first.Output)).Lines.ShouldBe(["n", "3"]);
    }

    [Fact]
    public async Task The_name_of_the_output_file_chooses_the_format()
    {
        (await Idem("query", People, "--sparql", Names, "--view", "explicit", "-o", PathOf("WHO.TSV"))).Lines.ShouldBeEmpty();
        File.ReadAllText(PathOf("WHO.TSV")).ShouldBe("?who\n<http://example.org/ann>\n");
    }

    [Theory]
    [InlineData("--param", "value=41", "age")]
    [InlineData("--param", "?value=\"41\"^^xsd:integer", "age")]
    [InlineData("--param", "value='Ann'", "name")]
    [InlineData("--param", "value=mailto:ann@example.org", "mail")]
    [InlineData("--param", "value=<mailto:ann@example.org>", "mail")]
    [InlineData("--param-text", "value=Ann", "name")]
    [InlineData("--param-text", "value=41", "")]
    [InlineData("--param-text", "value=Ann\" } UNION { ?s ?p ?o", "")]
    public async Task A_parameter_is_a_term_and_never_query_text(string option, string pair, string expected) =>
        (await Rows("SELECT ?p { :annie ?p $value }", People, "--prefix", "=http://example.org/", option, pair))
            .ShouldBe(Words(expected).Select(name => $"http://example.org/{name}"));

    [Fact]
    public async Task The_plan_shows_where_cliques_are_expanded_and_counted()
    {
        string plan = (await Idem("query", People, "--plan", "--sparql", "SELECT ?text { ?who ?p ?o BIND(STR(?who) AS ?text) }")).Output;
        plan.ShouldContain("Expand");
        plan.ShouldContain("Project");
        plan.ShouldNotContain("annie");
    }

    [Fact]
    public async Task A_query_is_read_from_a_file_in_UTF_16_or_from_standard_input()
    {
        string[] arguments = ["query", People, "--format", "csv", "--sparql-file"];
        (await Idem([.. arguments, Write("names.rq", Names, Encoding.Unicode)])).Lines.Length.ShouldBe(4);
        (await IdemWith([.. arguments, "-"], Names)).Lines.Length.ShouldBe(4);
    }

    [Fact]
    public async Task A_fault_in_the_query_is_found_before_any_input_is_read() =>
        (await Idem("query", PathOf("missing.ttl"), "--sparql-file", Write("bad.rq", "SELECT *\n{ ?s ?p }"))).ShouldFail(1, "bad.rq:2:9: ");

    [Fact]
    public async Task A_query_past_its_time_limit_leaves_the_old_output_file_whole()
    {
        string output = Write("out/rows.csv", "old");
        (await Idem("query", Endless(), "--sparql", "SELECT * { ?s ?p ?o }", "--timeout", "0.05", "-o", output))
            .ShouldFail(1, "time limit");
        File.ReadAllText(output).ShouldBe("old");
        Directory.GetFiles(PathOf("out")).ShouldBe([output]);
    }

    [Fact]
    public async Task A_limit_can_be_changed() =>
        (await Idem("query", People, "--sparql", Names, "--limit", "MaxBufferedRows=1")).ShouldFail(1, "MaxBufferedRows");

    [Theory]
    [InlineData("table")]
    [InlineData("csv")]
    [InlineData("tsv")]
    [InlineData("json")]
    public async Task No_format_lets_data_steer_a_terminal(string format)
    {
        string data = Turtle("colours.ttl", """:a :name "red\u001B[31m\u009B2J\rover\u202E" .""");
        var outcome = await IdemWith(
            ["query", data, "--sparql", "SELECT ?n { ?s <http://example.org/name> ?n }", "--format", format], onScreen: true);
        outcome.Output.ShouldContain("red");
        outcome.Output.Replace("\r\n", "\n", StringComparison.Ordinal).IndexOfAny(['\e', '\u009B', '\r', '\u202E']).ShouldBe(-1);
    }

    [Fact]
    public async Task CSV_for_a_program_keeps_every_character() =>
        (await Rows("SELECT ?n { ?s <http://example.org/name> ?n }", Turtle("bell.ttl", """:a :name "a\u0007b" ."""))).ShouldBe(["a\ab"]);

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
