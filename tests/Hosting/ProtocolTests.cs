using System.Text;
using Idem.Engine.Formats;
using Idem.Hosting.Tests.Fixtures;
using VDS.RDF.Query;
using VDS.RDF.Update;

namespace Idem.Hosting.Tests;

public sealed class ProtocolTests : IAsyncLifetime
{
    private const string Names = "SELECT ?s { ?s :name 'Ann' } ORDER BY ?s";
    private const string Graph = "CONSTRUCT WHERE { :b :name ?n }";

    private Server _server = null!;

    public async Task InitializeAsync() => _server = await Server.StartAsync();

    public async Task DisposeAsync() => await _server.DisposeAsync();

    [Theory]
    [InlineData(Names, "*/*", "application/sparql-results+json", "\"bindings\"")]
    [InlineData(Names, "not a media type", "application/sparql-results+json", "\"bindings\"")]
    [InlineData(Names, "application/json", "application/json", "\"bindings\"")]
    [InlineData(Names, "text/html, application/xml;q=0.9, */*;q=0.8", "application/xml", "<uri>http://example.org/b</uri>")]
    [InlineData(Names, "*/*, application/sparql-results+json;q=0", "application/sparql-results+xml", "<uri>")]
    [InlineData(Names, "*/*, TEXT/CSV; charset=utf-8", "text/csv", "s\r\nhttp://example.org/a\r\nhttp://example.org/b\r\n")]
    [InlineData(Names, "text/csv;q=0.5, text/*", "text/tab-separated-values", "?s\n<http://example.org/a>\n")]
    [InlineData("SELECT ('=1+1' AS ?x) {}", "text/csv", "text/csv", "x\r\n=1+1")]
    [InlineData("SELECT ('=1+1' AS ?x) {}", "text/csv;variant=spreadsheet", "text/csv", "'=1+1")]
    [InlineData("ASK { :b :name 'Ann' }", "application/sparql-results+xml", "application/sparql-results+xml", "<boolean>true</boolean>")]
    [InlineData(Graph, "*/*", "text/turtle", "\"Ann\"")]
    [InlineData(Graph, "application/n-triples", "application/n-triples", "<http://example.org/b> <http://example.org/name> \"Ann\" .")]
    [InlineData(Graph, "application/sparql-results+json, application/rdf+xml;q=0.1", "application/rdf+xml", "rdf:RDF")]
    [InlineData(Graph, "application/ld+json", "application/ld+json", "\"@id\"")]
    public async Task The_format_follows_the_accept_header(string query, string accept, string mediaType, string excerpt)
    {
        var reply = (await _server.QueryAsync(query, $"Accept: {accept}")).ShouldHave(200, excerpt);

        reply.Headers["Content-Type"].ShouldBe($"{mediaType}; charset=utf-8");
        reply.Headers["Vary"].ShouldBe("Accept");
    }

    [Fact]
    public async Task A_format_that_cannot_hold_the_answer_is_refused_with_those_that_can() =>
        (await _server.QueryAsync(Names, "Accept: text/turtle")).ShouldHave(406, "application/sparql-results+json");

    [Fact]
    public async Task A_syntax_error_gives_its_place_as_text_that_no_browser_will_run()
    {
        var reply = (await _server.QueryAsync("SELECT *\n{ ?s ?p '<script>' '<script>' }")).ShouldHave(400, "query:2:20:");

        reply.Headers["Content-Type"].ShouldStartWith("text/plain");
        reply.Headers["X-Content-Type-Options"].ShouldBe("nosniff");
        reply.Headers["Content-Security-Policy"].ShouldStartWith("default-src 'none'");
    }

    [Fact]
    public async Task An_update_reports_what_it_changed_and_what_was_only_inferred()
    {
        var reply = await _server.UpdateAsync("DELETE DATA { :b :name 'Ann' . :a owl:sameAs :b } ; INSERT DATA { :c :name 'Cy', 'C' }");

        reply.ShouldHave(200).Text.ShouldBe("""{"version":2,"added":2,"removed":1,"notAsserted":1,"violations":0,"warnings":[]}""");
        _server.Holds(":b :name 'Ann'").ShouldBeFalse();
    }

    [Fact]
    public async Task A_request_can_wait_for_a_version()
    {
        (await _server.QueryAsync("ASK {}")).Headers["Idem-Version"].ShouldBe("1");
        var waiting = _server.QueryAsync("SELECT ?n { :c :name ?n }", "Idem-Min-Version: 2");

        (await _server.UpdateAsync("INSERT DATA { :c :name 'Cy' }")).Headers["Idem-Version"].ShouldBe("2");

        (await waiting).ShouldHave(200, "Cy");
        (await _server.QueryAsync("ASK {}", "Idem-Min-Version: soon")).ShouldHave(400, "must be a number");
    }

    [Fact]
    public async Task Text_arrives_unchanged_by_address_form_and_body()
    {
        const string Query = "SELECT ('é + & = % 😀' AS ?x) {}";
        const string Csv = "Accept: text/csv";
        Reply[] replies =
        [
            await _server.QueryAsync(Query, Csv),
            await _server.SendAsync("POST", "/sparql", new FormUrlEncodedContent([new("query", Query), new("default-graph-uri", "")]), Csv),
            await _server.SendAsync("POST", "/sparql/", Server.Body($"\uFEFF{Query}", "application/sparql-query; charset=\"UTF-8\""), Csv),
        ];

        replies.Select(reply => reply.Text).Distinct().ShouldBe(["x\r\né + & = % 😀\r\n"]);
    }

    [Fact]
    public async Task Bytes_that_are_not_utf8_are_refused_and_not_guessed_at()
    {
        byte[] update = Encoding.Latin1.GetBytes("INSERT DATA { <urn:a> <urn:p> 'café' }");

        (await _server.SendAsync("POST", "/sparql", Server.Body(update, "application/sparql-update")))
            .ShouldHave(400, "not UTF-8, from byte 35");
        (await _server.SendAsync("GET", "/sparql?query=ASK%7B?s?p'caf%E9'%7D")).ShouldHave(400, "not UTF-8");
    }

    [Theory]
    [InlineData("GET", "/sparql?update=CLEAR+ALL", 405)]
    [InlineData("HEAD", "/sparql?update=CLEAR+ALL", 405)]
    [InlineData("GET", "/sparql?query=CLEAR+ALL", 400)]
    [InlineData("GET", "/sparql?query=ASK%7B%7D&update=CLEAR+ALL", 400)]
    [InlineData("GET", "/sparql?query=ASK%7B%7D&default-graph-uri=not+an+iri", 400)]
    [InlineData("GET", "/sparql?query=", 400)]
    [InlineData("DELETE", "/sparql", 405)]
    [InlineData("DELETE", "/sparql?default&graph=urn:g", 400)]
    [InlineData("DELETE", "/sparql?graph=", 400)]
    [InlineData("PATCH", "/sparql?default", 405)]
    [InlineData("POST", "/sparql", 415)]
    public async Task A_request_that_makes_no_sense_changes_nothing(string method, string address, int status)
    {
        (await _server.SendAsync(method, address)).ShouldHave(status);

        _server.Graph.Snapshot().Version.ShouldBe(1);
    }

    [Fact]
    public async Task Load_reads_no_file_of_the_server()
    {
        using var folder = new Folder();

        (await _server.UpdateAsync($"LOAD <{new Uri(folder.Write("private.ttl", ":a :secret 1 ."))}>"))
            .ShouldHave(400, "AllowedLoadLocations");

        _server.Holds(":a :secret 1").ShouldBeFalse();
    }

    [Fact]
    public async Task Without_parameters_the_endpoint_describes_itself()
    {
        const string Sd = "http://www.w3.org/ns/sparql-service-description#";
        await using var readOnly = await Server.StartAsync(
            endpoint => endpoint.AllowUpdates = false, graph => graph.Reasoning = Reasoning.OwlRl);

        (await ValuesAsync(_server, "endpoint")).ShouldBe([$"{_server.Origin}/sparql"]);
        (await ValuesAsync(_server, "supportedLanguage")).ShouldBe([Sd + "SPARQL11Query", Sd + "SPARQL11Update"]);
        (await ValuesAsync(readOnly, "supportedLanguage")).ShouldBe([Sd + "SPARQL11Query"]);
        (await ValuesAsync(readOnly, "defaultSupportedEntailmentProfile")).ShouldBe(["http://www.w3.org/ns/owl-profile/RL"]);

        static async Task<IEnumerable<string>> ValuesAsync(Server server, string property) =>
            RdfDocument.Parse((await server.SendAsync("GET", "/sparql")).Text, RdfFormat.Turtle, null)
                .Where(quad => quad.Predicate.Value == Sd + property).Select(quad => quad.Object.Value);
    }

    [Fact]
    public async Task The_query_and_update_clients_of_dotNetRDF_work()
    {
        var address = new Uri($"{_server.Origin}/sparql");
        var queries = new SparqlQueryClient(_server.Client, address);

        await new SparqlUpdateClient(_server.Client, address)
            .UpdateAsync(Server.Prefixes + "INSERT DATA { :b owl:sameAs :c . :c :city 'Zürich' }");

        var rows = await queries.QueryWithResultSetAsync(Server.Prefixes + "SELECT ?s { ?s :name 'Ann' ; :city 'Zürich' } ORDER BY ?s");
        rows.Select(row => row["s"].ToString()).ShouldBe(["http://example.org/a", "http://example.org/b", "http://example.org/c"]);
        (await queries.QueryWithResultSetAsync(Server.Prefixes + "ASK { :a :city 'Zürich' }")).Result.ShouldBeTrue();
        (await queries.QueryWithResultGraphAsync(Server.Prefixes + "CONSTRUCT WHERE { ?s :city ?c }")).Triples.Count.ShouldBe(3);
        await Should.ThrowAsync<RdfQueryException>(() => queries.QueryWithResultSetAsync("SELECT"));
    }
}
