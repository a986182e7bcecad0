using Idem.Engine.Formats;

namespace Idem.Engine.Tests.Formats;

public class LoadingTests : Inputs
{
    [Fact]
    public async Task Blank_node_labels_are_local_to_each_file_and_each_load()
    {
        await using var graph = NewGraph();
        Save("a.ttl", Prefix + "_:x :p 1 . _:x :q 2 .");
        Save("b.nt", "_:x <http://e/p> \"b\" .\n");

        await graph.LoadAsync(Folder);
        await graph.LoadAsync(Path.Combine(Folder, "b.nt"));

        Asserted(graph).ShouldBeIsomorphicTo(Turtle("[ :p 1 ; :q 2 ] . [ :p 'b' ] . [ :p 'b' ] ."));
    }

    [Fact]
    public async Task A_target_graph_takes_only_the_triples_that_name_none()
    {
        await using var graph = NewGraph();

        await graph.LoadTextAsync(Prefix + ":a :p 1 . :g { :a :p 2 } { :a :p 3 }", new RdfLoadOptions { Graph = E("t") });

        Asserted(graph).ShouldBeIsomorphicTo(Turtle(":t { :a :p 1, 3 } :g { :a :p 2 }"));
    }

    [Fact]
    public async Task Relative_IRIs_are_resolved_against_the_file_or_the_given_base_and_refused_without_one()
    {
        string path = Save("dossier é/my #1.ttl", "<> <p> <../o> .");

        var quad = RdfDocument.ParseFile(path).ShouldHaveSingleItem();

        new Uri(quad.Subject.Value).LocalPath.ShouldBe(path);
        RdfDocument.ParseFile(path, new RdfLoadOptions { BaseIri = "http://e/d/f" }).ShouldBe([new Quad(E("d/f"), E("d/p"), E("o"))]);
        await using var graph = NewGraph();
        (await Should.ThrowAsync<SyntaxException>(() => graph.LoadTextAsync("<a> <p> <o> .")))
            .Message.ShouldStartWith("text:1:1: <a> is a relative");
    }

    [Fact]
    public async Task A_folder_gives_its_data_and_rules_at_any_depth_and_nothing_else()
    {
        Save("A.TTL", Prefix + ":a :p 1 .");
        Save("deep/er/b.nt.GZ", Gzip(Utf8("<http://e/b> <http://e/p> \"2\" .")));
        Save("c.xml", RdfOpen + "<rdf:Description rdf:about='http://e/c' e:p='3'/></rdf:RDF>");
        Save("rules.dlog.gz", Gzip(Utf8(Prefix + ":q[?x, ?y] :- :p[?x, ?y] .")));
        foreach (string other in new[] { "README.md", "catalog-v001.xml", "package.json", ".hidden.ttl", ".git/x.ttl", "more.ttl.bz2" })
            Save(other, "not RDF");
        Directory.CreateSymbolicLink(Path.Combine(Folder, "deep", "loop"), Folder);
        await using var graph = NewGraph();

        var result = await graph.LoadAsync(Folder);

        Asserted(graph).ShouldBeIsomorphicTo(Turtle(":a :p 1 . :b :p '2' . :c :p '3' ."));
        result.RulesAdded.ShouldBe(1);
        result.Warnings.ShouldHaveSingleItem().ShouldContain("more.ttl.bz2");
    }

    [Fact]
    public async Task Rules_are_recognised_in_a_file_of_any_name_but_never_taken_from_a_stream()
    {
        const string Rules = Prefix + "[?x, :q, ?y] :- :p[?x, ?y] .";
        await using var graph = NewGraph();

        var error = await Should.ThrowAsync<SyntaxException>(
            () => graph.LoadAsync(new MemoryStream(Utf8(Rules)), new RdfLoadOptions { SourceName = "a.dlog" }));

        error.Reason.ShouldContain("AddRulesAsync");
        (await graph.LoadAsync(Save("rules.txt", Rules))).RulesAdded.ShouldBe(1);
    }

    [Fact]
    public async Task An_empty_file_or_folder_warns_and_a_missing_path_fails()
    {
        await using var graph = NewGraph();

        (await graph.LoadAsync(Folder)).Warnings.ShouldHaveSingleItem().ShouldContain("holds no file");
        foreach (string empty in new[] { Save("empty.nt", ""), Save("empty.dlog", ""), Save("mark.ttl", "\uFEFF") })
            (await graph.LoadAsync(empty)).Warnings.ShouldBe([$"{empty}: The file is empty."]);
        (await graph.LoadAsync(Save("comment.ttl", "# Nothing yet."))).Warnings.ShouldBeEmpty();
        graph.GetStatistics().AssertedTriples.ShouldBe(0);
        (await Should.ThrowAsync<IdemException>(() => graph.LoadAsync("gone.ttl")))
            .Message.ShouldBe("gone.ttl: There is no such file or folder.");
    }

    [Fact]
    public async Task Files_read_side_by_side_report_the_first_bad_one_and_add_nothing()
    {
        string good = string.Join('\n', Lines(6000));
        for (int file = 0; file < 6; file++)
            Save($"{file}.ttl", Prefix + good + $"\n[] :file {file} .");
        await using var graph = NewGraph(threads: 4);
        (await graph.LoadAsync(Folder)).Added.ShouldBe(6006);

        Save("2.ttl", good + "\n<http://e/new> <http://e/p> 1 .\nbad");
        Save("3.ttl", "bad");
        var error = await Should.ThrowAsync<SyntaxException>(() => graph.LoadAsync(Folder));

        (Path.GetFileName(error.SourceName), error.Line).ShouldBe(("2.ttl", 6002));
        Asserted(graph).Count.ShouldBe(6006);
    }

    [Fact]
    public async Task A_failed_load_leaves_its_transaction_usable()
    {
        await using var graph = NewGraph();

        await graph.WriteAsync(async transaction =>
        {
            await transaction.LoadTextAsync(Prefix + ":a :p 1 .");
            await Should.ThrowAsync<SyntaxException>(() => transaction.LoadTextAsync(Prefix + ":a :p 2 . :a :p"));
        });

        Asserted(graph).ShouldBe(Turtle(":a :p 1 ."));
    }

    [Theory]
    [MemberData(nameof(AllFormats))]
    public async Task An_async_only_stream_is_read_in_any_format_and_left_open(RdfFormat format)
    {
        var quads = Turtle(":a :p 'é😀'@fr, [ :q (1 2) ] .");
        var stream = AsyncOnlyStream.Of(Gzip(Written(quads, format)));
        await using var graph = NewGraph();

        await graph.LoadAsync(stream);

        Asserted(graph).ShouldBeIsomorphicTo(quads);
        stream.IsClosed.ShouldBeFalse();
    }

    [Fact]
    public async Task Progress_counts_the_bytes_of_a_file_up_to_its_length()
    {
        string path = Save("big.nt", string.Join('\n', Lines(40_000)));
        long length = new FileInfo(path).Length;
        var reports = new List<WriteProgress>();
        await using var graph = NewGraph(threads: 1);

        await graph.LoadAsync(path, new RdfLoadOptions { Progress = new ProgressLog(reports.Add) });

        var reading = reports.FindAll(report => report.Stage == WriteStage.Reading);
        reading.Select(report => report.Done).ShouldBeInOrder();
        reading.ShouldAllBe(report => report.Total == length);
        reading.ShouldContain(report => report.Done > 0 && report.Done < length);
        reading[^1].Done.ShouldBe(length);
    }

    [Theory]
    [InlineData("", "<http://e/s> <http://e/p> \"{0}\" .\n")]
    [InlineData(Prefix, ":s :p {0} .\n")]
    [InlineData(RdfOpen, "<e:C e:p='{0}'/>\n")]
    public async Task An_endless_load_can_be_cancelled_and_leaves_nothing(string start, string piece)
    {
        using var cancellation = new CancellationTokenSource();
        var options = new RdfLoadOptions { Progress = new ProgressLog(report => (report.Done > 0 ? cancellation : null)?.Cancel()) };
        var stream = AsyncOnlyStream.Endless(start, n => piece.Replace("{0}", $"{n}", StringComparison.Ordinal));
        await using var graph = NewGraph();

        await Should.ThrowAsync<OperationCanceledException>(() => graph.LoadAsync(stream, options, cancellation.Token));

        await graph.LoadTextAsync(Prefix + ":a :p 1 .");
        Asserted(graph).Count.ShouldBe(1);
    }

    [Fact]
    public async Task A_load_that_waits_for_a_silent_stream_can_be_cancelled()
    {
        using var cancellation = new CancellationTokenSource();
        var silent = new AsyncOnlyStream(_ =>
        {
            cancellation.CancelAfter(1);
            return new TaskCompletionSource<int>().Task;
        });
        await using var graph = NewGraph();

        await Should.ThrowAsync<OperationCanceledException>(() => graph.LoadAsync(silent, cancellationToken: cancellation.Token));
    }

    [Fact]
    public async Task Options_that_would_make_illegal_terms_are_refused()
    {
        await using var graph = NewGraph();

        await Should.ThrowAsync<ArgumentException>(() => graph.LoadTextAsync("", new RdfLoadOptions { BaseIri = "relative/" }));
        await Should.ThrowAsync<ArgumentException>(() => graph.LoadTextAsync("", new RdfLoadOptions { BaseIri = "http://e/a b" }));
        await Should.ThrowAsync<ArgumentException>(() => graph.LoadTextAsync("", new RdfLoadOptions { Graph = new Literal("g") }));
    }

    [SharedFact]
    public void Every_RDF_file_of_the_real_data_sets_is_read()
    {
        string[] sets = ["brick", "films", "links", "lubm", "vocabularies"];
        var counts = sets.SelectMany(set => Directory.GetFiles(Shared.PathOf($"data/{set}")))
            .Where(file => RdfFormats.FromExtension(file) is not null)
            .ToDictionary(file => Path.GetFileName(file), file => RdfDocument.ParseFile(file).Distinct().Count());

        counts.Count.ShouldBe(23);
        counts.Values.ShouldAllBe(count => count > 0);
        (counts["dbpedia-films.ttl"] + counts["linkedmdb-films.nt"]).ShouldBe(24_873);
    }
}
