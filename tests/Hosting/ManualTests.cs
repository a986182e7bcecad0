using System.Net;
using System.Text;
using Idem.Hosting.Tests.Fixtures;
using Idem.Linq;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.TestHost;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Person = Idem.Hosting.Tests.RegistrationTests.Person;

namespace Idem.Hosting.Tests;

/// <summary>Runs the examples of docs/hosting.md and docs/storage.md.</summary>
public sealed class ManualTests : IDisposable
{
    private readonly Folder _folder = new();

    public void Dispose()
    {
        _folder.Dispose();
        File.Delete("graph.db");
    }

    [Theory]
    [InlineData("hosting.md")]
    [InlineData("storage.md")]
    public void Every_example_is_one_of_these_tests(string page)
    {
        string tests = Unindented(File.ReadAllText(Path.Combine(Shared.Checkout, "tests", "Hosting", "ManualTests.cs")));

        Examples(page, "csharp").Count.ShouldBe(2);
        Examples(page, "csharp").ForEach(example => tests.ShouldContain(Unindented(example), Case.Sensitive));

        static string Unindented(string code) => string.Join('\n', code.Split('\n').Select(line => line.Trim()));
    }

    [Fact]
    public async Task An_app_serves_objects_queries_and_its_health()
    {
        _folder.Write("data/people.ttl", ":a a :Person ; :name 'Ann' ; owl:sameAs :b .");
        var builder = NewBuilder();
        builder.Configuration.AddJsonStream(new MemoryStream(Encoding.UTF8.GetBytes(Examples("hosting.md", "json").Single())));

        builder.Services
            .AddKnowledgeGraph(options => options.UseSqlite("graph.db"))
            .LoadOnStart("data/");

        var app = builder.Build();
        app.MapGet("/people", (IKnowledgeGraph graph) => graph.Query<Person>().Take(20).ToListAsync());
        app.MapSparql("/sparql");
        app.MapHealthChecks("/health");

        await using (app)
        {
            await app.StartAsync();
            using var client = app.GetTestClient();
            (await client.GetStringAsync("/people")).ShouldBe("""[{"id":"http://example.org/a","name":"Ann"}]""");
            (await client.GetStringAsync("/sparql")).ShouldContain("RDFS", Case.Sensitive);
            (await client.GetStringAsync("/health")).ShouldBe("Healthy");
        }
    }

    [Fact]
    public async Task An_endpoint_takes_the_updates_of_editors()
    {
        var builder = NewBuilder();
        builder.Services.AddKnowledgeGraph().Services.AddAuthorizationBuilder()
            .AddPolicy("editors", policy => policy.RequireAssertion(_ => true));
        await using var app = builder.Build();

        app.MapSparql("/sparql", endpoint =>
        {
            endpoint.AllowUpdates = true;
            endpoint.WritePolicy = "editors";
        });

        await app.StartAsync();
        (await app.GetTestClient().PostAsync("/sparql", Server.Body("CLEAR ALL", "application/sparql-update")))
            .StatusCode.ShouldBe(HttpStatusCode.OK);
    }

    [Fact]
    public async Task A_stored_graph_is_opened_and_a_version_is_waited_for()
    {
        string path = _folder.PathOf("graph.db");

        var options = new KnowledgeGraphOptions().UseSqlite(path);
        await using var graph = await KnowledgeGraph.OpenAsync(options);
        await graph.LoadTextAsync("<urn:a> <http://www.w3.org/2002/07/owl#sameAs> <urn:b> .");

        // The tests of PostgreSQL do this with two instances.
        var (first, second, cancellationToken) = (graph, graph, CancellationToken.None);

        WriteResult written = await first.UpdateAsync("INSERT DATA { <urn:a> <urn:name> 'Ann' }");
        GraphSnapshot seen = await second.WaitForVersionAsync(written.Version, cancellationToken);

        seen.Sparql("ASK { <urn:b> <urn:name> 'Ann' }").Boolean.ShouldBeTrue();
    }

    private static List<string> Examples(string page, string language) => [.. new Manual(page).Blocks(language)];

    private WebApplicationBuilder NewBuilder()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = _folder.Root });
        builder.WebHost.UseTestServer();
        builder.Services.AddRouting();
        return builder;
    }
}
