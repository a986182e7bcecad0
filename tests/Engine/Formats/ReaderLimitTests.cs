using Idem.Engine.Formats;

namespace Idem.Engine.Tests.Formats;

public class ReaderLimitTests : Inputs
{
    private const string XmlSubject = RdfOpen + "<rdf:Description rdf:about='urn:s'>";
    private const string XmlEnd = "</rdf:Description></rdf:RDF>";

    [Theory]
    [InlineData(Prefix + ":s :p ", "[ :p ", "1", " ]", " .")]
    [InlineData(Prefix + ":s :p ", "(", "1", ")", " .")]
    [InlineData(XmlSubject, "<e:p><e:C>", "", "</e:C></e:p>", XmlEnd)]
    [InlineData("", "{\"urn:p\": [", "1", "]}", "")]
    [InlineData("{\"@context\": {\"j\": {\"@id\": \"urn:j\", \"@type\": \"@json\"}}, \"j\": ", "[[", "1", "]]", "}")]
    public void Deep_nesting_is_read_and_deeper_is_refused_even_from_a_small_stack(
        string start, string open, string middle, string close, string end)
    {
        var (read, refusal) = (0, (Exception?)null);
        var thread = new Thread(() => refusal = Record.Exception(() => (read = Parse(999), Parse(100_000))), maxStackSize: 256 << 10);

        thread.Start();
        thread.Join();

        read.ShouldBeGreaterThan(0);
        refusal.ShouldBeOfType<SyntaxException>();

        int Parse(int depth) => RdfDocument.Parse(start + Repeat(open, depth) + middle + Repeat(close, depth) + end).Count;
    }

    [Theory]
    [InlineData(Prefix + ":s :p (", ":o ", ") .")]
    [InlineData(XmlSubject + "<e:p rdf:parseType='Collection'>", "<rdf:Description/>", "</e:p>" + XmlEnd)]
    [InlineData("{\"urn:p\": {\"@list\": [", "1, ", "null]}}")]
    public void A_long_list_is_not_nesting(string start, string item, string end) =>
        RdfDocument.Parse(start + Repeat(item, 30_000) + end).Count.ShouldBe(60_001);

    [Theory]
    [MemberData(nameof(AllFormats))]
    public async Task A_term_may_be_as_long_as_the_limit_and_no_longer(RdfFormat format)
    {
        await using var graph = NewGraph(limits: new GraphLimits { MaxTermLength = 100 });
        Func<string, Term>[] kinds = [text => new Literal(text), text => new Literal(text, "en"), text => new Iri($"urn:{text[2..]}")];

        foreach (var kind in kinds)
        {
            (await Load(kind(new string('é', 50)))).Added.ShouldBe(1);
            (await Should.ThrowAsync<SyntaxException>(() => Load(kind(new string('é', 50) + "x")))).Reason.ShouldContain("MaxTermLength");
        }

        Task<WriteResult> Load(Term term) => graph.LoadAsync(new MemoryStream(Written([new Quad(E("s"), E("p"), term)], format)));
    }

    [Theory]
    [InlineData("<urn:s> <urn:p> \"", RdfFormat.NTriples)]
    [InlineData("<urn:s> <urn:p> <urn:", null)]
    [InlineData(Prefix + ":s :p '''", null)]
    [InlineData(Prefix + ":s :p :", null)]
    [InlineData(XmlSubject + "<e:p>", null)]
    [InlineData(XmlSubject + "<e:p e:q='", null)]
    public async Task A_term_without_end_is_refused_even_by_a_lenient_load(string start, RdfFormat? format)
    {
        await using var graph = NewGraph(limits: new GraphLimits { MaxTermLength = 1000 });
        var stream = AsyncOnlyStream.Endless(start, _ => new string('x', 4096));

        var error = await Should.ThrowAsync<SyntaxException>(() => graph.LoadAsync(stream, Lenient with { Format = format }));

        error.Reason.ShouldContain("MaxTermLength");
    }

    [Fact]
    public async Task A_term_without_end_is_refused_before_much_of_it_is_held_and_escapes_do_not_count()
    {
        const int Limit = 1 << 20;
        await using var graph = NewGraph(limits: new GraphLimits { MaxTermLength = Limit });
        int sent = 0;
        var stream = AsyncOnlyStream.Endless(Prefix + ":s :p '", piece =>
        {
            sent = (piece + 1) * 4096;
            return new string('x', 4096);
        });

        (await Should.ThrowAsync<SyntaxException>(() => graph.LoadAsync(stream))).Reason.ShouldContain("MaxTermLength");

        sent.ShouldBeLessThan(5 * Limit);
        (await graph.LoadTextAsync($"{Prefix}:s :p '{Repeat("\\u0078", Limit)}' .")).Added.ShouldBe(1);
    }

    [Fact]
    public void JSON_LD_that_is_too_large_is_refused_unread()
    {
        string path = Save("large.jsonld", "{\"@id\": \"urn:s\"," + new string(' ', 100_000));
        using (var file = File.OpenWrite(path))
            file.SetLength(1 << 30);

        Should.Throw<LimitExceededException>(() => RdfDocument.ParseFile(path)).Message.ShouldContain("under 1 GiB");
    }

    [Fact]
    public async Task Turtle_may_be_one_line_of_any_length()
    {
        await using var graph = NewGraph(limits: new GraphLimits { MaxTermLength = 1000 });

        (await graph.LoadTextAsync(string.Join(' ', Lines(10_000)))).Added.ShouldBe(10_000);
    }

    [Fact]
    public async Task Data_without_end_stops_at_the_size_of_the_graph()
    {
        await using var graph = NewGraph(limits: new GraphLimits { MaxTriples = 20_000 });

        await Should.ThrowAsync<LimitExceededException>(
            () => graph.LoadAsync(AsyncOnlyStream.Endless("", n => $"<urn:s> <urn:p> <urn:{n}> .\n")));

        Asserted(graph).ShouldBeEmpty();
    }

    [Fact]
    public async Task Repeated_statements_do_not_count_towards_the_size_of_the_graph()
    {
        await using var graph = NewGraph(limits: new GraphLimits { MaxTriples = 20_000 });

        (await graph.LoadTextAsync(Repeat(string.Join('\n', Lines(100)) + "\n", 500))).Added.ShouldBe(100);
    }

    [Fact]
    public async Task A_load_that_fails_after_delivering_part_of_its_data_cannot_be_committed()
    {
        await using var graph = NewGraph(limits: new GraphLimits { MaxTriples = 5000 });
        await using var transaction = await graph.BeginTransactionAsync();

        await Should.ThrowAsync<SyntaxException>(() => transaction.LoadTextAsync(Prefix + Repeat(":s :p 1 .\n", 20_000) + "bad"));

        await Should.ThrowAsync<InvalidOperationException>(() => transaction.CommitAsync());
        Asserted(graph).ShouldBeEmpty();
    }

    [Fact]
    public async Task Text_without_end_is_refused() => await Should.ThrowAsync<LimitExceededException>(() =>
        TextInput.ReadAsync(AsyncOnlyStream.Endless("ASK", _ => new string(' ', 4096)), "query", null, 100_000, CancellationToken.None));

    private static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));
}
