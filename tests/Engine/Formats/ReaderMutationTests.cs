using Idem.Engine.Formats;
using Idem.Engine.Formats.Input;
using Idem.Engine.Transactions;

namespace Idem.Engine.Tests.Formats;

/// <summary>Damaged input gives a syntax error or legal RDF, and a lenient load of it always ends.</summary>
public class ReaderMutationTests : Inputs
{
    private const int QuickRuns = 1000;
    private const string Base = "http://e/d/f";

    private static readonly string[] TurtleSamples =
    [
        Prefix + "@base <x/> . PREFIX é: <#>\n:a a é:C ; :p 1, -2.5, 3e0, true, 'x'@en-GB, \"\"\"y\n\\u00e9\"\"\"^^:T, <../r> ;\n"
        + " :q [ :r ( _:b () :a\\.b ) ] . # end",
        Prefix + "GRAPH :g { :a :p :b . [] :p 1 }\n_:g { [ :p 2 ] . } { ( 1 ) :p :c }",
    ];

    private static readonly string[] LineSamples =
    [
        "<http://e/s> <http://e/p> <http://e/o> .\n_:a <urn:p> \"x\"@en-GB .\r\n<urn:é> <urn:p> \"1\"^^<urn:t> .\n<urn:s> <urn:p> _:b .\n",
        "# comment\n<urn:s>\t<urn:p>\t\"a\\n\\u00e9\" .\n<urn:s> <urn:p> \"é\" .\n",
    ];

    private static readonly string[] XmlSamples =
    [
        "<?xml version='1.0' encoding='utf-8' ?> <!DOCTYPE r [ <!ENTITY e 'http://e/' > ]> " + RdfOpen
        + " <e:C rdf:about='&e;a' e:p='1' xml:base='b/' xml:lang='en' > <e:p rdf:ID='s' >x <![CDATA[y]]> </e:p> <rdf:li rdf:nodeID='n' />"
        + " <e:p rdf:resource='r' e:q='2' /> <e:p rdf:datatype='urn:t' >1</e:p> <e:p rdf:parseType='Resource' > <e:q/> </e:p>"
        + " <e:p rdf:parseType='Collection' > <rdf:Description/> </e:p>"
        + " <e:p rdf:parseType='Literal' > <b xmlns='urn:x' xml:lang='a' e:a='' /> <?p i?> </e:p>"
        + " </e:C> </rdf:RDF>",
    ];

    [Fact]
    public void Turtle_and_TriG() => Mutations.RunOnBytes(TurtleSamples, Check, QuickRuns);

    [Fact]
    public void RDF_XML() => Mutations.RunOnBytes(XmlSamples, Check, QuickRuns);

    [Fact]
    public void JSON_LD() =>
        Mutations.RunOnBytes(JsonLdTests.Documents.Select(row => JsonLdTests.Document((string)row[0], (string)row[1])), Check, QuickRuns);

    [Fact]
    public void Lines_and_their_fast_path_accepts_only_what_Turtle_does() => Mutations.RunOnBytes(LineSamples, bytes =>
    {
        Parse(bytes, new RdfLoadOptions { Lenient = true, SourceName = "dump.nt" });
        var quads = Parse(bytes, new RdfLoadOptions { Format = RdfFormat.NTriples });

        // Decoding first would hide bad bytes, and a prefix in front would hide UTF-16 and a byte-order mark.
        if (!bytes.AsSpan(0, Math.Min(2, bytes.Length)).ContainsAnyExceptInRange((byte)1, (byte)0x7F))
            Should.NotThrow(() => Parse([.. Utf8(Prefix), .. bytes], new RdfLoadOptions())).ShouldBeIsomorphicTo(quads);
    }, QuickRuns);

    private static void Check(byte[] bytes)
    {
        var lenient = Parse(bytes, new RdfLoadOptions { BaseIri = Base, Lenient = true });
        Parse(bytes, new RdfLoadOptions { BaseIri = Base }).ShouldBeIsomorphicTo(lenient);
    }

    private static List<Quad> Parse(byte[] bytes, RdfLoadOptions options)
    {
        var quads = RdfDocument.Read(Source.Of(new MemoryStream(bytes), options.SourceName ?? "stream"), options, null, default);
        quads.Select(quad => QuadCheck.Fault(quad, new GraphLimits())).OfType<string>().ShouldBeEmpty();
        return quads;
    }
}
