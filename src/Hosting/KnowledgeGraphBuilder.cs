using Idem.Hosting.Startup;
using Microsoft.Extensions.DependencyInjection;

namespace Idem;

/// <summary>Goes on with the registration of one graph.</summary>
public sealed class KnowledgeGraphBuilder
{
    private readonly string _optionsName;

    internal KnowledgeGraphBuilder(IServiceCollection services, string optionsName)
    {
        Services = services;
        _optionsName = optionsName;
    }

    /// <summary>The services of the app.</summary>
    public IServiceCollection Services { get; }

    /// <summary>
    /// Loads a file or folder of RDF and rules before the graph is ready. All inputs are one transaction; an error fails the start.
    /// A store remembers each file and never loads it again, so nothing is duplicated and what was deleted stays deleted.
    /// </summary>
    /// <param name="path">The file or folder. A relative path is looked for under the content root, then in the current directory.</param>
    /// <param name="options">How it is read.</param>
    public KnowledgeGraphBuilder LoadOnStart(string path, RdfLoadOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        Services.Configure<StartupInputs>(_optionsName, inputs => inputs.Add((path, options)));
        return this;
    }
}
