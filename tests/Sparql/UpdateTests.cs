using static Idem.Sparql.Tests.Examples;

namespace Idem.Sparql.Tests;

public sealed class UpdateTests
{
    private const string Quads = "SELECT ?g ?s { GRAPH ?g { ?s :p ?o } }";

    [Fact]
    public async Task Each_operation_sees_the_inferences_of_those_before_it_and_readers_see_one_write()
    {
        var graph = await GraphOf(":Cat rdfs:subClassOf :Pet .", new KnowledgeGraphOptions());
        long before = graph.Snapshot().Version;

        var result = await graph.Change("INSERT DATA { :tom a :Cat ; owl:sameAs :thomas } ; INSERT { ?x :fed true } WHERE { ?x a :Pet }");

        (result.Added, result.Version).ShouldBe((4, before + 1));
        graph.Answer("SELECT ?x FROM onto:explicit { ?x :fed true }").ShouldBe([":thomas", ":tom"]);
    }

    [Theory]
    [InlineData("CREATE GRAPH :g", "exists already")]
    [InlineData("COPY :missing TO :g", "no graph <http://example.org/missing>")]
    [InlineData("INSERT DATA { :a :p 2 . 'text' :p 3 }", "number 2. A literal cannot be a subject")]
    [InlineData("LOAD <urn:anything>", "AllowedLoadLocations")]
    public async Task An_operation_that_fails_names_its_place_and_undoes_the_whole_request(string failing, string cause)
    {
        var graph = await GraphOf(":a :p 1 . :g { :b :p 1 }");

        var error = await Should.ThrowAsync<IdemException>(
            graph.Change($"DELETE WHERE {{ :a ?p ?o }} ; INSERT DATA {{ :c :p 1 }} ;\n{failing}"));

        error.Message.ShouldStartWith("update:2:1: ");
        error.Message.ShouldContain(cause);
        graph.Asserted().ShouldBe([":a :p 1", ":b :p 1"]);
    }

    [Fact]
    public async Task Only_asserted_triples_are_deleted_and_the_others_are_counted()
    {
        var graph = await GraphOf(":a :p 1 ; owl:sameAs :b .");

        var alias = await graph.Change("DELETE DATA { :b :p 1 . :never :seen 2 }");
        (alias.Removed, alias.NotAsserted).ShouldBe((0, 2));
        graph.Answer("SELECT ?s { ?s :p 1 }").ShouldBe([":a", ":b"]);

        var pattern = await graph.Change("DELETE { ?s :p 1 } WHERE { ?s :p 1 ; owl:sameAs ?any }");
        (pattern.Removed, pattern.NotAsserted).ShouldBe((1, 1));
        graph.Answer("SELECT ?s { ?s :p 1 }").ShouldBeEmpty();
    }

    [Fact]
    public async Task Deleting_a_link_splits_its_clique()
    {
        var graph = await GraphOf(":a :p 1 ; owl:sameAs :b . :b owl:sameAs :c .");

        await graph.Change("DELETE DATA { :b owl:sameAs :c }");

        graph.Answer("SELECT ?s { ?s :p 1 }").ShouldBe([":a", ":b"]);
    }

    [Theory]
    [InlineData("DELETE DATA { :a :p 1 }", ":h :b")]
    [InlineData("DELETE WHERE { :a :p ?o }", ":h :b")]
    [InlineData("DELETE DATA { GRAPH :g { :a :p 1 } }", ":h :a", ":h :b")]
    [InlineData("WITH :h DELETE { ?s :p 1 } WHERE { ?s :p 1 GRAPH :g { ?s :p 1 } }", ":g :a", ":h :b")]
    [InlineData("CLEAR DEFAULT", ":g :a", ":h :a", ":h :b")]
    [InlineData("MOVE DEFAULT TO :g", ":g :c", ":h :a", ":h :b")]
    [InlineData("CREATE GRAPH :new ; DROP GRAPH :new ; DROP GRAPH :h", ":g :a")]
    public async Task With_a_union_default_graph_a_delete_without_a_graph_reaches_all_but_DEFAULT_means_its_own(
        string update, params string[] left)
    {
        var graph = await GraphOf(":c :p 1 . :g { :a :p 1 } :h { :a :p 1 . :b :p 1 }");

        await graph.Change(update);

        graph.Answer(Quads).ShouldBe(left);
    }

    [Fact]
    public async Task The_options_choose_what_WHERE_reads()
    {
        var graph = await GraphOf(":a owl:sameAs :alias . :g { :a :p 1 } :h { :b :p 1 }");
        var onlyH = Prefixed with { DefaultGraphs = [Name("h").Value] };

        await graph.UpdateAsync("INSERT { ?s :inH true } WHERE { ?s :p 1 }", onlyH);
        await graph.UpdateAsync("INSERT { ?s :said true } WHERE { ?s :p 1 }", Prefixed with { View = GraphView.Explicit });

        graph.Answer("SELECT ?s ?p FROM onto:explicit { ?s ?p true }").ShouldBe([":a :said", ":b :inH", ":b :said"]);
        await Should.ThrowAsync<IdemException>(graph.UpdateAsync("WITH :g INSERT { ?s :q 1 } WHERE { ?s :p 1 }", onlyH));
    }

    [Fact]
    public async Task The_entities_view_asserts_once_for_each_clique()
    {
        var graph = await GraphOf(":b :p 1 ; owl:sameAs :a .");

        (await graph.Change("INSERT { ?s :q 2 } USING onto:disable-sameAs WHERE { ?s :p 1 }")).Added.ShouldBe(1);

        graph.Answer("SELECT ?s { ?s :q 2 }").ShouldBe([":a", ":b"]);
    }

    [Fact]
    public async Task Templates_leave_out_what_is_not_RDF_and_give_each_request_new_blank_nodes()
    {
        var graph = await GraphOf("");

        await graph.Change(
            "INSERT { ?bad :p 1 . ?text :p 1 . :a ?text 1 . :a :p ?no } WHERE { BIND(IRI('a b') AS ?bad) BIND('t' AS ?text) }");
        graph.Asserted().ShouldBeEmpty();

        await graph.Change("INSERT DATA { _:x :p 1, 2 }");
        await graph.Change("INSERT DATA { _:x :p 1, 2 }");
        graph.Answer("SELECT (COUNT(*) AS ?n) { ?s :p [] } GROUP BY ?s").ShouldBe(["2", "2"]);
    }

    [Fact]
    public async Task In_a_transaction_a_syntax_error_changes_nothing_and_a_failure_rolls_everything_back()
    {
        var graph = await GraphOf("");
        await using (var transaction = await graph.BeginTransactionAsync())
        {
            await transaction.UpdateAsync("INSERT DATA { GRAPH :g { :a :p 1 } }", Prefixed);
            await Should.ThrowAsync<SyntaxException>(transaction.UpdateAsync("CLEAR ALL ; oops"));
            transaction.Asserted().ShouldBe([":a :p 1"]);
            graph.Asserted().ShouldBeEmpty();

            await Should.ThrowAsync<IdemException>(transaction.UpdateAsync("INSERT DATA { :b :p 1 } ; CREATE GRAPH :g", Prefixed));
            await Should.ThrowAsync<InvalidOperationException>(transaction.CommitAsync());
        }

        graph.Asserted().ShouldBeEmpty();
    }

    [Fact]
    public async Task Operations_that_do_not_read_are_reasoned_over_once_at_the_end()
    {
        var graph = await GraphOf("", new KnowledgeGraphOptions { Reasoning = Reasoning.None, MaxCliqueSize = 1 });

        await graph.Change("INSERT DATA { :a owl:sameAs :b } ; COPY DEFAULT TO :g ; DELETE DATA { :a owl:sameAs :b }");

        await Should.ThrowAsync<WriteRefusedException>(graph.Change("INSERT DATA { :a owl:sameAs :b }"));
    }
}
