using System.Text;
using Idem.Hosting.Tests.Fixtures;

namespace Idem.Hosting.Tests;

public sealed class GraphStoreTests : IAsyncLifetime
{
    private const string Links = "/sparql?graph=http://example.org/links";
    private const string NTriples = "Accept: application/n-triples";

    private Server _server = null!;

    public async Task InitializeAsync() => _server = await Server.StartAsync();

    public async Task DisposeAsync() => await _server.DisposeAsync();

    [Fact]
    public async Task Putting_and_deleting_a_graph_of_links_merges_and_splits()
    {
        (await _server.SendAsync("PUT", Links, Turtle(":b owl:sameAs :c ."))).ShouldHave(201);
        _server.Holds(":c :name 'Ann'").ShouldBeTrue();

        (await _server.SendAsync("PUT", Links, Turtle(":b owl:sameAs :d ."))).ShouldHave(200);
        (_server.Holds(":c :name 'Ann'"), _server.Holds(":d :name 'Ann'")).ShouldBe((false, true));

        (await _server.SendAsync("DELETE", Links)).ShouldHave(200);
        _server.Holds(":d :name 'Ann'").ShouldBeFalse();
        (await _server.SendAsync("DELETE", Links)).ShouldHave(404);
    }

    [Fact]
    public async Task The_default_graph_is_its_own_asserted_triples_so_putting_it_back_changes_nothing()
    {
        await _server.SendAsync("PUT", Links, Turtle(":b owl:sameAs :c ."));
        string before = (await _server.SendAsync("GET", "/sparql?default", null, NTriples)).Text;
        before.Split('\n', StringSplitOptions.RemoveEmptyEntries).Length.ShouldBe(2);

        (await _server.SendAsync("PUT", "/sparql?default", Server.Body(before, "application/n-triples"))).ShouldHave(200);

        (await _server.SendAsync("GET", "/sparql?default", null, NTriples)).Text.Split('\n')
            .ShouldBe(before.Split('\n'), ignoreOrder: true);
        _server.Holds(":c :name 'Ann'").ShouldBeTrue();
    }

    [Fact]
    public async Task A_put_that_fails_leaves_the_old_graph()
    {
        (await _server.SendAsync("PUT", "/sparql?default", Turtle(":x :p 1 .\n:x :p"))).ShouldHave(400, "body:2:");
        (await _server.SendAsync("PUT", "/sparql?default", Server.Body("a,b", "text/csv"))).ShouldHave(415, "text/turtle");
        (await _server.SendAsync("PUT", "/sparql?default", Server.Body("--x\r\nbroken", "multipart/form-data; boundary=x")))
            .ShouldHave(400);
        (await _server.SendAsync("PUT", "/sparql?default", Server.Body("", "multipart/form-data"))).ShouldHave(400, "boundary");
        (await _server.SendAsync("PUT", "/sparql?default", Server.Body(Server.Prefixes + ":q[?x] :- :p[?x] .", "text/plain")))
            .ShouldHave(400);

        _server.Graph.Snapshot().Version.ShouldBe(1);
        _server.Holds(":b :name 'Ann'").ShouldBeTrue();
    }

    [Fact]
    public async Task Posted_triples_become_a_graph_at_the_address_that_is_returned()
    {
        string address = (await _server.SendAsync("POST", "/sparql", Turtle("<#it> :p 1 ."))).ShouldHave(201).Headers["Location"];

        address.ShouldStartWith($"{_server.Origin}/sparql/graphs/");
        (await _server.SendAsync("GET", address, null, NTriples)).ShouldHave(200, $"<{address}#it>");
        _server.Holds($"GRAPH <{address}> {{ ?s :p 1 }}").ShouldBeTrue();
    }

    [Fact]
    public async Task Posted_quads_go_to_the_graphs_that_they_name()
    {
        (await _server.SendAsync("POST", "/sparql", Server.Body(Server.Prefixes + ":g { :x :p 1 }", "application/trig"))).ShouldHave(200);

        _server.Holds("GRAPH :g { :x :p 1 }").ShouldBeTrue();
    }

    [Fact]
    public async Task The_charset_of_a_body_is_honoured_and_a_graph_may_have_any_iri()
    {
        var body = Server.Body(Encoding.Latin1.GetBytes("<urn:x> <urn:p> 'café' ."), "text/turtle; charset=iso-8859-1");

        (await _server.SendAsync("PUT", $"/sparql?graph={Uri.EscapeDataString("urn:ø#1")}", body)).ShouldHave(201);

        _server.Holds("GRAPH <urn:ø#1> { ?s ?p 'café' }").ShouldBeTrue();
    }

    private static HttpContent Turtle(string text) => Server.Body(Server.Prefixes + text, "text/turtle");
}
