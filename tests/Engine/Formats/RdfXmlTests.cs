using System.Text;
using Idem.Engine.Formats;
using Idem.Engine.Formats.Input;

namespace Idem.Engine.Tests.Formats;

public class RdfXmlTests : Inputs
{
    [Theory]
    [InlineData("<e:p> \n</e:p>", "' \\n'")]
    [InlineData("<e:p>a <![CDATA[<b>]]><!-- c --> &amp; d</e:p>", "'a <b> & d'")]
    [InlineData("<e:p rdf:datatype='http://E/%7e'/>", "''^^<http://E/%7e>")]
    [InlineData("<e:p xml:lang='en-GB'>x</e:p>", "'x'@en-GB")]
    [InlineData("<e:p xml:base='http://Ex.org' rdf:resource='é'/>", "<http://Ex.org/é>")]
    [InlineData("<e:p rdf:resource='http://Ex.org'>\n</e:p>", "<http://Ex.org>")]
    [InlineData(
        "<e:p rdf:parseType='Literal'><e:b z='1' a='&quot;'><e:i/></e:b>&lt;</e:p>",
        "'<e:b xmlns:e=\"http://e/\" a=\"&quot;\" z=\"1\"><e:i></e:i></e:b>&lt;'^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral>")]
    public void Terms_are_exact(string property, string expected) =>
        RdfDocument.Parse(Describe(property)).ShouldBe(Turtle($":s :p {expected} ."));

    [Theory]
    [InlineData("<?xml version='1.0' encoding='ISO-8859-2'?>", "ISO-8859-2")]
    [InlineData("<?xml version='1.0' encoding=\"windows-1250\"?>", "windows-1250")]
    [InlineData("<?xml version='1.0' encoding='UTF-16'?>", "utf-8")]
    [InlineData("\n<?xml version='1.1'?>", "utf-8")]
    public async Task The_declared_encoding_is_used_unless_it_cannot_be_true(string declaration, string actual)
    {
        string text = declaration + Describe("<e:p>Łódź</e:p>");

        (await Read(Content.FindEncoding(actual)!.GetBytes(text))).ShouldBe(Turtle(":s :p 'Łódź' ."));
        RdfDocument.Parse(text).ShouldBe(Turtle(":s :p 'Łódź' ."));
    }

    [Fact]
    public void Entities_may_stand_for_namespaces() => RdfDocument.Parse(
        "<!DOCTYPE rdf:RDF [<!ENTITY e 'http://e/'><!ENTITY rdf 'http://www.w3.org/1999/02/22-rdf-syntax-ns#'>]>"
        + "<rdf:RDF xmlns:rdf='&rdf;' xmlns='&e;'><C rdf:about='&e;s'/></rdf:RDF>").ShouldBe(Turtle(":s a :C ."));

    [Fact]
    public void Nothing_external_is_read()
    {
        string text = Source.IriOf(Save("private.txt", "private"));
        string definitions = Source.IriOf(Save("entities.dtd", "<!ENTITY x 'private'>"));

        Refusal($"<!DOCTYPE r [<!ENTITY x SYSTEM '{text}'>]>" + Describe("<e:p>&x;</e:p>")).ShouldContain("external entity");
        Refusal($"<!DOCTYPE r SYSTEM '{definitions}'>" + Describe("<e:p>&x;</e:p>")).ShouldContain("undeclared entity");
        Refusal($"<!DOCTYPE r [<!ENTITY % d SYSTEM '{definitions}'> %d;]>" + Describe("<e:p>&x;</e:p>")).ShouldContain("undeclared entity");
        RdfDocument.Parse($"<!DOCTYPE r SYSTEM '{definitions}'>" + Describe("<e:p>x</e:p>")).Count.ShouldBe(1);
    }

    [Fact]
    public void Entities_that_multiply_are_stopped()
    {
        var doctype = new StringBuilder($"<!DOCTYPE r [<!ENTITY e0 '{new string('x', 1000)}'>");
        for (int level = 1; level < 12; level++)
            doctype.Append("<!ENTITY e").Append(level).Append(" '").Insert(doctype.Length, $"&e{level - 1};", 10).Append("'>");

        Refusal($"{doctype}]>" + Describe("<e:p>&e11;</e:p>")).ShouldContain("expand");
    }

    [Fact]
    public void Malformed_XML_has_a_place_even_in_a_lenient_load() =>
        Should.Throw<SyntaxException>(() => RdfDocument.ParseFile(Save("a.rdf", Describe("\n<e:p>x</e:q>")), Lenient)).Line.ShouldBe(2);

    [Fact]
    public async Task A_bad_term_is_an_error_or_costs_the_statements_that_hold_it()
    {
        string text =
            Describe("<e:p>good</e:p>\n<e:p><e:C rdf:about='http://e/a b'/></e:p>\n<e:p xml:lang='en_US'>x</e:p><e:p>&#xD800;</e:p>");
        await using var graph = NewGraph();

        (await Should.ThrowAsync<SyntaxException>(() => graph.LoadTextAsync(text)))
            .Message.ShouldStartWith("text:2:7: The IRI <http://e/a b>");
        (await graph.LoadTextAsync(text, Lenient)).SkippedStatements.ShouldBe(4);
        Asserted(graph).ShouldBe(Turtle(":s :p 'good' ."));
    }

    private static string Describe(string properties) =>
        $"{RdfOpen}<rdf:Description rdf:about='http://e/s'>{properties}</rdf:Description></rdf:RDF>";

    private static string Refusal(string text) => Should.Throw<SyntaxException>(() => RdfDocument.Parse(text)).Reason;
}
