using System.Text;
using Idem.Engine.Formats;
using Idem.Engine.Terms;

namespace Idem.Engine.Tests.Formats;

public class WritingTests : Inputs
{
    private static readonly string[] InIris = ["a", "B", "0", "-", "_", ".", "/", "/../", "#", ":", "%", "%C3%B8", "ø", "é", "e\u0301", "😀",
        "&", "'", "\u0085", "\u007F", "\uFEFF", "\u2028"];
    private static readonly string[] InXmlText =
        [.. InIris, "\"", "\"\"\"", "\\", "\\u0041", "\n", "\r", "\r\n", "\t", " ", "<", "]]>", "\u00A0", "\uFFFD", "\U0010FFFF"];
    private static readonly string[] InText = [.. InXmlText, "\0", "\b", "\u001B", "\uFFFE", "\uFFFF"];

    private static readonly Dictionary<string, string> Prefixes = new()
    {
        [""] = "http://e/",
        ["a"] = "http://e/a#",
        ["rdf"] = "urn:",
        ["xml"] = "http://E/",
        ["not legal"] = "http://e/B/",
        ["relative"] = "x/",
    };

    [Theory]
    [MemberData(nameof(AllFormats))]
    public async Task What_a_writer_writes_reads_back_as_the_same_terms(RdfFormat format)
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var quads = RandomQuads(new Random(seed), format);
            byte[] written = Written(quads, format, seed % 2 == 0 ? Prefixes : null);

            (await Read(written, new RdfLoadOptions { Format = format })).ShouldBeIsomorphicTo(quads);
            (await Read(written)).ShouldBeIsomorphicTo(quads);
        }
    }

    [Theory]
    [MemberData(nameof(AllFormats))]
    public async Task IRIs_that_other_systems_confuse_stay_apart_through_a_graph(RdfFormat format)
    {
        string[] iris = ["http://e/ø", "http://e/%C3%B8", "http://E/a", "http://e/a", "http://e/a#x", "http://e/a#y"];
        List<Quad> quads = [.. iris.Select(iri => new Quad(new Iri(iri), new Iri(iri), new Iri(iri)))];
        var exported = AsyncOnlyStream.Of([]);
        await using var graph = NewGraph();

        await graph.LoadAsync(new MemoryStream(Written(quads, format)));
        long count = await graph.ExportAsync(exported, new RdfExportOptions { Format = format, View = GraphView.Explicit });

        count.ShouldBe(6);
        (await Read(exported.Received.ToArray())).ShouldBe(quads, ignoreOrder: true);
    }

    [Fact]
    public void TriG_is_written_as_people_write_it() =>
        Encoding.UTF8.GetString(
            Written(Turtle(":a a :C ; :p 1, 'x\\u001B'@en . :g { :b :p 1.5, :c\\/d }"), RdfFormat.TriG, new() { [""] = "http://e/" }))
            .Split("\n\n")[1].ShouldBe("""
                :a a :C ;
                    :p 1,
                        "x\u001B"@en .
                :g {
                    :b :p 1.5,
                            <http://e/c/d> .
                }

                """);

    [Theory]
    [InlineData(":s <http://e/1> 1 .", "the property <http://e/1>")]
    [InlineData(":s <http://www.w3.org/1999/02/22-rdf-syntax-ns#li> 1 .", "the property")]
    [InlineData(":s :p 'a\\u0000' .", "a character that XML forbids")]
    public async Task What_RDF_XML_cannot_express_is_refused_and_the_old_file_is_kept(string statement, string cause)
    {
        string path = Save("out.rdf", "good");
        await using var graph = NewGraph();
        await graph.LoadTextAsync(Prefix + statement);

        (await Should.ThrowAsync<IdemException>(() => graph.ExportAsync(path))).Message.ShouldContain(cause);

        Directory.GetFiles(Folder).ShouldBe([path]);
        File.ReadAllText(path).ShouldBe("good");
    }

    [Fact]
    public async Task A_file_takes_its_format_and_compression_from_its_name_and_is_replaced_through_a_link()
    {
        string target = Save("target", "old");
        string link = File.CreateSymbolicLink(Path.Combine(Folder, "out.NQ.gz"), target).FullName;
        await using var graph = NewGraph();
        await graph.LoadTextAsync(Prefix + ":a :p 1 . :g { :a :p 1, 2 }");

        await graph.ExportAsync(link, new RdfExportOptions { View = GraphView.Explicit });

        File.ReadAllBytes(target)[..2].ShouldBe([0x1F, 0x8B]);
        RdfDocument.ParseFile(target, new RdfLoadOptions { Format = RdfFormat.NQuads })
            .ShouldBeIsomorphicTo(Turtle(":a :p 1 . :g { :a :p 1, 2 }"));
    }

    [Fact]
    public async Task An_export_that_cannot_start_says_why_and_leaves_no_file()
    {
        await using var graph = NewGraph();

        (await Should.ThrowAsync<IdemException>(() => graph.ExportAsync(Path.Combine(Folder, "out.txt"))))
            .Message.ShouldContain("names no format");
        (await Should.ThrowAsync<IdemException>(() => graph.ExportAsync(Path.Combine(Folder, "no", "a.nt"))))
            .Message.ShouldContain("does not exist");
        await Should.ThrowAsync<OperationCanceledException>(
            () => graph.ExportAsync(Path.Combine(Folder, "a.nt"), null, new CancellationToken(true)));
        Directory.GetFileSystemEntries(Folder).ShouldBeEmpty();
    }

    [Theory]
    [InlineData(GraphView.All, ":a :p 1 ; = :a, :b . :b :p 1 ; = :a, :b . :g { :b :p 1 }")]
    [InlineData(GraphView.Explicit, ":a = :b . :g { :b :p 1 }")]
    [InlineData(GraphView.Implicit, ":a :p 1 ; = :a . :b = :a, :b .")]
    [InlineData(GraphView.Entities, ":a :p 1 ; = :a .")]
    public async Task Each_view_is_exported(GraphView view, string expected)
    {
        await using var graph = new KnowledgeGraph(new KnowledgeGraphOptions { Reasoning = Idem.Reasoning.None, ReflexiveSameAs = false });
        await graph.LoadTextAsync(Prefix + WithSameAs(":a = :b . :g { :b :p 1 }"));
        using var stream = new MemoryStream();

        await graph.ExportAsync(stream, new RdfExportOptions { Format = RdfFormat.TriG, View = view });

        (await Read(stream.ToArray())).ShouldBe(Turtle(WithSameAs(expected)), ignoreOrder: true);

        static string WithSameAs(string text) => text.Replace("=", Owl.SameAs.ToString(), StringComparison.Ordinal);
    }

    private static List<Quad> RandomQuads(Random random, RdfFormat format)
    {
        bool isXml = format == RdfFormat.RdfXml;
        Term[] resources = [.. Enumerable.Range(0, 5).Select(n => n < 3 ? Name() : (Term)new BlankNode(Text(InText) + n))];
        Term[] predicates = [Rdf.Type, .. Enumerable.Range(0, 2).Select(_ => isXml ? new Iri(Name().Value + "p") : Name())];
        Term?[] graphs = RdfFormats.HasNamedGraphs(format) ? [null, null, Pick(resources)] : [null];
        return [.. Enumerable.Range(0, random.Next(25)).Select(_ => new Quad(Pick(resources), Pick(predicates), Value(), Pick(graphs)))];

        T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];

        string Text(string[] pieces) => string.Concat(random.GetItems(pieces, random.Next(4)));

        Iri Name() => new(Pick(["http://e/", "http://E/", "http://e/a#", "urn:", "a:", Rdf.Namespace]) + Text(InIris));

        Term Value() => random.Next(5) switch
        {
            0 => new Literal(Text(isXml ? InXmlText : InText)),
            1 => new Literal(Text(isXml ? InXmlText : InText), Pick(["en", "de-CH-1996"])),
            2 => new Literal(Text(isXml ? InXmlText : InText), Pick([Name(), Rdf.XmlLiteral, Rdf.Json])),
            3 => new Literal(Text(["0", "1", ".", "-", "+", "e", "true", " "]), Pick([Xsd.Integer, Xsd.Decimal, Xsd.Double, Xsd.Boolean])),
            _ => Pick(resources),
        };
    }
}
