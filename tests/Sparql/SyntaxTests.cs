using static Idem.Sparql.Tests.Examples;

namespace Idem.Sparql.Tests;

public sealed class SyntaxTests
{
    private static readonly KnowledgeGraph Graph = new(new KnowledgeGraphOptions { Reasoning = Reasoning.None });

    [Theory]
    [InlineData("SELECT * {\n  ?s foaf:name ?o }", "2:6", "PREFIX foaf: <http://xmlns.com/foaf/0.1/>")]
    [InlineData("SELECT * { ?s ?p ?o ?a ?b ?c }", "1:21", "'.'")]
    [InlineData("SELECT * { ?s ?p ?o", "1:20", "the end of the input")]
    [InlineData("SELECT COUNT(*) { }", "1:8", "(expression AS ?name)")]
    [InlineData("SELECT ?s COUNT(*) { }", "1:11", "(expression AS ?name)")]
    [InlineData("SELECT ?s (COUNT(*) AS ?n) { ?s ?p ?o }", "1:8", "Add it to GROUP BY")]
    [InlineData("SELECT * { ?s ?p ?o } GROUP BY ?s", "1:8", "SELECT *")]
    [InlineData("SELECT (1 AS ?s) { ?s ?p ?o }", "1:14", "?s is in use")]
    [InlineData("ASK { ?s ?p ?o BIND(1 AS ?o) }", "1:26", "new variable")]
    [InlineData("ASK { FILTER(COUNT(*) > 1) }", "1:14", "aggregate")]
    [InlineData("SELECT (SUM(MAX(?x)) AS ?n) { }", "1:13", "aggregate")]
    [InlineData("ASK { _:a ?p ?o OPTIONAL { _:a ?q ?r } }", "1:28", "_:a")]
    [InlineData("ASK { VALUES (?a ?b) { (1) } }", "1:24", "2, not 1")]
    [InlineData("ASK { <a> ?p ?o }", "1:7", "relative")]
    [InlineData("ASK { } LIMIT -1", "1:15", "whole number")]
    [InlineData("CLEAR ALL", "1:1", "This is an update")]
    [InlineData("", "1:1", "SELECT, ASK")]
    public void A_bad_query_gets_its_place_and_cause(string query, string place, string cause)
    {
        var error = Should.Throw<SyntaxException>(() => Graph.Sparql(query));

        error.Message.ShouldStartWith($"query:{place}: ");
        error.Reason.ShouldContain(cause);
    }

    [Theory]
    [InlineData("INSERT DATA { ?s :p 1 }", "1:15", "parameter")]
    [InlineData("DELETE DATA { [] :p 1 }", "1:15", "blank node")]
    [InlineData("INSERT { :a :p 1 }", "1:19", "INSERT DATA")]
    [InlineData(@"INSERT DATA { :a :p <urn:a\u0020b> }", "1:27", "IRI")]
    [InlineData("CLEAR ALL CLEAR ALL", "1:11", "';'")]
    [InlineData("ASK { }", "1:1", "This is a query")]
    public async Task A_bad_update_gets_its_place_and_cause(string update, string place, string cause)
    {
        var error = await Should.ThrowAsync<SyntaxException>(Graph.UpdateAsync(update, Prefixed with { SourceName = "fix.ru" }));

        error.Message.ShouldStartWith($"fix.ru:{place}: ");
        error.Reason.ShouldContain(cause);
    }

    [Theory]
    [InlineData("ASK { SERVICE <urn:endpoint> { ?s ?p ?o } }")]
    [InlineData("ASK { SERVICE SILENT ?where { ?s ?p ?o } }")]
    public void Service_parses_and_is_refused(string query)
    {
        var error = Should.Throw<IdemException>(() => Graph.Sparql(query, Prefixed));

        error.ShouldNotBeOfType<SyntaxException>();
        error.Message.ShouldStartWith("query:1:7: SERVICE is not supported");
    }
}
