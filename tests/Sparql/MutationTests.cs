using Idem.Sparql.Syntax;
using static Idem.Sparql.Tests.Examples;

namespace Idem.Sparql.Tests;

/// <summary>A damaged text is either refused as syntax, or runs to its end.</summary>
public sealed class MutationTests
{
    private const string Data = ":a :p :b, 1 ; :q 'x'@en, (1 2) ; owl:sameAs :c . :g { :b :p :a }";

    private static readonly string[] Queries =
    [
        "PREFIX x: <urn:x#> BASE <http://e/> SELECT DISTINCT ?s ( COUNT( DISTINCT ?o ) AS ?n ) { ?s ?p ?o } "
            + "GROUP BY ?s HAVING ( SUM( ?o ) > 1 ) ORDER BY DESC( ?n ) ?s LIMIT 5 OFFSET 1",
        "SELECT * FROM :g FROM NAMED onto:implicit { { ?s :p ?o } UNION { GRAPH ?g { ?s a [ :q ( 1 ?o ) ] } } "
            + "OPTIONAL { ?o :q ?z FILTER ( ?z != 'x'@en ) } }",
        "SELECT ?s { ?s ( :p | ^ :q )* / !( a | ^ :p ) ? ?o MINUS { ?s :p+ _:b } "
            + "VALUES ( ?s ?x ) { ( :a UNDEF ) ( :b 1.5e0 ) } } VALUES ?o { :b true }",
        "ASK { ?s :p ?o BIND ( IF( BOUND( ?o ) , ?o -1 * 2 , STR( ?s ) ) AS ?v ) "
            + "FILTER NOT EXISTS { SELECT ?s { ?s :q ?o } LIMIT 1 } FILTER ( ?v IN ( 1 , 2 ) || ! REGEX( ?v , 'a+' , 'i' ) ) }",
        "CONSTRUCT { ?s :r [ :v ?o , \"\"\"t\"\"\"^^xsd:token ] } "
            + "WHERE { { SELECT ?s ( GROUP_CONCAT( ?v ; SEPARATOR = ',' ) AS ?o ) { ?s :p ?v } GROUP BY ?s ( xsd:integer( ?v ) AS ?k ) } }",
        "CONSTRUCT WHERE { ?s :p ?o ; :q _:b } ORDER BY ?o",
        "DESCRIBE :a ?s FROM onto:disable-sameAs { ?s :p ?o FILTER EXISTS { ?o :p ?s } }",
    ];

    private static readonly string[] Updates =
    [
        "PREFIX x: <urn:x#> INSERT DATA { :a :p [ :q ( 1 'b' ) ] . GRAPH :g { _:b owl:sameAs :c } } ; DELETE DATA { :a :p :b , 1 }",
        "WITH :g DELETE { ?s :p ?o } INSERT { ?o :p ?s . GRAPH ?s { [] :q ?o } } USING :g USING NAMED :h "
            + "WHERE { ?s :p ?o OPTIONAL { ?o :q ?z } }",
        "DELETE WHERE { ?s :q ?o . GRAPH ?g { ?x :p ?s } } ; INSERT { ?s ?p ?v } WHERE { ?s ?p ?o BIND ( IRI( STR( ?o ) ) AS ?v ) } ;",
        "CREATE SILENT GRAPH :h ; ADD :g TO DEFAULT ; COPY SILENT DEFAULT TO GRAPH :h ; MOVE :h TO :i ; CLEAR NAMED ; DROP ALL",
        "LOAD SILENT <urn:x> INTO GRAPH :g",
    ];

    [Fact]
    public async Task Damaged_queries_are_answered_or_refused_as_syntax()
    {
        var graph = await GraphOf(Data);

        Mutations.Run(Queries, query => _ = graph.Sparql(query, Prefixed).Lines().Count(), quickRuns: 5_000);
    }

    [Fact]
    public async Task Damaged_updates_are_applied_or_refused()
    {
        var graph = await GraphOf(Data);

        Mutations.Run(Updates, update => TryAsync(graph, update).GetAwaiter().GetResult());
    }

    private static async Task TryAsync(KnowledgeGraph graph, string update)
    {
        // A damaged LOAD may name any address, so it is only parsed.
        if (UpdateParser.Parse(new Request(update, "update", [], Prefixed, new KnowledgeGraphOptions())).OfType<Load>().Any())
            return;

        await using var transaction = await graph.BeginTransactionAsync().ConfigureAwait(false);
        try
        {
            await transaction.UpdateAsync(update, Prefixed).ConfigureAwait(false);
        }
        catch (IdemException failure)
            when (failure is not SyntaxException && failure.Message.StartsWith("update:", StringComparison.Ordinal))
        {
            // Well formed, but an operation cannot be done, and the message says which.
        }
    }
}
