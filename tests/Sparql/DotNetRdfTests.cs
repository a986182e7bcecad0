using VDS.RDF;
using VDS.RDF.Parsing;
using VDS.RDF.Parsing.Handlers;
using VDS.RDF.Query;
using VDS.RDF.Query.Builder;
using VDS.RDF.Storage;
using VDS.RDF.Update;
using static Idem.Sparql.Tests.Examples;

namespace Idem.Sparql.Tests;

public sealed class DotNetRdfTests
{
    private const string People = """:ann :age 31 ; :knows :bob ; owl:sameAs :anne . :bob :age 17 ; :name "Bob"@en .""";

    [Fact]
    public async Task Storage_answers_text_with_result_sets_and_graphs_that_include_inferences()
    {
        using var storage = (await GraphOf(People)).AsStorageProvider(Prefixed);

        storage.Update("INSERT DATA { :anne :name 'Ann' }");

        var set = (SparqlResultSet)storage.Query("SELECT ?n ?none { :ann :name ?n }");
        set.Variables.ShouldBe(["n", "none"]);
        (((ILiteralNode)set[0]["n"]).Value, set[0].HasBoundValue("none")).ShouldBe(("Ann", false));
        ((SparqlResultSet)storage.Query("ASK { :anne :age 31 }")).Result.ShouldBeTrue();
        ((SparqlResultSet)storage.Query("SELECT ?x { ?x :age 0 }")).ResultsType.ShouldBe(SparqlResultsType.VariableBindings);
        ((IGraph)storage.Query("CONSTRUCT WHERE { ?p :age 31 }")).Triples.Count.ShouldBe(2);
    }

    [Fact]
    public async Task Graphs_are_saved_listed_loaded_changed_and_deleted()
    {
        var graph = await GraphOf(":g { :old :p 1 }");
        using var storage = graph.AsStorageProvider();
        var saved = Parse(":a :p [ :q 1 ] ; owl:sameAs :b .", "g");

        storage.SaveGraph(saved);
        storage.ListGraphNames().ShouldBe([Name("g").Value]);
        var loaded = new Graph();
        storage.LoadGraph(loaded, Name("g").Value);
        loaded.Equals(saved).ShouldBeTrue();

        storage.UpdateGraph(saved.Name, Parse(":c :p 2 .").Triples, loaded.Triples.Where(triple => !triple.IsGroundTriple));
        graph.Asserted().ShouldBe([":a owl:sameAs :b", ":c :p 2"]);
        storage.DeleteGraph(Name("g").Value);
        graph.Asserted().ShouldBeEmpty();
    }

    [Fact]
    public async Task A_persistent_triple_store_runs_on_it()
    {
        var graph = await GraphOf(People);
        using var store = new PersistentTripleStore(graph.AsStorageProvider());

        store.Add(Parse(":cy :age 5 .", "g"));
        store.Flush();

        ((SparqlResultSet)store.ExecuteQuery($"{ShortNames.Declarations} SELECT * {{ ?p :age ?a }}")).Count.ShouldBe(4);
    }

    [Fact]
    public async Task Loading_and_reading_keep_terms_exact_and_blank_nodes_apart()
    {
        var graph = await GraphOf("");
        var source = Parse("[] :p 1 .");
        source.Assert(new UriNode(new Uri("http://Ex.org/é")), new UriNode(new Uri("http://ex.org")), new LiteralNode("e\u0301", false));

        await graph.LoadAsync(source);
        await graph.LoadAsync(source);

        graph.Asserted().Length.ShouldBe(3);
        var row = graph.Sparql("SELECT * { ?s <http://ex.org> ?o }").ToResultSet().Single();
        (((IUriNode)row["s"]).Uri.OriginalString, ((ILiteralNode)row["o"]).Value).ShouldBe(("http://Ex.org/é", "e\u0301"));
    }

    [Theory]
    [InlineData("SELECT ?x FROM onto:explicit { :bob !(:name|^:age) ?x }", "17", ":ann")]
    [InlineData("SELECT ?b { :bob :name ?n OPTIONAL { :bob :age ?a } BIND(?a AS ?b) }", "17")]
    [InlineData("SELECT ?a { :bob :age ?a FILTER(!(?a = 1 || ?a = 2) && -(?a + 1) < 0) }", "17")]
    [InlineData("SELECT (GROUP_CONCAT(DISTINCT STR(?a) ; SEPARATOR = '|') AS ?all) { VALUES ?a { 1 1 2 } }", "\"1|2\"")]
    [InlineData("SELECT ?b { :ann :knows [ :age ?a ; :name ?n ] . BIND(?a + 1 AS ?b) }", "18")]
    public async Task The_query_processor_keeps_what_dotNetRDFs_own_text_loses(string query, params string[] values)
    {
        var set = (SparqlResultSet)(await GraphOf(People)).AsQueryProcessor().ProcessQuery(Query(query));

        set.Select(row => ShortNames.Of(DotNetRdf.NodeReader.ToConstant(row[0]))).ShouldBe(values, ignoreOrder: true);
    }

    [Fact]
    public async Task The_query_processor_takes_built_queries_handlers_and_callbacks()
    {
        var processor = (await GraphOf(People)).AsQueryProcessor();
        var built = QueryBuilder.Select("p").Where(t => t.Subject("p").PredicateUri(new Uri(Name("age").Value)).Object("a")).BuildQuery();
        var counter = new ResultCountHandler();
        var (answered, refused) = (new TaskCompletionSource<int>(), new TaskCompletionSource<object>());

        await processor.ProcessQueryAsync(null, counter, built);
#pragma warning disable CS0618 // Existing programs still use the callbacks.
        processor.ProcessQuery(built, null, (set, _) => answered.SetResult(set.Count), null);
        processor.ProcessQuery(Query("ASK { SERVICE <urn:x> { ?s ?p ?o } }"), null, (_, state) => refused.SetResult(state), null);
#pragma warning restore CS0618

        (counter.Count, await answered.Task).ShouldBe((3, 3));
        (await refused.Task).ShouldBeOfType<AsyncError>().Error.ShouldBeOfType<RdfQueryException>();
    }

    [Fact]
    public async Task A_handler_that_has_had_enough_stops_the_query()
    {
        using var storage = (await CliqueOf(20_000)).AsStorageProvider(Prefixed);
        var firstTen = new Graph();

        storage.Query(new PagingHandler(new GraphHandler(firstTen), 10), null, "CONSTRUCT WHERE { ?a :p ?b }");

        firstTen.Triples.Count.ShouldBe(10);
    }

    [Fact]
    public async Task A_set_of_commands_is_one_transaction()
    {
        var graph = await GraphOf(":g { :a :p 1 }");
        var processor = graph.AsUpdateProcessor();

        Should.Throw<SparqlUpdateException>(() => processor.ProcessCommandSet(Update("INSERT DATA { :b :p 1 } ; CREATE GRAPH :g")));
        processor.ProcessCommandSet(Update("INSERT DATA { :a owl:sameAs :c } ; INSERT { ?s :q 2 } WHERE { ?s :p 1 }"));

        graph.Asserted().ShouldBe([":a :p 1", ":a :q 2", ":a owl:sameAs :c", ":c :q 2"]);
    }

    [Fact]
    public async Task Failures_are_dotNetRDFs_exceptions()
    {
        var graph = await CliqueOf(2_000);
        using var storage = graph.AsStorageProvider();
        var illegal = new Graph();
        illegal.Assert(new LiteralNode("text", false), new UriNode(new Uri("urn:p")), new LiteralNode("text", false));
        var endless = Query("ASK { ?a :p ?b . ?c :p ?d . FILTER(CONCAT(STR(?a), STR(?b), STR(?c), STR(?d)) = '') }");
        endless.Timeout = 30;

        Should.Throw<RdfParseException>(() => storage.Query("SELECT")).Message.ShouldStartWith("query:1:7");
        Should.Throw<RdfStorageException>(() => storage.SaveGraph(illegal));
        Should.Throw<RdfQueryTimeoutException>(() => graph.AsQueryProcessor().ProcessQuery(endless));
        graph.Asserted().Length.ShouldBe(2_000);
    }

    private static SparqlQuery Query(string text) => new SparqlQueryParser().ParseFromString(ShortNames.Declarations + text);

    private static SparqlUpdateCommandSet Update(string text) => new SparqlUpdateParser().ParseFromString(ShortNames.Declarations + text);

    private static Graph Parse(string turtle, string? name = null)
    {
        var graph = name is null ? new Graph() : new Graph(new UriNode(new Uri(Name(name).Value)));
        graph.LoadFromString(ShortNames.Declarations + turtle, new TurtleParser());
        return graph;
    }
}
