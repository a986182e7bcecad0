using Idem.Hosting.Tests.Fixtures;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace Idem.Hosting.Tests;

public sealed class RegistrationTests : IDisposable
{
    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_graph_is_a_singleton_and_the_unit_of_work_is_scoped_even_without_a_host()
    {
        var services = new ServiceCollection();
        services.AddKnowledgeGraph().LoadOnStart(_folder.Write("people.ttl", ":a a :Person ; :name 'Ann' ."));
        using var provider = services.BuildServiceProvider(new ServiceProviderOptions { ValidateScopes = true, ValidateOnBuild = true });
        using var first = provider.CreateScope();
        using var second = provider.CreateScope();
        var graph = provider.GetRequiredService<IKnowledgeGraph>();
        var work = first.ServiceProvider.GetRequiredService<GraphUnitOfWork>();

        first.ServiceProvider.GetRequiredService<IKnowledgeGraph>().ShouldBeSameAs(graph);
        first.ServiceProvider.GetRequiredService<GraphUnitOfWork>().ShouldBeSameAs(work);
        second.ServiceProvider.GetRequiredService<GraphUnitOfWork>().ShouldNotBeSameAs(work);

        work.Query<Person>().Single().Name = "Anna";
        await work.SaveChangesAsync();
        graph.Query<Person>().Single().Name.ShouldBe("Anna");
    }

    [Fact]
    public async Task Keyed_graphs_have_their_own_data_options_health_checks_and_endpoints()
    {
        await using var server = new Server(
            builder =>
            {
                builder.Configuration.AddInMemoryCollection([new("KnowledgeGraphs:crm:Equality", "Off")]);
                builder.Services.AddKnowledgeGraph().LoadOnStart(_folder.Write("main.ttl", ":a a :Person ; :name 'Main' ."));
                builder.Services.AddKeyedKnowledgeGraph("crm")
                    .LoadOnStart(_folder.Write("crm.ttl", ":a a :Person ; :name 'Crm' ; owl:sameAs :b ."));
            },
            endpoint => endpoint.GraphKey = "crm");
        await server.App.StartAsync();
        using var scope = server.App.Services.CreateScope();

        server.Graph.Query<Person>().Single().Name.ShouldBe("Main");
        scope.ServiceProvider.GetRequiredKeyedService<GraphUnitOfWork>("crm").Query<Person>().Single().Name.ShouldBe("Crm");
        (await server.QueryAsync("SELECT ?n { ?s :name ?n }", "Accept: text/csv")).Text.ShouldBe("n\r\nCrm\r\n");
        var health = await server.App.Services.GetRequiredService<HealthCheckService>()
            .CheckHealthAsync(check => check.Tags.Contains("ready"));
        health.Entries.Keys.ShouldBe(["knowledge-graph", "knowledge-graph:crm"], ignoreOrder: true);
    }

    [Fact]
    public async Task Options_come_from_configuration_and_code_has_the_last_word()
    {
        using var host = Build(
            options => options.Threads = 3,
            "Reasoning=rdfs", "Threads=7", "PreferredNamespaces:0=http://example.org/",
            "Limits:RegexTimeout=00:00:05", "AllowedLoadLocations:0=/srv");
        await host.StartAsync();

        var options = host.Services.GetRequiredService<IKnowledgeGraph>().Snapshot().Closure.Options;
        (options.Reasoning, options.Threads, options.Limits.RegexTimeout).ShouldBe((Reasoning.Rdfs, 3, TimeSpan.FromSeconds(5)));
        options.PreferredNamespaces.ShouldBe(["http://example.org/"]);
        options.AllowedLoadLocations.ShouldBe(["/srv"]);
    }

    [Theory]
    [InlineData("Threads=0", "Threads must be between 1 and 1024")]
    [InlineData("Limits:MaxTriples=-1", "Limits.MaxTriples must be greater than zero")]
    [InlineData("Reasoning=OwlFull", "KnowledgeGraph:Reasoning")]
    [InlineData("Resoning=Rdfs", "'Resoning'")]
    [InlineData("Limits:MaxTripels=5", "'MaxTripels'")]
    public async Task A_bad_setting_fails_the_start_and_is_named(string setting, string expected)
    {
        using var host = Build(configure: null, setting);

        (await Should.ThrowAsync<OptionsValidationException>(() => host.StartAsync())).Message.ShouldContain(expected);
    }

    [Fact]
    public void Mapping_an_endpoint_that_cannot_work_says_what_to_do()
    {
        Should.Throw<InvalidOperationException>(() => new Server(_ => { })).Message.ShouldContain("AddKnowledgeGraph");
        Should.Throw<InvalidOperationException>(() => Map(endpoint => endpoint.GraphKey = "crm"))
            .Message.ShouldContain("AddKeyedKnowledgeGraph");
        Should.Throw<InvalidOperationException>(() => Map(endpoint => endpoint.WritePolicy = "editors")).Message.ShouldContain("editors");
        Should.Throw<ArgumentException>(() => Map(endpoint => endpoint.Timeout = TimeSpan.Zero)).Message.ShouldContain("Timeout");
        Should.Throw<ArgumentException>(() => Map(endpoint => endpoint.MaxRequestBytes = 0)).Message.ShouldContain("MaxRequestBytes");
        Should.Throw<ArgumentException>(() => Map(endpoint => endpoint.AllowedOrigins.Add("*"))).Message.ShouldContain("'*'");

        static Server Map(Action<SparqlEndpointOptions> endpoint) => new(builder => builder.Services.AddKnowledgeGraph(), endpoint);
    }

    private static IHost Build(Action<KnowledgeGraphOptions>? configure, params string[] settings)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Configuration.AddCommandLine([.. settings.Select(setting => $"KnowledgeGraph:{setting}")]);
        builder.Services.AddKnowledgeGraph(configure);
        return builder.Build();
    }

    [RdfClass("http://example.org/Person")]
    public sealed class Person
    {
        [RdfId]
        public string Id { get; set; } = "";

        [RdfProperty("http://example.org/name")]
        public string? Name { get; set; }
    }
}
