using System.Diagnostics.Metrics;
using Idem;
using Idem.Hosting.Startup;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Registers graphs with dependency injection.</summary>
public static class KnowledgeGraphServices
{
    /// <summary>
    /// Registers <see cref="IKnowledgeGraph"/> as a singleton that opens when the host starts, a scoped <see cref="GraphUnitOfWork"/>,
    /// and the health check <c>knowledge-graph</c>, tagged <c>ready</c>.
    /// </summary>
    /// <param name="services">The services of the app.</param>
    /// <param name="configure">Sets options, after those of the configuration section <c>KnowledgeGraph</c>.</param>
    public static KnowledgeGraphBuilder AddKnowledgeGraph(
        this IServiceCollection services, Action<KnowledgeGraphOptions>? configure = null) =>
        Add(services, key: null, configure);

    /// <summary>Registers one of several graphs, as keyed services. Its health check is <c>knowledge-graph:KEY</c>.</summary>
    /// <param name="services">The services of the app.</param>
    /// <param name="key">The key of the services, and the name of the options.</param>
    /// <param name="configure">Sets options, after those of the configuration section <c>KnowledgeGraphs:KEY</c>.</param>
    public static KnowledgeGraphBuilder AddKeyedKnowledgeGraph(
        this IServiceCollection services, string key, Action<KnowledgeGraphOptions>? configure = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(key);
        return Add(services, key, configure);
    }

    private static KnowledgeGraphBuilder Add(IServiceCollection services, string? key, Action<KnowledgeGraphOptions>? configure)
    {
        ArgumentNullException.ThrowIfNull(services);
        var options = services.AddOptions<KnowledgeGraphOptions>(key);
        if (!services.Any(service => service.ServiceType == typeof(HostedGraph) && Equals(service.ServiceKey, key)))
        {
            AddOptions(options, key);
            AddServices(services, key);
        }

        if (configure is not null)
            options.Configure(configure);
        return new KnowledgeGraphBuilder(services, options.Name);
    }

    private static void AddOptions(OptionsBuilder<KnowledgeGraphOptions> builder, string? key)
    {
        builder.Services.AddLogging().AddMetrics();
        builder.Services.TryAddEnumerable(ServiceDescriptor.Singleton<IValidateOptions<KnowledgeGraphOptions>, OptionsValidator>());
        builder.ValidateOnStart().Configure<IServiceProvider>((options, provider) =>
        {
            options.Name = key ?? options.Name;
            string section = key is null ? "KnowledgeGraph" : $"KnowledgeGraphs:{key}";
            OptionsValidator.Bind(provider.GetService<IConfiguration>()?.GetSection(section), options);
            options.LoggerFactory = provider.GetRequiredService<ILoggerFactory>();
            options.MeterFactory = provider.GetRequiredService<IMeterFactory>();
        });
    }

    // A service with a null key is one that has no key.
    private static void AddServices(IServiceCollection services, string? key)
    {
        services.AddKeyedSingleton(key, (provider, _) => new HostedGraph(
            provider.GetRequiredService<IOptionsMonitor<KnowledgeGraphOptions>>().Get(key),
            new StartupLoader(
                provider.GetRequiredService<IOptionsMonitor<StartupInputs>>().Get(key),
                provider.GetService<IHostEnvironment>()?.ContentRootPath ?? Environment.CurrentDirectory,
                provider.GetRequiredService<ILogger<KnowledgeGraph>>())));
        services.AddKeyedSingleton<IKnowledgeGraph>(key, (provider, _) => Graph(provider));
        services.AddKeyedScoped(key, (provider, _) => new GraphUnitOfWork(provider.GetRequiredKeyedService<IKnowledgeGraph>(key)));
        services.AddSingleton<IHostedService>(provider =>
            new GraphStarter(Graph(provider), provider.GetService<IHostApplicationLifetime>()));
        services.AddHealthChecks().Add(new HealthCheckRegistration(
            key is null ? "knowledge-graph" : $"knowledge-graph:{key}", provider => new ReadinessCheck(Graph(provider)), null, ["ready"]));

        HostedGraph Graph(IServiceProvider provider) => provider.GetRequiredKeyedService<HostedGraph>(key);
    }
}
