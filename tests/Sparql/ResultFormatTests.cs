using System.Text;
using Idem.Engine.Formats;
using Idem.Engine.Terms;
using Microsoft.VisualBasic.FileIO;
using static Idem.Sparql.Tests.Examples;

namespace Idem.Sparql.Tests;

public sealed class ResultFormatTests
{
    private static readonly string[] Pieces =
    [
        "a", " ", "\"", "'", "\\", "\\u0041", "\n", "\r", "\t", ",", ";", "<", ">", "&", "]]>", "é", "e\u0301", "\u00A0", "\u007F",
        "\u0085", "\u009B", "\u2028", "\u202E", "\uFEFF", "\uFFFD", "日本", "😀", "\U0010FFFD", "1", "-", ".", "E",
    ];

    private static readonly string[] NotInXml = ["\0", "\u001B", "\uFFFF"];

    [Theory]
    [InlineData(ResultFormat.Json)]
    [InlineData(ResultFormat.Xml)]
    [InlineData(ResultFormat.Tsv)]
    public async Task Awkward_terms_read_back_as_they_were(ResultFormat format)
    {
        var graph = await AwkwardGraph(format == ResultFormat.Xml ? Pieces : [.. Pieces, .. NotInXml]);
        var results = graph.Sparql("SELECT ?none ?ø ?o (CONCAT('x', STR(?o)) AS ?made) FROM onto:explicit { ?ø ?p ?o }", Prefixed);

        string text = await WriteAsync(results, format);

        var table = format switch
        {
            ResultFormat.Json => ResultTable.FromJson(text),
            ResultFormat.Xml => ResultTable.FromXml(text),
            _ => ResultTable.FromTsv(text),
        };
        table.Variables.ShouldBe(["none", "ø", "o", "made"]);
        table.Rows.Count.ShouldBe(1_000);
        Isomorphism.AreIsomorphic(table.Rows, results.Rows).ShouldBeTrue();
    }

    [Fact]
    public async Task Csv_reads_back_as_the_text_of_each_term()
    {
        // The independent reader drops empty lines, even within quotes.
        var graph = await AwkwardGraph([.. Pieces.Except(["\n", "\r"]), "x\r\ny", .. NotInXml]);
        var results = graph.Sparql("SELECT ?s ?o ?none FROM onto:explicit { ?s ?p ?o FILTER isIRI(?s) FILTER (!isBlank(?o)) }", Prefixed);

        using var reader = new TextFieldParser(new StringReader(await WriteAsync(results, ResultFormat.Csv)))
        {
            Delimiters = [","],
            TrimWhiteSpace = false,
        };

        reader.ReadFields().ShouldBe(["s", "o", "none"]);
        foreach (var row in results.Rows)
            reader.ReadFields().ShouldBe(row.Select(term => term?.Value ?? ""));
        reader.EndOfData.ShouldBeTrue();
    }

    [Theory]
    [InlineData(RdfFormat.Turtle)]
    [InlineData(RdfFormat.NTriples)]
    [InlineData(RdfFormat.NQuads)]
    [InlineData(RdfFormat.TriG)]
    [InlineData(RdfFormat.RdfXml)]
    [InlineData(RdfFormat.JsonLd)]
    public async Task A_constructed_graph_reads_back_in_every_format(RdfFormat format)
    {
        var results = (await AwkwardGraph(Pieces)).Sparql("CONSTRUCT { ?s :q ?o } FROM onto:explicit { ?s ?p ?o }", Prefixed);
        using var stream = new AsyncOnlyStream();

        (await results.WriteAsync(stream, format)).ShouldBe(1_000);

        RdfDocument.Parse(stream.Text, format).Select(quad => quad.Triple).ShouldBeIsomorphicTo(results.Triples);
    }

    [Theory]
    [InlineData("'=1+1'", "=1+1", "'=1+1")]
    [InlineData("'@SUM(A1)'", "@SUM(A1)", "'@SUM(A1)")]
    [InlineData("'+47 22'", "+47 22", "'+47 22")]
    [InlineData("'-5'", "-5", "'-5")]
    [InlineData("-5.5", "-5.5", "-5.5")]
    [InlineData("'-1+cmd'^^xsd:integer", "-1+cmd", "'-1+cmd")]
    [InlineData("'\\t=A1,\"b\"'", "\"\t=A1,\"\"b\"\"\"", "\"'\t=A1,\"\"b\"\"\"")]
    [InlineData("'a;=1'", "a;=1", "\"a;=1\"")]
    public async Task Only_the_spreadsheet_variant_guards_formulas(string term, string plain, string guarded)
    {
        var results = (await GraphOf("")).Sparql($"SELECT ({term} AS ?v) {{ }}", Prefixed);

        (await WriteAsync(results, ResultFormat.Csv)).ShouldBe($"v\r\n{plain}\r\n");
        (await WriteAsync(results, ResultFormat.SpreadsheetCsv)).ShouldBe($"\uFEFFv\r\n{guarded}\r\n");
    }

    [Fact]
    public async Task The_table_aligns_shortens_and_escapes()
    {
        const string Query = """
            SELECT * { VALUES (?what ?value) {
                (:a "\u001B[2J\n\u202E") ("日本"@ja 5) (<urn:x> "2020-01-02"^^xsd:date) (UNDEF true) (1.5 UNDEF) } }
            """;

        (await WriteAsync((await GraphOf("")).Sparql(Query, Prefixed), ResultFormat.Table)).ShouldBe("""
            what       value
            ---------  ----------------------
            :a         "\u001B[2J\n\u202E"
            "日本"@ja  5
            <urn:x>    "2020-01-02"^^xsd:date
                       true
            1.5

            """);
    }

    [Fact]
    public async Task Xml_refuses_a_character_that_it_cannot_express_before_it_writes_anything()
    {
        var results = (await GraphOf("")).Sparql("SELECT $v { }", new { v = "\u0001" });
        using var stream = new AsyncOnlyStream();

        (await Should.ThrowAsync<IdemException>(results.WriteAsync(stream, ResultFormat.Xml))).Message.ShouldContain("U+0001");
        stream.Text.ShouldBeEmpty();
    }

    [Theory]
    [InlineData(ResultFormat.Json)]
    [InlineData(ResultFormat.Xml)]
    [InlineData(ResultFormat.Csv)]
    [InlineData(ResultFormat.Tsv)]
    [InlineData(ResultFormat.Table)]
    public async Task Results_too_many_to_hold_start_to_arrive_at_once(ResultFormat format)
    {
        var results = (await CliqueOf(1_000)).Sparql("SELECT * { ?a :p ?b . ?c :p ?d }", Prefixed);
        using var cancellation = new CancellationTokenSource();
        using var stream = new AsyncOnlyStream { AfterWrite = cancellation.Cancel };

        await Assert.ThrowsAsync<OperationCanceledException>(() => results.WriteAsync(stream, format, cancellation.Token));

        stream.Text.Length.ShouldBeInRange(1, 100_000);
    }

    private static async Task<string> WriteAsync(SparqlResults results, ResultFormat format)
    {
        using var stream = new AsyncOnlyStream();
        (await results.WriteAsync(stream, format)).ShouldBe(results.Rows.Count());
        return stream.Text;
    }

    private static async Task<KnowledgeGraph> AwkwardGraph(string[] pieces)
    {
        var random = new Random(1);
        Iri[] datatypes = [Xsd.String, Xsd.Integer, Xsd.Decimal, Xsd.Double, Xsd.Boolean, Xsd.Date, new("http://e/t?a&b'é")];
        var graph = await GraphOf("");
        await graph.AddAsync(Enumerable.Range(0, 1_000).Select(number => new Triple(Name($"s&é😀,{number}"), Name("p"), NextObject())));
        return graph;

        Term NextObject()
        {
            string[] choices = random.Next(3) == 0 ? ["1", "0", "-", "+", ".", "e", "true"] : pieces;
            string text = string.Concat(random.GetItems(choices, random.Next(5)));
            return random.Next(10) switch
            {
                0 => new BlankNode($"{text}."),
                1 => new Literal(text, "en-GB"),
                _ => new Literal(text, datatypes[random.Next(datatypes.Length)]),
            };
        }
    }

    /// <summary>Refuses synchronous calls, as a web response does.</summary>
    private sealed class AsyncOnlyStream : MemoryStream
    {
        public Action? AfterWrite { get; init; }

        public string Text => Encoding.UTF8.GetString(ToArray());

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            base.Write(buffer.ToArray(), 0, buffer.Length);
            AfterWrite?.Invoke();
            return ValueTask.CompletedTask;
        }

        public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override void WriteByte(byte value) => throw new NotSupportedException();

        public override void Flush() => throw new NotSupportedException();
    }
}
