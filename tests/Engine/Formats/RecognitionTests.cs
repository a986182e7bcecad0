using System.Globalization;
using System.Text;
using Idem.Engine.Formats;
using Idem.Engine.Formats.Input;

namespace Idem.Engine.Tests.Formats;

/// <summary>Encodings, compression and misleading names.</summary>
public class RecognitionTests : Inputs
{
    private static readonly List<Quad> Sample = Turtle(":ø :p 'é€', 1.5, [ :q 'x'@tr-TR ] .");
    private static readonly Encoding Windows1252 = Content.FindEncoding("windows-1252")!;

    [Theory]
    [MemberData(nameof(AllFormats))]
    public void Any_format_is_read_under_any_name(RdfFormat format)
    {
        foreach (string name in new[] { "a.nt", "a.NQ", "a.ttl", "a.n3", "a.owl", "a.rdf", "a.jsonld", "a.txt", "a", "a.ttl.gz" })
            RdfDocument.ParseFile(Save(name, Written(Sample, format))).ShouldBeIsomorphicTo(Sample);
    }

    [Theory]
    [MemberData(nameof(AllFormats))]
    public async Task Any_format_is_read_in_any_Unicode_encoding_with_any_line_ending(RdfFormat format)
    {
        string text = Encoding.UTF8.GetString(Written(Sample, format));
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32 })
        {
            (await Read([.. encoding.Preamble, .. encoding.GetBytes(text.ReplaceLineEndings("\r\n"))])).ShouldBeIsomorphicTo(Sample);
            (await Read(Gzip([.. encoding.Preamble, .. encoding.GetBytes(text.ReplaceLineEndings("\r"))]))).ShouldBeIsomorphicTo(Sample);
        }

        (await Read(Encoding.Unicode.GetBytes(text))).ShouldBeIsomorphicTo(Sample);
        RdfDocument.Parse($"\uFEFF{text}").ShouldBeIsomorphicTo(Sample);
    }

    [Theory]
    [MemberData(nameof(AllFormats))]
    public async Task Bytes_that_are_not_UTF8_are_an_error_with_a_place_until_the_encoding_is_named(RdfFormat format)
    {
        string text = Encoding.UTF8.GetString(Written(Sample, format));
        string[] before = text[..text.IndexOf('ø', StringComparison.Ordinal)].Split('\n');

        var error = await Should.ThrowAsync<SyntaxException>(() => Read(Windows1252.GetBytes(text)));

        (error.Line, error.Column).ShouldBe((before.Length, before[^1].Length + 1));
        error.Reason.ShouldContain("0xF8 is not valid UTF-8");
        (await Read(Windows1252.GetBytes(text), new RdfLoadOptions { Encoding = Windows1252 })).ShouldBeIsomorphicTo(Sample);
    }

    [Theory]
    [MemberData(nameof(AllFormats))]
    public async Task Culture_plays_no_part(RdfFormat format)
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };

        (await Read(Written(Sample, format))).ShouldBeIsomorphicTo(Sample);
        RdfDocument.Parse("""{"@id": "urn:s", "urn:p": -0.015}""").ShouldHaveSingleItem().Object.Value.ShouldBe("-1.5E-2");
    }

    [Fact]
    public async Task Rules_and_queries_are_decoded_like_data()
    {
        const string Query = "ASK {\n ?s ?p 'é' }";
        await using var graph = NewGraph();

        TextInput.ReadFile(Save("q.rq", "\uFEFF" + Query)).ShouldBe(Query);
        TextInput.ReadFile(Save("q.rq", Gzip([0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Query)]))).ShouldBe(Query);
        TextInput.ReadFile(Save("q.rq", Windows1252.GetBytes(Query)), Windows1252).ShouldBe(Query);
        Should.Throw<SyntaxException>(() => TextInput.ReadFile(Path.Combine(Folder, "q.rq")))
            .Message.ShouldContain("q.rq:2:9: The byte 0xE9");
        (await graph.LoadAsync(Save("r.dlog", "\uFEFF" + Prefix + ":C[?x] :- :D[?x] ."))).RulesAdded.ShouldBe(1);
    }

    [Fact]
    public async Task Bad_UTF16_is_an_error_with_a_place()
    {
        byte[] bytes = [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Prefix + ":a :p '"), 0x00, 0xDC, .. Encoding.Unicode.GetBytes("' .")];

        (await Should.ThrowAsync<SyntaxException>(() => Read(bytes)))
            .Message.ShouldStartWith("stream:2:8: These bytes are not valid utf-16");
    }

    [Fact]
    public async Task Joined_files_are_read_whole()
    {
        byte[] first = Utf8("\uFEFF<urn:a> <urn:p> <urn:o> .\n");
        byte[] second = Utf8("\uFEFF<urn:b> <urn:p> <urn:o> .\n");

        (await Read([.. first, .. second])).Count.ShouldBe(2);
        (await Read([.. Gzip(first), .. Gzip(second)])).Count.ShouldBe(2);
        (await Read([.. Gzip(first), 0, 0, 0, 0])).Count.ShouldBe(1);
    }

    [Fact]
    public async Task A_gzip_file_that_is_cut_short_is_never_taken_for_a_shorter_file()
    {
        byte[] whole = Gzip(Utf8(string.Join('\n', Lines(20))));

        // The last two bytes are the high ones of the length.
        for (int length = 2; length < whole.Length - 2; length++)
            (await Should.ThrowAsync<IdemException>(() => Read(whole[..length], Lenient))).Message.ShouldContain("cut short");
    }

    [Theory]
    [InlineData("<!DOCTYPE html>\n<html><body>404</body></html>", "HTML page")]
    [InlineData("\n<HTML>\n<head><title>Moved</title></head></HTML>", "HTML page")]
    [InlineData("<?xml version='1.0'?><!DOCTYPE html SYSTEM 'x.dtd'><html xmlns='http://www.w3.org/1999/xhtml'/>", "HTML page")]
    [InlineData(
        "<?xml version='1.0'?><Ontology xmlns='http://www.w3.org/2002/07/owl#' ontologyIRI='urn:o'><Prefix/></Ontology>",
        "OWL/XML")]
    [InlineData("# saved\nPrefix(:=<urn:o#>)\nOntology(<urn:o>)", "functional syntax")]
    [InlineData("Prefix: : <urn:o#>\nOntology: <urn:o>\nClass: A", "Manchester syntax")]
    [InlineData("version https://git-lfs.github.com/spec/v1\noid sha256:0", "git lfs pull")]
    [InlineData("PK\u0003\u0004…", "zip file")]
    public void What_cannot_be_loaded_is_named_even_by_a_lenient_load(string text, string advice) =>
        Should.Throw<SyntaxException>(() => RdfDocument.ParseFile(Save("ontology.owl", text), Lenient)).Reason.ShouldContain(advice);

    [Fact]
    public void Other_XML_is_not_read_as_nonsense() =>
        Should.Throw<SyntaxException>(() => RdfDocument.Parse("<feed xmlns='urn:atom:'><title>t</title></feed>"))
            .Reason.ShouldContain("not RDF/XML");

    [Theory]
    [InlineData("Prefix : <http://e/> :a :p 1 .")]
    [InlineData("<head> <p> 1 .")]
    [InlineData("[] <p> 1 .")]
    [InlineData("[ <p> 1, 1 ] .")]
    [InlineData("{ <s> <p> 1 }")]
    public void Turtle_that_starts_like_something_else_is_still_Turtle(string text) =>
        RdfDocument.Parse(text, baseIri: "http://e/")[0].Predicate.ShouldBe(E("p"));

    [Fact]
    public void A_format_that_is_asked_for_is_enforced() =>
        Should.Throw<SyntaxException>(() => RdfDocument.Parse(Prefix + ":a :p 1 .", RdfFormat.NTriples)).Line.ShouldBe(1);

    [Fact]
    public void Escapes_and_dots_in_local_names_are_read() =>
        Turtle(":0A\\.D\\. :k \"P\"@en ; :j :m.0j_gr.")
            .ShouldBe([new Quad(E("0A.D."), E("k"), new Literal("P", "en")), new Quad(E("0A.D."), E("j"), E("m.0j_gr"))]);
}
