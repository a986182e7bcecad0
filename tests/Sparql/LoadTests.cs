using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using static Idem.Sparql.Tests.Examples;

namespace Idem.Sparql.Tests;

public sealed class LoadTests : IDisposable
{
    private const string Data = "<http://example.org/a> <http://example.org/p> <#it> .";

    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("idem-load-");

    public void Dispose() => _root.Delete(recursive: true);

    [Fact]
    public async Task By_default_nothing_can_be_loaded()
    {
        using var server = new Server();
        var graph = await Allowing();

        await ShouldBeRefused(graph, Write("open/data.ttl", Data));
        await ShouldBeRefused(graph, $"{server.Address}open/data");
        server.Requests.ShouldBeEmpty();
    }

    [Fact]
    public async Task An_allowed_file_loads_into_the_default_graph_or_a_named_one()
    {
        string file = Write("open/deep/my data.ttl", Data);
        var graph = await Allowing(PathOf("open"));

        await graph.Change($"LOAD <{file}> INTO GRAPH :g ; INSERT {{ ?s :seen true }} WHERE {{ ?s :p [] }}");

        graph.Answer("SELECT ?g ?o { GRAPH ?g { :a :p ?o } :a :seen true }").ShouldBe([$":g <{file}#it>"]);
    }

    [Fact]
    public async Task No_spelling_or_link_leads_out_of_an_allowed_folder()
    {
        string open = Write("open/data.ttl", Data).Replace("/data.ttl", "", StringComparison.Ordinal);
        string beside = Write("open-not/data.ttl", Data);
        var graph = await Allowing(PathOf("open"));

        await ShouldBeRefused(graph, beside);
        await ShouldBeRefused(graph, $"{open}/../open-not/data.ttl");
        await ShouldBeRefused(graph, $"{open}/%2e%2e/open-not/data.ttl");
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateSymbolicLink(PathOf("open/link"), "../open-not");
            await ShouldBeRefused(graph, $"{open}/link/data.ttl");
        }
    }

    [Fact]
    public async Task Silent_passes_over_a_missing_or_broken_file_and_keeps_none_of_it()
    {
        string broken = Write("open/broken.ttl", $"{Data}\noops");
        var graph = await Allowing(PathOf("open"));

        (await Should.ThrowAsync<IdemException>(graph.Change($"LOAD <{broken}>"))).Message.ShouldContain("broken.ttl:2:");
        var result = await graph.Change($"LOAD SILENT <{broken}> ; LOAD SILENT <{broken}.none> ; INSERT DATA {{ :b :p 1 }}");

        result.Warnings.Count.ShouldBe(2);
        graph.Asserted().ShouldBe([":b :p 1"]);
    }

    [Fact]
    public async Task Rules_are_never_loaded()
    {
        string rules = Write("open/rules.dlog", $"{ShortNames.Declarations} :q[?x, ?y] :- :p[?x, ?y] .");
        var graph = await Allowing(PathOf("open"));

        await Should.ThrowAsync<IdemException>(graph.Change($"LOAD <{rules}>"));
    }

    [Fact]
    public async Task An_allowed_address_loads_and_is_followed_only_to_allowed_ones()
    {
        using var server = new Server();
        var graph = await Allowing($"{server.Address}open");

        await ShouldBeRefused(graph, $"{server.Address}open-not/data");
        await ShouldBeRefused(graph, $"{server.Address}open/../closed/data");
        await ShouldBeRefused(graph, $"{server.Address}open/..%2fclosed/data");
        await ShouldBeRefused(graph, $"{server.Address}open/escape");
        server.Requests.ShouldBe(["/open/escape"]);
        (await Should.ThrowAsync<IdemException>(graph.Change($"LOAD <{server.Address}open/none>"))).Message.ShouldContain("404");
        (await Should.ThrowAsync<IdemException>(graph.Change($"LOAD <{server.Address}open/loop>"))).Message.ShouldContain("10 times");

        await graph.Change($"LOAD <{server.Address}open/moved>");
        graph.Asserted().ShouldBe([$":a :p <{server.Address}open/data#it>"]);
    }

    private static Task<KnowledgeGraph> Allowing(params string[] locations) =>
        GraphOf("", new KnowledgeGraphOptions { Reasoning = Reasoning.None, AllowedLoadLocations = locations });

    private static async Task ShouldBeRefused(KnowledgeGraph graph, string iri)
    {
        (await Should.ThrowAsync<IdemException>(graph.Change($"LOAD <{iri}>"))).Message.ShouldContain("AllowedLoadLocations");
        graph.Asserted().ShouldBeEmpty();
    }

    private string PathOf(string relative) => Path.Combine(_root.FullName, relative);

    private string Write(string relative, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(relative))!);
        File.WriteAllText(PathOf(relative), text);
        return new Uri(PathOf(relative)).AbsoluteUri;
    }

    /// <summary>A web server on a loopback port of its own.</summary>
    private sealed class Server : IDisposable
    {
        private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

        public Server()
        {
            _listener.Start();
            _ = Task.Run(ServeAsync);
        }

        public string Address => $"http://{_listener.LocalEndpoint}/";

        public ConcurrentQueue<string> Requests { get; } = [];

        public void Dispose() => _listener.Dispose();

        private async Task ServeAsync()
        {
            while (true)
            {
                using var client = await _listener.AcceptTcpClientAsync();
                using var request = new StreamReader(client.GetStream());
                string path = (await request.ReadLineAsync())!.Split(' ')[1];
                while (!string.IsNullOrEmpty(await request.ReadLineAsync()))
                    continue;

                Requests.Enqueue(path);
                string status = path switch
                {
                    "/open/moved" => "302 Found\r\nLocation: data",
                    "/open/loop" => "302 Found\r\nLocation: loop",
                    "/open/escape" => "302 Found\r\nLocation: /closed/data",
                    "/open/none" => "404 Not Found",
                    _ => "200 OK",
                };
                await client.GetStream().WriteAsync(
                    Encoding.UTF8.GetBytes($"HTTP/1.1 {status}\r\nContent-Length: {Data.Length}\r\nConnection: close\r\n\r\n{Data}"));
            }
        }
    }
}
