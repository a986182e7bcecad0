using Idem.Engine.Formats;

namespace Idem.Engine.Tests.Formats;

/// <summary>Files of many blocks, read on several threads, against the Turtle parser reading the same text on one.</summary>
public class LineReadingTests : Inputs
{
    private static readonly string[] OddLines =
    [
        "", "# a comment", "\t<http://e/s>  <http://e/p>\t\"tabs\" . # and a comment", "<http://e/s><http://e/p>\"tight\".",
        "_:a.b <http://e/é> _:c.", "_:c <http://e/\\u00E9> \"\\\"\\n\" .", "<urn:s> <urn:p> \"é\"@de-CH-1996 .",
        "<urn:s> <urn:p> \"x\"@EN .",
        "<urn:s> <urn:p> \"01\"^^<http://www.w3.org/2001/XMLSchema#integer> .", "<urn:s> <urn:p> \"\"^^<urn:t> .",
        "<urn:s> <urn:p> \"s\"^^<http://www.w3.org/2001/XMLSchema#string> .", "<urn:s> <urn:p> \"s\" .", "<urn:s> <urn:p> \"a > b\" .",
    ];

    [Theory]
    [InlineData(1, "\n")]
    [InlineData(2, "\r\n")]
    [InlineData(8, "\n")]
    [InlineData(3, "\r")]
    public async Task Blocks_give_the_triples_of_a_sequential_reader(int threads, string lineEnd)
    {
        var lines = Lines(12_000).Select((line, n) => n % 50 == 0 ? OddLines[n / 50 % OddLines.Length] : line).ToList();
        lines.Insert(5000, $"<urn:s> <urn:p> \"{new string('x', 600_000)}\" .");
        string text = string.Join(lineEnd, lines);
        await using var graph = NewGraph(threads);

        await graph.LoadAsync(Save("data.nt", text), new RdfLoadOptions { Format = RdfFormat.NTriples });

        Asserted(graph).ShouldBeIsomorphicTo(Turtle(text));
    }

    [Theory]
    [InlineData("dump.nt", "\n")]
    [InlineData("dump.nt", "\r\n")]
    [InlineData("dump.nt", "\r")]
    [InlineData("dump.ttl", "\n")]
    [InlineData("dump", "\r\n")]
    public async Task A_bad_IRI_in_a_large_dump_is_an_error_with_its_place_or_is_skipped(string name, string lineEnd)
    {
        string[] lines = Lines(20_000);
        lines[9_999] = lines[17_000] = "<http://e/s> <http://e/p> <http://e/a b> .";
        string path = Save(name, string.Join(lineEnd, lines));
        await using var graph = NewGraph(threads: 4);

        var error = await Should.ThrowAsync<SyntaxException>(() => graph.LoadAsync(path));
        error.Message.ShouldBe($"{path}:10000:38: An IRI cannot hold a space. Write it as %20.");
        Asserted(graph).ShouldBeEmpty();

        var result = await graph.LoadAsync(path, Lenient);
        (result.Added, result.SkippedStatements).ShouldBe((19_998, 2));
        result.Warnings.Select(warning => warning[path.Length..].Split(' ')[0]).ShouldBe([":10000:38:", ":17001:38:"]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_file_that_turns_into_Turtle_keeps_what_only_looks_like_lines_as_text(bool lenient)
    {
        string lines = string.Join('\n', Lines(8000));
        string quoted = lines.Replace("subject", "quoted", StringComparison.Ordinal);
        string text = $"_:b <urn:p> \"before\" .\n{lines}\n<urn:s> <urn:p> '''\n{quoted}\n''' .\n_:b a <urn:C> .\n";
        await using var graph = NewGraph(threads: 4);

        await graph.LoadAsync(Save("really-turtle.nt", text), new RdfLoadOptions { Lenient = lenient });

        Asserted(graph).ShouldBeIsomorphicTo(Turtle(text));
        Should.Throw<SyntaxException>(() => RdfDocument.ParseFile(Save("bad.nt", text + "\n oops"))).Line.ShouldBe(16_006);
    }

    [Theory]
    [InlineData("")]
    [InlineData("@prefix : <http://e/> .")]
    [InlineData("@prefix : <http://other/> .")]
    [InlineData("@base <http://other/> .")]
    [InlineData(":g { :a :p 1 .\n:b :p 2 .\n}")]
    [InlineData(":long :p '''\n{0}''' .")]
    [InlineData(":long :p 1 ;\n{0} :q 2 .")]
    public async Task Blocks_of_Turtle_give_the_triples_and_places_of_a_sequential_reader(string interruption)
    {
        // Lines that end with a dot, and more than a block of them, but in a comment or a string.
        string decoys = string.Concat(Enumerable.Repeat("# :no :statement 'ends here' .\n", 10_000));
        string text = string.Join("\r\n", Enumerable.Range(0, 6000).Select(n => n == 4000
            ? interruption.Replace("{0}", decoys, StringComparison.Ordinal)
            : $":s{n} <p> _:b{n % 5}, [ :q {n} ] ;\r\n    :text '{new string('é', 60)}' ."));
        text = $"{Prefix}@base <http://e/> .\n_:b0 :is 0 . _:b1 :is 1 . _:b2 :is 2 . _:b3 :is 3 .\n{text}";
        await using var graph = NewGraph(threads: 4);

        var error = await Should.ThrowAsync<SyntaxException>(() => graph.LoadTextAsync(text + " oops"));
        await graph.LoadTextAsync(text);

        (error.Line, error.Column).ShouldBe((text.Count(unit => unit == '\n') + 1, 76));
        Asserted(graph).ShouldBeIsomorphicTo(RdfDocument.Parse(text));
    }

    [Theory]
    [InlineData("<urn:s> <urn:p> <urn:o>", 24, "Expected '.', but found the end of the line.")]
    [InlineData("<urn:s> <urn:p> <relative> .", 17, "<relative> is a relative IRI")]
    [InlineData("\"s\" <urn:p> <urn:o> .", 1, "Expected a subject")]
    [InlineData("<urn:s> _:p <urn:o> .", 9, "Expected a predicate")]
    [InlineData("<urn:s> <urn:p> \"o\"@en_US .", 23, "Did not expect '_'")]
    [InlineData("<urn:s> <urn:p> \"o .", 17, "not closed")]
    [InlineData("<urn:s> <urn:p> <urn:o> \"g\" .", 25, "Expected '.'")]
    public async Task A_bad_line_costs_that_line_alone(string line, int column, string cause)
    {
        string path = Save("dump.nt", $"<urn:a> <urn:p> <urn:o> .\n{line}\n<urn:b> <urn:p> \"o\" .\n");
        await using var graph = NewGraph();

        var result = await graph.LoadAsync(path, Lenient);

        (result.Added, result.SkippedStatements).ShouldBe((2, 1));
        result.Warnings.ShouldHaveSingleItem().ShouldStartWith($"{path}:2:{column}: ");
        result.Warnings[0].ShouldContain(cause);
    }

    [Fact]
    public async Task Every_skip_is_counted_and_the_first_hundred_are_described()
    {
        string path = Save("dump.nq", string.Join('\n', Lines(12_000).Select((line, n) => n % 40 == 39 ? line[..^4] : line)));
        await using var graph = NewGraph(threads: 4);

        var result = await graph.LoadAsync(path, Lenient);

        (result.Added, result.SkippedStatements, result.Warnings.Count).ShouldBe((11_700, 300, 101));
        result.Warnings[99].ShouldStartWith($"{path}:4000:");
        result.Warnings[100].ShouldBe("200 more statements were skipped.");
    }

    [Theory]
    [InlineData(":a :p 1 ; :q <a b> ; :r 'dot. ' .")]
    [InlineData(":a :p [ :q ( 1 undeclared:x ) ] ,\n  2 .")]
    [InlineData(":a :p 'bad \\x escape. :b :p 2 . ' ; :q 2 .")]
    [InlineData(":a :p '''bad \\x\n:b :p 2 .\n''' .")]
    [InlineData(":a :p 'open .\n")]
    [InlineData(":a :p 1\n")]
    [InlineData(":a :p ~.")]
    [InlineData(":a :p .")]
    [InlineData("@prefix x <urn:x> .")]
    public async Task A_lenient_reader_of_Turtle_drops_the_whole_bad_statement_and_no_other(string statement)
    {
        await using var graph = NewGraph();

        var result =
            await graph.LoadTextAsync($"{Prefix}:before :p 0 . {statement}{(statement[^1] == '\n' ? "" : " ")}:after :p 0 .", Lenient);

        Asserted(graph).ShouldBeIsomorphicTo(Turtle(":before :p 0 . :after :p 0 ."));
        result.SkippedStatements.ShouldBe(1);
    }

    [Fact]
    public async Task A_lenient_reader_of_TriG_stays_in_the_right_graph()
    {
        await using var graph = NewGraph();
        const string Text = ":g { :a :p <a b> . :a :p 1 . :a :p ~ } :a :p 2 . <bad name> { :x :p 3 . :y :p 4 } :h { :a :p 5 .";

        var result = await graph.LoadTextAsync(Prefix + Text, Lenient);

        Asserted(graph).ShouldBeIsomorphicTo(Turtle(":g { :a :p 1 } :a :p 2 . :h { :a :p 5 }"));
        result.SkippedStatements.ShouldBe(4);
    }
}
