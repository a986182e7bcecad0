using Idem.Engine.Formats;

namespace Idem.Engine.Tests.Formats;

public class JsonLdTests : Inputs
{
    private const string Vocabularies =
        "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> ";

    /// <summary>
    /// Entries of the context, entries of the node <c>:s</c>, and what they say in TriG. Quotes are single for ease of reading.
    /// </summary>
    public static TheoryData<string, string, string> Documents => new()
    {
        { "", "'@type': ['C', 'D'], 'p': ['x', true, null, {'q': 'y'}]", ":s a :C, :D ; :p 'x', true, [ :q 'y' ] ." },
        { "", "'p': [5, 5.0, 5.3, 1e21, 9007199254740993]", ":s :p 5, 5.3E0, 1.0E21, 9007199254740993 ." },
        { "", "'p': '2020-01-01T00:00:00+01:00'", ":s :p '2020-01-01T00:00:00+01:00' ." },
        {
            "'p': {'@type': '@id'}", "'p': ['ø', '%C3%B8', 'http://E.org', '//E:80/%7e']",
            ":s :p :ø, :%C3%B8, <http://E.org>, <http://E:80/%7e> ."
        },
        { "'x': 'http://www.w3.org/2001/XMLSchema#', 'p': {'@type': 'x:double'}", "'p': [1, '01']", ":s :p 1.0E0, '01'^^xsd:double ." },
        { "'@language': 'en-GB', 'q': {'@language': null}", "'p': ['x', {'@value': 'y'}], 'q': 'z'", ":s :p 'x'@en-GB, 'y' ; :q 'z' ." },
        { "'p': {'@container': '@list'}", "'p': [1, [2], []], 'q': {'@list': []}", ":s :p (1 (2) ()) ; :q () ." },
        { "'p': {'@container': '@language'}", "'p': {'de': ['a', 'b'], '@none': 'c'}", ":s :p 'a'@de, 'b'@de, 'c' ." },
        { "'p': {'@container': '@index', '@index': 'q'}", "'p': {'k': {'@id': 'a'}}", ":s :p :a . :a :q 'k' ." },
        {
            "'p': {'@container': '@id'}, 't': {'@container': '@type'}", "'p': {'a': {'q': 1}}, 't': {'C': 'b'}",
            ":s :p :a ; :t :b . :a :q 1 . :b a :C ."
        },
        { "'p': {'@container': '@graph'}", "'p': {'@id': 'a', 'q': 1}", ":s :p _:g . _:g { :a :q 1 }" },
        { "'r': {'@reverse': 'p'}", "'r': {'@id': 'a'}, '@reverse': {'q': {'@id': 'b'}}", ":a :p :s . :b :q :s ." },
        { "'n': '@nest', 'id': '@id'", "'n': {'p': {'id': '_:b'}}, '@included': {'id': '_:b', 'q': 1}", ":s :p [ :q 1 ] ." },
        { "", "'@graph': [{'@id': 'a', 'p': 1}, 'dropped']", ":s { :a :p 1 }" },
        { "'p': {'@context': {'q': 'urn:q'}}", "'q': 1, 'p': {'r': {'q': 2}}", ":s :q 1 ; :p [ :r [ <urn:q> 2 ] ] ." },
        { "'C': {'@context': {'q': 'urn:q'}}", "'@type': 'C', 'q': {'q': 2}", ":s a :C ; <urn:q> [ :q 2 ] ." },
        { "'p': {'@type': '@json'}", "'p': {'b': [1.50, 1e-7], 'a': null}", ":s :p '{\"a\":null,\"b\":[1.5,1e-7]}'^^rdf:JSON ." },
    };

    [Theory]
    [MemberData(nameof(Documents))]
    public void A_document_says_what_its_TriG_says(string context, string node, string expected) =>
        RdfDocument.Parse(Document(context, node)).ShouldBeIsomorphicTo(Turtle(Vocabularies + expected));

    [Fact]
    public void A_graph_alone_at_the_top_is_the_default_graph() =>
        RdfDocument.Parse("""{"@graph": [{"@id": "e:a", "e:p": 1}], "@context": {"e": "http://e/"}}""").ShouldBe(Turtle(":a :p 1 ."));

    [Fact]
    public async Task A_remote_context_comes_only_from_the_resolver_which_is_asked_once()
    {
        const string Text =
            """[{"@context": "https://e/a/c", "@id": "urn:1", "p": 1}, {"@context": "https://e/a/c", "@id": "urn:2", "p": 2}]""";
        var asked = new List<string>();
        await using var graph = NewGraph();

        var error = await Should.ThrowAsync<SyntaxException>(() => graph.LoadTextAsync(Text));
        await graph.LoadTextAsync(Text, new RdfLoadOptions { JsonLdContextResolver = Resolve });

        error.Message.ShouldStartWith("text:1:15: The context <https://e/a/c> is remote, and nothing is fetched.");
        error.Message.ShouldContain(nameof(RdfLoadOptions.JsonLdContextResolver));
        asked.ShouldBe(["https://e/a/c", "https://e/inner"]);
        Asserted(graph).ShouldBeIsomorphicTo(Turtle("<urn:1> :p 1 . <urn:2> :p 2 ."));

        string Resolve(string iri)
        {
            asked.Add(iri);
            return iri.EndsWith('c') ? """{"@context": {"@import": "../inner"}}""" : """{"@context": {"p": "http://e/p"}}""";
        }
    }

    [Fact]
    public async Task Contexts_that_include_each_other_are_refused()
    {
        const string Text = """{"@context": "urn:self"}""";

        var error =
            await Should.ThrowAsync<SyntaxException>(() => Read(Utf8(Text), new RdfLoadOptions { JsonLdContextResolver = _ => Text }));

        error.Reason.ShouldContain("without end");
    }

    [Fact]
    public async Task Keys_that_mean_nothing_are_reported()
    {
        await using var graph = NewGraph();

        var result = await graph.LoadTextAsync("{\"@id\": \"urn:s\", \"urn:p\": 1,\n\"name\": \"Ann\"}");

        result.Added.ShouldBe(1);
        result.Warnings.ShouldBe(["text:2:9: Keys that no @context maps to an IRI were ignored: 'name'."]);
    }

    [Theory]
    [InlineData("", "'é': 1,\n 'é' 1", 6, "invalid")]
    [InlineData("", "'p':\n {'@id': 'a b'}", 2, "cannot hold a space")]
    [InlineData("", "'p':\n '\\uD800'", 2, "surrogate")]
    [InlineData("", "'p':\n {'@value': 1, '@language': 'en'}", 2, "Only a string")]
    [InlineData("'a':\n 'b:x', 'b': 'a:y'", "'p': 1", 2, "in terms of itself")]
    [InlineData("'@protected': true, 'p': 'urn:p'", "'p': {'@context': {'p':\n 'urn:q'}}", 2, "protected")]
    public void An_error_has_its_place(string context, string node, int column, string cause)
    {
        var error = Should.Throw<SyntaxException>(() => RdfDocument.Parse(Document(context, node)));

        (error.Line, error.Column).ShouldBe((2, column));
        error.Reason.ShouldContain(cause);
    }

    internal static string Document(string context, string node) =>
        $"{{ '@context': [ {{ '@vocab': 'http://e/', '@base': 'http://e/' }}, {{ {context} }} ], '@id': 's', {node} }}".Replace('\'', '"');
}
