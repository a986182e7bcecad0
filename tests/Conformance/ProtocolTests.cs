using System.Net;
using System.Text;
using System.Text.Json;
using Idem.Conformance.Manifests;
using Idem.Engine.Formats;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace Idem.Conformance;

/// <summary>The W3C tests that talk HTTP, each against a new server on loopback. They replace those of http-rdf-update.</summary>
public class ProtocolTests
{
    private const string Sd = "http://www.w3.org/ns/sparql-service-description#";

    private static readonly Suite Suite = new(
        "sparql/sparql11/protocol/manifest.ttl",
        "sparql/sparql11/graph-store-protocol/manifest.ttl",
        "sparql/sparql11/service-description/manifest.ttl");

    public static TheoryData<string> Names => Suite.Names;

    [SharedFact]
    public void The_suites_are_whole() => Suite.Count.ShouldBe(34 + 13 + 3);

    [SharedTheory]
    [MemberData(nameof(Names))]
    public Task Passes(string name) => Suite.RunAsync(name, async test =>
    {
        await using var app = await StartAsync(test.Entry);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) };
        if (test.Entry.Type == "ServiceDescriptionTest")
            await CheckDescriptionAsync(client);
        else
            await ConverseAsync(client, test.Entry["mf:action"]!);
        await app.StopAsync();
    });

    private static async Task<WebApplication> StartAsync(ManifestNode test)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var graph = builder.Services.AddRouting().AddKnowledgeGraph(options =>
            (options.Reasoning, options.Equality, options.UnionDefaultGraph) = (Reasoning.None, Equality.Off, false));
        foreach (var data in test.All("ut:graphData"))
            graph.LoadOnStart(data["ut:graph"]!.Path, new RdfLoadOptions { Graph = new Iri(data["rdfs:label"]!.Value) });

        var app = builder.Build();
        app.MapSparql("/sparql", endpoint => endpoint.AllowUpdates = true);
        await app.StartAsync();
        return app;
    }

    private static async Task ConverseAsync(HttpClient client, ManifestNode connection)
    {
        client.DefaultRequestHeaders.Host = connection["ht:connectionAuthority"]!.Value;
        Dictionary<string, string> variables = [];
        var steps = connection["ht:requests"]!.Items.ToList();
        steps.ShouldNotBeEmpty();
        foreach (var step in steps)
        {
            using var request = Request(step, client.BaseAddress!, variables);
            using var response = await client.SendAsync(request);
            await CheckAsync(response, step["ht:resp"]!);
            if (step["ht:resp"]!["mf:expectedLocation"] is { } variable)
                variables[variable.Value] = response.Headers.Location.ShouldNotBeNull().OriginalString;
        }
    }

    private static HttpRequestMessage Request(ManifestNode step, Uri server, Dictionary<string, string> variables)
    {
        string path = step["ht:absolutePath"]!.Value;
        path = path.StartsWith("/gsp/", StringComparison.Ordinal) ? $"/sparql/graphs{path[4..]}"
            : path.StartsWith("/gsp", StringComparison.Ordinal) ? $"/sparql{path[4..]}"
            : path;
        path = variables.Aggregate(path, (text, variable) => text.Replace(variable.Key, variable.Value, StringComparison.Ordinal));

        // Two tests are about percent-encoding, which Uri would otherwise tidy up.
        var address = new Uri(server + path[1..], new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true });
        var request = new HttpRequestMessage(new HttpMethod(step["ht:methodName"]!.Value), address);
        if (step["ht:body"] is { } body)
            request.Content = new ByteArrayContent(BytesOf(body));
        foreach (var (name, value) in Headers(step))
        {
            if (!request.Headers.TryAddWithoutValidation(name, value))
                (request.Content ??= new ByteArrayContent([])).Headers.Add(name, value);
        }

        return request;
    }

    private static async Task CheckAsync(HttpResponseMessage response, ManifestNode expected)
    {
        string text = await response.Content.ReadAsStringAsync();
        string? mediaType = response.Content.Headers.ContentType?.MediaType;
        string[] statuses = [$"{response.StatusCode}", $"StatusCode{(int)response.StatusCode / 100}xx"];
        expected.All("mf:expectedStatus").Select(status => status.Value.Split('#')[^1])
            .Intersect(statuses).ShouldNotBeEmpty($"{statuses[0]}: {text}");
        foreach (var (name, value) in Headers(expected))
            response.Content.Headers.GetValues(name).ShouldBe([value]);
        if (expected["ht:body"] is { } body)
            ReadGraph(text, mediaType).ShouldBeIsomorphicTo(RdfDocument.Parse(body["cnt:chars"]!.Value, RdfFormat.Turtle));

        switch (expected["mf:expectedFormat"]?.Value)
        {
            case "RDF":
                ReadGraph(text, mediaType);
                break;
            case { } format:
                mediaType.ShouldBe("application/sparql-results+json");
                var answer = JsonElement.Parse(text).GetProperty(format == "boolean" ? "boolean" : "results");
                if (expected["mf:expectedBoolean"] is { } truth)
                    answer.GetRawText().ShouldBe(truth.Value);
                break;
        }
    }

    // The manifest gives these three tests a name only: the answer is RDF, names the endpoint, and keeps to the vocabulary.
    private static async Task CheckDescriptionAsync(HttpClient client)
    {
        string[] propertiesOfAService =
        [
            "endpoint", "feature", "defaultEntailmentRegime", "defaultSupportedEntailmentProfile", "extensionFunction",
            "extensionAggregate", "languageExtension", "supportedLanguage", "propertyFeature", "defaultDataset", "availableGraphs",
            "resultFormat", "inputFormat",
        ];
        using var response = await client.GetAsync("/sparql");
        response.StatusCode.ShouldBe(HttpStatusCode.OK);
        var graph = ReadGraph(await response.Content.ReadAsStringAsync(), response.Content.Headers.ContentType?.MediaType);

        var service = graph.Single(quad => quad.Object == new Iri(Sd + "Service"));
        graph.ShouldContain(new Quad(service.Subject, new Iri(Sd + "endpoint"), new Iri($"{client.BaseAddress}sparql")));
        graph.Except([service])
            .ShouldAllBe(quad => quad.Object is Iri && propertiesOfAService.Any(name => quad.Predicate.Value == Sd + name));
    }

    private static byte[] BytesOf(ManifestNode body) =>
        Encoding.GetEncoding(body["cnt:characterEncoding"]!.Value).GetBytes(body["cnt:chars"]!.Value);

    private static List<Quad> ReadGraph(string text, string? mediaType) =>
        RdfDocument.Parse(text, RdfFormats.FromMediaType(mediaType).ShouldNotBeNull());

    private static IEnumerable<(string Name, string Value)> Headers(ManifestNode message) =>
        message["ht:headers"]?.Items.Select(header => (header["ht:fieldName"]!.Value, header["ht:fieldValue"]!.Value)) ?? [];
}
