using System.IO.Compression;
using System.Text;

namespace Idem.Cli.Tests;

public class InputTests : ToolTest
{
    private const string Adults = "SELECT ?who { ?who a <http://example.org/Adult> }";
    private const string Rule = "PREFIX : <http://example.org/> :Adult[?x] :- :age[?x, ?age], FILTER(?age >= 18) .";

    [Fact]
    public async Task Rules_and_data_are_taken_in_any_order_gzipped_from_folders_and_from_standard_input()
    {
        string rules = Write("more/deep/ADULTS.DLOG", Rule);
        using (var gzip = new GZipStream(File.Create(PathOf("more/people.ttl.gz")), CompressionLevel.Fastest))
            gzip.Write(File.ReadAllBytes(People));

        (await Rows(Adults, rules, People)).Length.ShouldBe(3);
        (await Rows(Adults, People, rules)).Length.ShouldBe(3);
        (await Rows(Adults, PathOf("more"))).Length.ShouldBe(3);
        (await IdemWith(["query", People, "-", "--sparql", Adults, "--format", "csv"], Rule)).Lines.Length.ShouldBe(4);
        (await IdemWith(["query", "-", rules, "--sparql", Adults, "--format", "csv"], File.ReadAllText(People))).Lines.Length.ShouldBe(4);
    }

    [Fact]
    public async Task All_inputs_are_one_write_so_a_later_file_can_excuse_an_earlier_one()
    {
        string rules = Write("a.dlog", "PREFIX : <http://example.org/> [?x, a, owl:Nothing] :- :Person[?x], NOT :Known[?x] .");
        string[] inputs = [rules, Turtle("b.ttl", ":ann a :Person ."), "--on-inconsistency", "reject"];
        (await Idem(["materialize", .. inputs])).ShouldFail(1, "cls-nothing2");
        (await Idem(["materialize", .. inputs, Turtle("c.ttl", ":ann a :Known .")])).Code.ShouldBe(0);
    }

    [Fact]
    public async Task A_bad_statement_is_an_error_with_its_place_or_in_lenient_mode_a_warning()
    {
        string dump =
            Write("dump.nt", "<http://e/a> <http://example.org/name> \"A\" .\n<http://e/a b> <http://example.org/name> \"B\" .\n");
        (await Idem("query", dump, "--sparql", Names)).ShouldFail(1, $"{dump}:2:12: ");

        var lenient = await Idem("query", dump, "--sparql", Names, "--format", "csv", "--lenient");
        lenient.Lines.ShouldBe(["who", "http://e/a"]);
        lenient.Messages.ShouldContain($"{dump}:2:12: ");
        (await Idem("query", dump, "--sparql", Names, "--lenient", "--quiet")).Messages.ShouldBeEmpty();
    }

    [Fact]
    public async Task A_fault_in_rules_names_its_place() =>
        (await Idem("materialize", Write("r.dlog", "\n[?x, a, ?y] :- [?x, a, owl:Thing] ."))).ShouldFail(1, "r.dlog:2:");

    [Fact]
    public async Task A_missing_file_is_named() => (await Idem("materialize", PathOf("nowhere.ttl"))).ShouldFail(1, "nowhere.ttl");

    [Fact]
    public async Task A_message_never_holds_a_raw_control_character() =>
        (await Idem("materialize", "no\e[2Jfile.ttl")).Messages.ShouldNotContain("\e");

    [Fact]
    public async Task Bytes_that_are_not_UTF_8_need_their_encoding_named()
    {
        string data = Write("old.nt", "<http://e/a> <http://e/name> \"Zoë\" .", Encoding.Latin1);
        (await Idem("materialize", data)).ShouldFail(1, "old.nt:1:33: ");
        (await Rows("SELECT ?n { ?s <http://e/name> ?n }", data, "--encoding", "windows-1252")).ShouldBe(["Zoë"]);
    }

    [Fact]
    public async Task The_base_applies_to_data_and_query_alike() =>
        (await Rows("SELECT ?s { ?s <p> 1 }", Write("relative.ttl", "<a> <p> 1 ."), "--base", "http://e/")).ShouldBe(["http://e/a"]);

    [Fact]
    public async Task A_remote_context_comes_from_a_local_copy()
    {
        string data = Write("ann.jsonld", """{ "@context": "https://example.org/context", "@id": "http://e/ann", "name": "Ann" }""");
        string context = Write("context.json", """{ "@context": { "name": "http://example.org/name" } }""");
        (await Idem("materialize", data)).ShouldFail(1, "https://example.org/context");
        (await Rows(Names, data, "--json-ld-context", $"https://example.org/context={context}")).ShouldBe(["http://e/ann"]);
    }

    [Theory]
    [InlineData("--separate-default-graph", ":g { :a :name 'A' }", Names, 1, 0)]
    [InlineData("--no-reflexive-sameas", ":a :name 'A' .", "SELECT ?x { <http://example.org/a> owl:sameAs ?x }", 1, 0)]
    [InlineData("--merge-equivalent-terms", ":A owl:equivalentClass :B ; :name 'A' .", Names, 1, 2)]
    public async Task A_switch_changes_the_graph(string option, string data, string query, int rowsWithout, int rowsWith)
    {
        string file = Turtle("data.trig", data);
        (await Rows(query, file)).Length.ShouldBe(rowsWithout);
        (await Rows(query, option, file)).Length.ShouldBe(rowsWith);
    }

    [Fact]
    public async Task Too_large_a_clique_is_refused()
    {
        (await Idem("materialize", People, "--max-clique-size", "2")).ShouldFail(1, "http://example.org/ann");
        (await Idem("materialize", People, "--max-clique-size", "3")).Code.ShouldBe(0);
    }
}
