using System.CommandLine;
using System.Diagnostics;
using Idem.Cli.Arguments;
using Idem.Cli.Output;
using Idem.Hosting.Startup;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Idem.Cli.Commands;

/// <summary>No field or constructor here names a type of ASP.NET Core, so the other commands never load it.</summary>
internal sealed class ServeCommand : GraphCommand
{
    private const string DefaultUrl = "http://localhost:5000";

    private readonly Option<string?> _urls =
        new("--urls") { HelpName = "URLS", Description = $"Where to listen, separated by ;. The default is {DefaultUrl}." };
    private readonly Option<bool> _allowUpdates =
        new("--allow-updates") { Description = "Let every client that can connect change the graph." };
    private readonly Number _timeout = new("--timeout", "SECONDS", "How long one request may run. The default is 30.");

    private readonly Option<string?> _store =
        new("--store")
        {
            HelpName = "FILE|postgresql://...",
            Description = "Keep the graph in SQLite or PostgreSQL. The default is memory only.",
        };

    private readonly Option<string[]> _origins =
        new("--allow-origin")
        {
            HelpName = "ORIGIN",
            Description = "A web site whose pages may send updates, such as https://example.org.",
        };

    public ServeCommand(Terminal terminal)
        : base("serve", "Serve the SPARQL 1.1 Protocol at /sparql, and readiness at /health.", terminal)
    {
        Input.Inputs.Arity = ArgumentArity.ZeroOrMore;
        AddOptions(_urls, _allowUpdates, _store, _timeout, _origins);
    }

    protected override async Task RunAsync(ParseResult given, CancellationToken cancellation)
    {
        using var logger = new MessageLogger(Terminal.Messages);
        await using var app = Build(given, logger);
        long start = Stopwatch.GetTimestamp();
        await app.StartAsync(cancellation);
        logger.IsOn = true;

        var graph = (HostedGraph)app.Services.GetRequiredService<IKnowledgeGraph>();
        var result = graph.StartupLoad ?? new WriteResult();
        var load = new Load(graph.Snapshot(), result, Stopwatch.GetElapsedTime(start), startedEmpty: false, cancellation);
        await ReportAsync(load, given, cancellation);
        foreach (string url in app.Urls)
            Terminal.Messages.WriteLine(
                $"Serving {url}/sparql, {(given.GetValue(_allowUpdates) ? "with updates" : "read-only")}. Press Ctrl+C to stop.");
        await app.WaitForShutdownAsync(cancellation);
    }

    private WebApplication Build(ParseResult given, MessageLogger logger)
    {
        string[] urls = (given.GetValue(_urls) ?? DefaultUrl).Split(';', StringSplitOptions.TrimEntries);
        string[] hosts = Array.ConvertAll(urls, HostOf);
        bool isLocal = hosts.All(host => host == "localhost"
            || (System.Net.IPAddress.TryParse(host, out var address) && System.Net.IPAddress.IsLoopback(address)));

        // The empty builder reads no settings from the current folder or the environment: the arguments say everything.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls(urls);
        builder.Logging.AddProvider(logger);
        builder.Services.AddRoutingCore();

        // A web page can point its own host name at 127.0.0.1, so a local server answers only to local names.
        builder.Services.AddHostFiltering(filter => filter.AllowedHosts = isLocal ? ["localhost", "127.0.0.1", "[::1]", .. hosts] : ["*"]);
        AddGraph(builder.Services, given);

        var app = builder.Build();
        app.UseHostFiltering();
        app.MapHealthChecks("/health");
        app.MapSparql("/sparql", endpoint =>
        {
            endpoint.AllowUpdates = given.GetValue(_allowUpdates);
            endpoint.Timeout = _timeout.ReadSeconds(given) ?? endpoint.Timeout;
            foreach (string origin in given.GetValue(_origins) ?? [])
                endpoint.AllowedOrigins.Add(origin);
            if (endpoint.Problems().FirstOrDefault() is { } problem)
                throw new UsageException(problem);
        });
        return app;
    }

    private void AddGraph(IServiceCollection services, ParseResult given)
    {
        string[] paths = Input.Paths(given);
        if (paths.Contains(InputArguments.StandardInput))
            throw new UsageException("serve loads files and folders, but not standard input.");

        Graph.Apply(given, new KnowledgeGraphOptions());
        var load = Input.Options(given);
        var graph = services.AddKnowledgeGraph(options => UseStore(Graph.Apply(given, options), given.GetValue(_store)));
        foreach (string path in paths)
            graph.LoadOnStart(path, load);
    }

    private static void UseStore(KnowledgeGraphOptions options, string? store)
    {
        if (store?.Split("://") is ["postgresql" or "postgres", _, ..])
            options.UsePostgres(store);
        else if (store is not null)
            options.UseSqlite(store);
    }

    private static string HostOf(string url)
    {
        try
        {
            var address = BindingAddress.Parse(url);
            if (address is { Scheme: "http", PathBase: "", Port: >= 0 and <= ushort.MaxValue })
                return address.Host;
        }
        catch (FormatException)
        {
        }

        throw new UsageException($"--urls takes addresses such as {DefaultUrl}, without HTTPS or a path, not '{url}'.");
    }
}
