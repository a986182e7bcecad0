using System.Net;
using System.Net.Sockets;

namespace Idem.Cli.Tests;

public class ServeTests : ToolTest
{
    private const string Unlink =
        "DELETE DATA { <http://example.org/ann> <http://www.w3.org/2002/07/owl#sameAs> <http://example.org/anna> }";

    [UnixFact]
    public async Task It_answers_queries_to_local_names_and_refuses_updates()
    {
        using var tool = Serve(People, "--stats", PathOf("stats.json"));
        using var client = await ConnectAsync(tool);
        (await client.GetAsync("/health")).StatusCode.ShouldBe(HttpStatusCode.OK);
        (await CountNamesAsync(client)).ShouldBe(3);
        (await UnlinkAsync(client)).IsSuccessStatusCode.ShouldBeFalse();
        (await CountNamesAsync(client)).ShouldBe(3);
        File.ReadAllText(PathOf("stats.json")).ShouldContain("\"largestClique\": 3");

        client.DefaultRequestHeaders.Host = "elsewhere.example";
        (await client.GetAsync("/health")).StatusCode.ShouldBe(HttpStatusCode.BadRequest);

        tool.Interrupt();
        (await tool.EndAsync()).ShouldBe(new Outcome(0, "", ""));
    }

    [UnixFact]
    public async Task An_update_to_a_store_survives_a_restart_with_the_same_inputs()
    {
        string[] arguments = [People, "--allow-updates", "--store", PathOf("graph.db")];
        using (var first = Serve(arguments))
        {
            using var writer = await ConnectAsync(first);
            (await UnlinkAsync(writer)).EnsureSuccessStatusCode();
            first.Interrupt();
            (await first.EndAsync()).Code.ShouldBe(0);
        }

        using var second = Serve(arguments);
        using var reader = await ConnectAsync(second);
        (await CountNamesAsync(reader)).ShouldBe(1);
    }

    [Fact]
    public async Task Bad_data_stops_the_start() =>
        (await Idem("serve", Write("bad.ttl", "<urn:a> <urn:b> ."), "--urls", "http://127.0.0.1:0")).ShouldFail(1, "bad.ttl:1:17: ");

    [Fact]
    public async Task A_file_that_is_no_store_is_refused_and_kept()
    {
        string before = File.ReadAllText(People);
        (await Idem("serve", "--store", People, "--urls", "http://127.0.0.1:0")).ShouldFail(1, "people.ttl");
        File.ReadAllText(People).ShouldBe(before);
    }

    [Fact]
    public async Task A_port_that_is_taken_is_named()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        (await Idem("serve", "--urls", $"http://{taken.LocalEndpoint}")).ShouldFail(1, $"{taken.LocalEndpoint}");
    }

    private static RunningTool Serve(params string[] arguments) => Start(["serve", .. arguments, "--urls", "http://127.0.0.1:0"]);

    private static async Task<HttpClient> ConnectAsync(RunningTool tool)
    {
        string? announcement = await tool.ReadMessageAsync();
        announcement.ShouldStartWith("Serving http://127.0.0.1:");
        return new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(announcement.Split(' ', ',')[1]),
            DefaultRequestHeaders = { { "Accept", "text/csv" } },
        };
    }

    private static async Task<int> CountNamesAsync(HttpClient client) =>
        (await client.GetStringAsync($"?query={Uri.EscapeDataString(Names)}")).Count(character => character == '\n') - 1;

    private static Task<HttpResponseMessage> UnlinkAsync(HttpClient client) =>
        client.PostAsync("", new FormUrlEncodedContent([new("update", Unlink)]));
}
