using Idem.Sparql.Queries;
using static Idem.Sparql.Tests.Examples;

namespace Idem.Sparql.Tests;

public sealed class QueryTests
{
    private const string People = """
        :ann :name "Ann" ; :age 31 ; :knows :bob, :cy ; :home [ :city "Oslo" ; :near [ :city "Moss" ] ] .
        :bob :name "Bob" ; :age 17 ; :knows :cy .
        :cy :name "Cy" .
        :g { :ann :likes :tea } :h { :bob :likes :jam }
        """;

    [Theory]
    [InlineData("SELECT ?p { ?p :age ?a FILTER(?a<18) }", ":bob")]
    [InlineData("SELECT (?a-1 AS ?b) { :bob :age ?a }", "16")]
    [InlineData("SELECT ?b { :bob :age ?a BIND(?a+1 AS ?b) }", "18")]
    [InlineData("SELECT ?b { :cy :name ?n OPTIONAL { :bob :age ?a } BIND(?a AS ?b) }", "17")]
    [InlineData("SELECT ?b { :cy :name ?n OPTIONAL { :bob :age ?a } { BIND(?a AS ?b) } }", "UNDEF")]
    [InlineData("SELECT ?x FROM onto:explicit { :cy !(:name|^:age) ?x }", ":ann", ":bob")]
    [InlineData("SELECT * { ?p :home [ :city ?c ] }", ":ann \"Oslo\"")]
    [InlineData("SELECT ?p ?p { ?p :age 17 }", ":bob")]
    [InlineData("SELECT ?p (COUNT(*) AS ?n) { ?p :knows ?f } GROUP BY ?p HAVING (?n > 1)", ":ann 2")]
    [InlineData("SELECT ?p { ?p :knows ?f ; :age ?a } GROUP BY ?p ORDER BY ?a LIMIT 1", ":bob")]
    [InlineData("SELECT (MAX(?a) AS ?a) { ?p :age ?a }", "31")]
    [InlineData("SELECT ?p { ?p :age 17 } LIMIT 99999999999999999999999", ":bob")]
    [InlineData(@"SELECT ?\u00E9 { :b\u006Fb :age ?é FILTER(STRLEN('\\u0041\u0027') = 7) }", "17")]
    [InlineData("\uFEFFASK { :cy :name 'Cy' }", "true")]
    [InlineData("ASK { { SELECT (COUNT(DISTINCT *) AS ?n) { ?p :knows [] } } FILTER(?n = 2) }", "true")]
    [InlineData("SELECT ?p { ?p :age ?a FILTER EXISTS { SELECT ?p { ?p :knows ?a } } }", ":ann", ":bob")]
    [InlineData("SELECT ?p { ?p :name ?a FILTER EXISTS { SELECT (COUNT(?p) AS ?n) ?p { ?p :knows ?a } GROUP BY ?p } }", ":ann", ":bob")]
    [InlineData("CONSTRUCT { ?f :is 1 . ?n :of ?f . ?f :x ?unbound } { [] :knows ?f . ?f :name ?n }", ":bob :is 1", ":cy :is 1")]
    public async Task Queries_that_parsers_often_get_wrong_have_the_standards_answers(string query, params string[] rows) =>
        (await GraphOf(People)).Answer(query).ShouldBe(rows);

    [Fact]
    public async Task Rows_are_read_by_name_or_position_and_convert_to_values()
    {
        var results = (await GraphOf(People)).Sparql("SELECT ?p ?a ?none { ?p :age ?a } ORDER BY ?a", Prefixed);
        var row = results.Rows.ToList()[0];

        results.Variables.ShouldBe(["p", "a", "none"]);
        (row["p"], row["?p"], row[0], row["none"]).ShouldBe((Name("bob"), Name("bob"), Name("bob"), null));
        (row.Get<int>("a"), row.Get<double?>("a"), row.Get<string>("a"), row.Get<int?>("none")).ShouldBe((17, 17.0, "17", null));
        (row.Get<Uri>("p"), row.Get<Iri>("p")).ShouldBe((new Uri("http://example.org/bob"), Name("bob")));
        row.ToString().ShouldStartWith("?p = <http://example.org/bob>, ?a = ");
        Should.Throw<InvalidCastException>(() => row.Get<int>("none")).Message.ShouldContain("unbound");
        Should.Throw<InvalidCastException>(() => row.Get<DateTime>("a"));
        Should.Throw<KeyNotFoundException>(() => row["name"]).Message.ShouldContain("p, a, none");
        Should.Throw<InvalidOperationException>(() => results.Triples).Message.ShouldContain("Rows");
    }

    [Fact]
    public async Task Describe_follows_blank_nodes_and_ends_on_a_cycle_of_them()
    {
        var graph = await GraphOf(":a :p _:x . _:x :p _:y . _:y :p _:x, :b . :b :p :c .");

        graph.Answer("DESCRIBE ?s FROM onto:explicit { ?s :p [ :p [ :p :b ] ] FILTER isIRI(?s) }").Length.ShouldBe(4);
    }

    [Fact]
    public async Task Construct_makes_a_blank_node_for_each_copy_of_a_solution()
    {
        var graph = await GraphOf(":a :p :b . :b owl:sameAs :c .");

        graph.Answer("CONSTRUCT { ?s :q [] } { ?s :p ?o }").Distinct().Count().ShouldBe(2);
    }

    [Fact]
    public async Task The_dataset_of_the_options_replaces_that_of_the_text()
    {
        var graph = await GraphOf(People);
        var onlyH = Prefixed with { DefaultGraphs = [Name("h").Value] };

        graph.Answer("SELECT ?o FROM :g { ?s :likes ?o }").ShouldBe([":tea"]);
        graph.Answer("SELECT ?o FROM :g { ?s :likes ?o }", options: onlyH).ShouldBe([":jam"]);
        graph.Answer("SELECT ?g { GRAPH ?g { } }", options: Prefixed with { NamedGraphs = [Name("g").Value] }).ShouldBe([":g"]);
        Should.Throw<IdemException>(() => graph.Sparql("ASK { }", new SparqlOptions { DefaultGraphs = ["g"] }))
            .Message.ShouldContain("<g>");
    }

    [Fact]
    public async Task One_text_is_never_answered_from_the_plan_of_other_options()
    {
        var graph = await GraphOf(People);
        const string Query = "SELECT ?n { <ann> x:name ?n }";
        var prefixes = new Dictionary<string, string> { ["x"] = ShortNames.Example };
        var options = new SparqlOptions { BaseIri = ShortNames.Example, Prefixes = prefixes };

        graph.Answer(Query, options: options).ShouldBe(["\"Ann\""]);
        graph.Answer(Query, options: options with { BaseIri = "urn:other:" }).ShouldBeEmpty();
        graph.Answer(Query, options: options with { Prefixes = new Dictionary<string, string> { ["x"] = "urn:other:" } }).ShouldBeEmpty();
        graph.Answer(Query, new { n = "Bob" }, options).ShouldBeEmpty();
    }

    [Fact]
    public async Task Plans_are_kept_for_a_bounded_number_of_queries()
    {
        var closure = (await GraphOf(People)).Snapshot().Closure;
        var first = Prepare(0);

        Prepare(0).ShouldBeSameAs(first);
        for (int other = 1; other <= QueryCache.Capacity; other++)
            Prepare(other);
        Prepare(0).ShouldNotBeSameAs(first);

        PreparedQuery Prepare(int number) => QueryCache.Get($"ASK {{ ?s :age {number} }}", [], Prefixed, closure, CancellationToken.None);
    }

    [Fact]
    public async Task Writing_while_enumerating_leaves_the_results_as_they_were()
    {
        var graph = await GraphOf(string.Concat(Enumerable.Range(0, 200).Select(number => $":s{number} :value {number} . ")));
        var results = graph.Sparql("SELECT ?s ?v { ?s :value ?v }", Prefixed);

        foreach (var row in results.Rows)
            await graph.Change("DELETE DATA { $s :value $v } ; INSERT DATA { $s :value -1 }", new { s = row["s"], v = row["v"] });

        results.Rows.Sum(row => row.Get<int>("v")).ShouldBe(199 * 100);
        graph.Answer("SELECT (SUM(?v) AS ?n) { ?s :value ?v }").ShouldBe(["-200"]);
    }

    [Fact]
    public async Task Terms_that_differ_only_in_case_escaping_or_fragment_stay_apart()
    {
        string[] names = ["<http://E/a>", "<http://e/%C3%B8>", "<http://e/a#x>", "<http://e/a#y>", "<http://e/a>", "<http://e/ø>"];
        var graph = await GraphOf(string.Concat(names.Select((name, index) => $"{name} :is {index} . ")));

        graph.Answer("SELECT ?s { ?s :is [] }").ShouldBe(names);
        names.Select(name => graph.Answer($"SELECT ?n {{ {name} :is ?n }}").Single()).ShouldBe(["0", "1", "2", "3", "4", "5"]);
    }
}
