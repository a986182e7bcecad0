using System.Net.Http.Headers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace Idem.Hosting.Tests.Fixtures;

/// <summary>A real web server on a free port of loopback, with an endpoint at /sparql and a health check at /health.</summary>
internal sealed class Server : IAsyncDisposable
{
    public const string Prefixes = "PREFIX : <http://example.org/> PREFIX owl: <http://www.w3.org/2002/07/owl#> ";

    /// <summary>How long a test waits for what must happen, before it fails instead of hanging.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private HttpClient? _client;

    public Server(Action<WebApplicationBuilder> build, Action<SparqlEndpointOptions>? endpoint = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        build(builder);
        App = builder.Build();
        App.MapSparql("/sparql", endpoint);
        App.MapHealthChecks("/health");
    }

    public WebApplication App { get; }

    public IKnowledgeGraph Graph => App.Services.GetRequiredService<IKnowledgeGraph>();

    public HttpClient Client => _client ??= new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(Origin) };

    public string Origin => App.Urls.Single();

    /// <summary>Starts a server that allows updates, on a graph in which :a and :b are one thing, named Ann.</summary>
    public static async Task<Server> StartAsync(
        Action<SparqlEndpointOptions>? endpoint = null,
        Action<KnowledgeGraphOptions>? graph = null,
        Action<IServiceCollection>? services = null)
    {
        var server = new Server(
            builder =>
            {
                builder.Services.AddKnowledgeGraph(options => options.Reasoning = Reasoning.None).Services.AddKnowledgeGraph(graph);
                services?.Invoke(builder.Services);
            },
            options =>
            {
                options.AllowUpdates = true;
                endpoint?.Invoke(options);
            });
        await server.App.StartAsync();
        await server.Graph.LoadTextAsync(Prefixes + ":a owl:sameAs :b ; :name 'Ann' .");
        return server;
    }

    public static HttpContent Body(string text, string contentType) => Body(System.Text.Encoding.UTF8.GetBytes(text), contentType);

    public static HttpContent Body(byte[] bytes, string contentType) =>
        new ByteArrayContent(bytes) { Headers = { ContentType = MediaTypeHeaderValue.Parse(contentType) } };

    public static string QueryAddress(string query) => $"/sparql?query={Uri.EscapeDataString(Prefixes + query)}";

    public Task<Reply> QueryAsync(string query, params string[] headers) => SendAsync("GET", QueryAddress(query), null, headers);

    public Task<Reply> UpdateAsync(string update, params string[] headers) =>
        SendAsync("POST", "/sparql", Body(Prefixes + update, "application/sparql-update"), headers);

    /// <summary>Each header is given as a line, <c>Name: value</c>.</summary>
    public async Task<Reply> SendAsync(string method, string address, HttpContent? body = null, params string[] headers)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), address) { Content = body };
        foreach (string[] header in headers.Select(line => line.Split(": ", 2)))
            request.Headers.TryAddWithoutValidation(header[0], header[1]).ShouldBeTrue();
        using var response = await Client.SendAsync(request);
        return new Reply(
            (int)response.StatusCode,
            await response.Content.ReadAsStringAsync(),
            response.Headers.Concat(response.Content.Headers)
                .ToDictionary(header => header.Key, header => string.Join(", ", header.Value)));
    }

    public bool Holds(string pattern) => Graph.Sparql($"{Prefixes} ASK {{ {pattern} }}").Boolean;

    public async ValueTask DisposeAsync()
    {
        _client?.Dispose();
        await App.StopAsync();
        await App.DisposeAsync();
    }
}

internal sealed record Reply(int Status, string Text, Dictionary<string, string> Headers)
{
    public Reply ShouldHave(int status, string text = "")
    {
        Status.ShouldBe(status, Text);
        Text.ShouldContain(text, Case.Sensitive);
        return this;
    }
}
