using System.Dynamic;
using static Idem.Sparql.Tests.Examples;

namespace Idem.Sparql.Tests;

public sealed class ParameterTests
{
    private const string People =
        """:ann :name "Ann" ; :age 31 ; owl:sameAs :anne . :bob :name "Bob" ; :age 17 ; :home [ :city "Oslo" ] .""";

    [Fact]
    public async Task Parameters_come_from_an_object_or_any_dictionary()
    {
        var graph = await GraphOf(People);
        var bag = new ExpandoObject();
        bag.TryAdd("name", "Bob");
        object[] forms =
        [
            new { name = "Bob" }, bag, new Dictionary<string, string> { ["?name"] = "Bob" },
            new Dictionary<string, object?> { ["$name"] = "Bob" },
            new Dictionary<string, Term> { ["name"] = new Literal("Bob") },
        ];

        foreach (object parameters in forms)
            graph.Answer("SELECT ?p { ?p :name $name }", parameters).ShouldBe([":bob"]);
    }

    [Theory]
    [InlineData("SELECT ?p { ?p :age $x }", ":bob")]
    [InlineData("SELECT ?p $x { ?p :age ?x }", ":bob 17")]
    [InlineData("SELECT * { ?p :age $x }", ":bob")]
    [InlineData("SELECT ?p { ?p :age ?a FILTER(BOUND($x) && ?a > $x) }", ":ann", ":anne")]
    [InlineData("SELECT ?p { { SELECT ?p $x { ?p :age $x } } }", ":bob")]
    [InlineData("SELECT ?p { ?p :name [] FILTER NOT EXISTS { ?p :age $x } }", ":ann", ":anne")]
    [InlineData("SELECT $x (COUNT(*) AS ?n) { ?p :age [] } GROUP BY $x", "17 3")]
    [InlineData("SELECT ?a { :bob :age ?a } OFFSET $x")]
    [InlineData("CONSTRUCT { ?p :was $x } { ?p :age $x }", ":bob :was 17")]
    public async Task A_parameter_is_a_constant_in_every_part_of_a_query(string query, params string[] rows) =>
        (await GraphOf(People)).Answer(query, new { x = 17 }).ShouldBe(rows);

    [Fact]
    public async Task A_resource_matches_through_its_aliases_and_may_be_a_blank_node_from_an_earlier_answer()
    {
        var graph = await GraphOf(People);
        var home = graph.Sparql("SELECT ?h { :bob :home ?h }", Prefixed).Rows.Single()["h"];

        graph.Answer("SELECT ?a { $p :age ?a }", new { p = Name("anne") }).ShouldBe(["31"]);
        graph.Answer("SELECT ?a { $p :age ?a }", new { p = new Uri("http://example.org/bob") }).ShouldBe(["17"]);
        graph.Answer("DESCRIBE $home FROM onto:explicit", new { home }).Single().ShouldEndWith(":city \"Oslo\"");
        await graph.Change("INSERT DATA { $home :zip 150 }", new { home });
        graph.Answer("SELECT ?z { :bob :home/:zip ?z }").ShouldBe(["150"]);
    }

    [Fact]
    public async Task A_list_gives_the_rows_of_VALUES()
    {
        var graph = await GraphOf(People);
        const string Query = "SELECT * { VALUES ?p { $who } ?p :age ?a }";

        graph.Answer(Query, new { who = new[] { Name("anne"), Name("bob"), Name("nobody") } }).ShouldBe([":anne 31", ":bob 17"]);
        graph.Answer(Query, new { who = Name("bob") }).ShouldBe([":bob 17"]);
        graph.Answer(Query, new { who = new List<Iri>() }).ShouldBeEmpty();
        graph.Answer(Query, new { who = (Iri?)null }).ShouldBeEmpty();
        Should.Throw<ArgumentException>(() => graph.Answer(Query, new { who = new Iri?[] { null } }));
        var ages = new { ages = Enumerable.Range(0, 18) };
        (await graph.Change("DELETE { ?p :age ?a } WHERE { ?p :age ?a VALUES ?a { $ages } }", ages)).Removed.ShouldBe(1);
    }

    [Fact]
    public async Task Text_that_looks_like_SPARQL_stays_text()
    {
        var graph = await GraphOf(People);
        const string Name = "\" } ; DROP ALL ; # \\u0022 $name";

        await graph.Change("INSERT DATA { :eve :name $name }", new { name = Name });

        graph.Answer("SELECT ?p { ?p :name $name }", new { name = Name }).ShouldBe([":eve"]);
        graph.Asserted().Length.ShouldBe(8);
    }

    [Fact]
    public async Task Null_is_unbound_in_expressions_and_matches_nothing()
    {
        var graph = await GraphOf(People);
        var none = new { x = (string?)null };

        graph.Answer("SELECT ?n { :bob :name ?n FILTER(!BOUND($x) || ?n = $x) }", none).ShouldBe(["\"Bob\""]);
        graph.Answer("SELECT ?p { ?p :name $x }", none).ShouldBeEmpty();
        (await graph.Change("DELETE WHERE { $x ?p ?o }", none)).Removed.ShouldBe(0);
        await Should.ThrowAsync<IdemException>(graph.Change("INSERT DATA { :a :b $x }", none));
    }

    [Fact]
    public async Task A_parameter_that_cannot_be_meant_is_refused_before_anything_runs()
    {
        var graph = await GraphOf(People);
        const string Query = "ASK { ?p :name $x }";

        (await Should.ThrowAsync<ArgumentException>(graph.Change("DELETE WHERE { $who ?p ?o }", new { woh = 1 })))
            .Message.ShouldContain("$woh");
        Should.Throw<ArgumentException>(() => graph.Answer(Query, new { x = new[] { 1 } })).Message.ShouldContain("VALUES ?x { $x }");
        Should.Throw<ArgumentException>(() => graph.Answer(Query, new { x = new Version() })).Message.ShouldContain("Version");
        Should.Throw<ArgumentException>(() => graph.Answer("ASK { } LIMIT $x", new { x = 1.5 })).Message.ShouldContain("whole number");
        Should.Throw<ArgumentException>(() => graph.Answer(Query, new { x = new Iri("http://e/a> b") })).Message.ShouldContain("U+003E");
        Should.Throw<ArgumentException>(() => graph.Answer(Query, new { x = "\uD800" })).Message.ShouldContain("surrogate");
        Should.Throw<ArgumentException>(() => graph.Answer(Query, "Ann")).Message.ShouldContain("new { name");
        Should.Throw<SyntaxException>(() => graph.Answer("ASK { BIND(1 AS ?x) }", new { x = 2 })).Reason.ShouldContain("parameter");
        graph.Asserted().Length.ShouldBe(7);
    }
}
