using static Idem.Sparql.Tests.Examples;

namespace Idem.Sparql.Tests;

public sealed class LimitTests
{
    // It would run for years, and finds no row.
    private const string Endless = "?a :p ?b . ?c :p ?d FILTER(CONCAT(STR(?a), STR(?b), STR(?c), STR(?d)) = '')";

    private static readonly SparqlOptions Brief = Prefixed with { Timeout = TimeSpan.FromMilliseconds(30) };

    [Theory]
    [InlineData("SELECT ?o { :a :p ?o FILTER(", "?o = #", " || ", ") }")]
    [InlineData("SELECT ?o { :a :p ?o FILTER(?o < ", "# - 1", " + ", ") }")]
    [InlineData("SELECT ?o { :a :p ?o FILTER(?o IN (", "#", ", ", ")) }")]
    [InlineData("SELECT ?o { ", "{ :a :p ?o FILTER(?o = #) }", " UNION ", " }")]
    [InlineData("SELECT ?o { :a :p ?o ", "OPTIONAL { :a :q# ?x }", " ", " }")]
    [InlineData("SELECT ?o { :a :p ?o ", "BIND(# AS ?v#)", " ", " }")]
    [InlineData("SELECT ?o { :a :p ?o ", "FILTER(?o != -#)", " ", " }")]
    [InlineData("SELECT ?o { :a :p ?o VALUES ?o { ", "#", " ", " } }")]
    [InlineData("SELECT ?o { :a :p|", ":q#", "|", " ?o }")]
    public async Task A_chain_of_ten_thousand_works_on_a_small_stack(string start, string link, string separator, string end)
    {
        var graph = await GraphOf(":a :p 9999 .");
        string query = start + string.Join(separator, Enumerable.Range(0, 10_000).Select(number => link.Replace("#", $"{number}"))) + end;

        SmallThread.Run(() => graph.Answer(query)).ShouldBe(["9999"]);
    }

    [Theory]
    [InlineData("ASK { ", "{ ", ":a :p ?o", " }", " }")]
    [InlineData("ASK { ", ":a :p ?o OPTIONAL { ", "", " }", " }")]
    [InlineData("ASK { ", "SELECT * { ", ":a :p ?o", " }", " }")]
    [InlineData("ASK { ", "FILTER EXISTS { ", ":a :p ?o", " }", " }")]
    [InlineData("ASK { :a :p ", "[ :p ", ":a", " ]", " }")]
    [InlineData("ASK { :a ", "(", ":p", ")+", " :a }")]
    [InlineData("ASK { OPTIONAL { :a :p ", "(", "1", ")", " } }")]
    [InlineData("ASK { FILTER(", "ABS(", "1", ")", ") }")]
    public async Task Nesting_works_up_to_its_limit_on_a_small_stack_and_is_refused_past_it(
        string start, string open, string middle, string close, string end)
    {
        var graph = await GraphOf(":a :p :a .");

        SmallThread.Run(() => graph.Answer(Nested(GraphLimits.MaxNesting - 2))).ShouldBe(["true"]);
        Should.Throw<SyntaxException>(() => SmallThread.Run(() => graph.Answer(Nested(100_000))))
            .Reason.ShouldContain("nested more than 1000");

        string Nested(int depth) =>
            string.Concat([start, .. Enumerable.Repeat(open, depth), middle, .. Enumerable.Repeat(close, depth), end]);
    }

    [Fact]
    public async Task A_large_INSERT_DATA_with_a_long_list_works_on_a_small_stack()
    {
        var graph = await GraphOf("");
        var numbers = Enumerable.Range(0, 30_000);
        string triples = string.Concat(numbers.Select(number => $":s{number} :p {number} . "));
        string update = $"INSERT DATA {{ {triples} :a :list ({string.Join(' ', numbers)}) }}";

        (await SmallThread.Run(() => graph.Change(update))).Added.ShouldBe(90_001);
    }

    [Fact]
    public async Task A_text_past_MaxQueryLength_is_refused()
    {
        var graph = await CliqueOf(1, new GraphLimits { MaxQueryLength = 9 });

        graph.Answer("ASK {   }").ShouldBe(["true"]);
        Should.Throw<LimitExceededException>(() => graph.Answer("ASK {    }")).Message.ShouldContain("MaxQueryLength");
        await Should.ThrowAsync<LimitExceededException>(graph.Change("CLEAR  ALL"));
    }

    [Fact]
    public async Task Templates_hold_no_more_triples_than_MaxBufferedRows_and_a_plain_dump_holds_none()
    {
        var graph = await CliqueOf(50, new GraphLimits { MaxBufferedRows = 1_000 });

        graph.Answer("CONSTRUCT WHERE { ?a :p ?b }").Length.ShouldBe(2_500);
        Should.Throw<LimitExceededException>(() => graph.Answer("CONSTRUCT { ?a :q ?b } { ?a :p ?b }"))
            .Message.ShouldContain("MaxBufferedRows");
        await Should.ThrowAsync<LimitExceededException>(graph.Change("INSERT { [] :q 1 } WHERE { ?a :p ?b }"));
        graph.Asserted().Length.ShouldBe(50);
    }

    [Fact]
    public async Task The_time_limit_stops_every_way_of_reading()
    {
        var graph = await CliqueOf(2_000);

        Should.Throw<TimeoutException>(() => graph.Answer($"SELECT * {{ {Endless} }}", options: Brief)).Message.ShouldContain("0.03 s");
        Should.Throw<TimeoutException>(() => graph.Answer($"ASK {{ {Endless} }}", options: Brief));
        Should.Throw<TimeoutException>(() => graph.Answer($"DESCRIBE ?a {{ {Endless} }}", options: Brief));
        await Assert.ThrowsAsync<TimeoutException>(
            () => graph.Sparql("SELECT ?a { ?a :p ?b . ?c :p ?d }", Brief).WriteAsync(Stream.Null, ResultFormat.Json));
        await Assert.ThrowsAsync<TimeoutException>(
            () => graph.Sparql($"CONSTRUCT {{ ?a :q ?b }} {{ {Endless} }}", Brief).WriteAsync(Stream.Null, RdfFormat.Turtle));
    }

    [Fact]
    public async Task Cancelling_stops_a_query_between_rows_and_within_one()
    {
        var graph = await CliqueOf(2_000);
        using var between = new CancellationTokenSource();
        using var within = new CancellationTokenSource();
        using var rows = graph.Sparql("SELECT ?a { ?a :p ?b }", Prefixed, between.Token).Rows.GetEnumerator();

        rows.MoveNext().ShouldBeTrue();
        await between.CancelAsync();
        Should.Throw<OperationCanceledException>(() => rows.MoveNext()).CancellationToken.ShouldBe(between.Token);
        var slow = graph.Sparql($"ASK {{ {Endless} }}", Prefixed with { Timeout = TimeSpan.MaxValue }, within.Token);
        within.CancelAfter(30);
        Should.Throw<OperationCanceledException>(() => slow.Boolean).CancellationToken.ShouldBe(within.Token);
    }

    [Fact]
    public async Task An_update_that_is_stopped_leaves_no_trace()
    {
        var graph = await CliqueOf(2_000);
        const string Update = $"INSERT DATA {{ :x :y :z }} ; INSERT {{ ?a :q ?b }} WHERE {{ {Endless} }}";

        await Assert.ThrowsAsync<TimeoutException>(() => graph.UpdateAsync(Update, Brief));
        using var cancellation = new CancellationTokenSource(30);
        await Assert.ThrowsAsync<OperationCanceledException>(() => graph.UpdateAsync(Update, Prefixed, cancellation.Token));
        await Assert.ThrowsAsync<TimeoutException>(() => graph.WriteAsync(transaction => transaction.UpdateAsync(Update, Brief)));

        graph.Answer("ASK { :x :y :z }").ShouldBe(["false"]);
    }
}
