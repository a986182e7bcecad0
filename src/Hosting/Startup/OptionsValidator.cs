using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;

namespace Idem.Hosting.Startup;

/// <summary>Stops a host from starting with settings that are misspelt or make no sense.</summary>
internal sealed class OptionsValidator : IValidateOptions<KnowledgeGraphOptions>
{
    public static void Bind(IConfigurationSection? section, KnowledgeGraphOptions options)
    {
        try
        {
            section?.Bind(options, binder => binder.ErrorOnUnknownConfiguration = true);
        }
        catch (InvalidOperationException failure)
        {
            string problem = $"The configuration section {section!.Path} is not valid. {failure.Message}";
            throw new OptionsValidationException(options.Name, typeof(KnowledgeGraphOptions), [problem]);
        }
    }

    public ValidateOptionsResult Validate(string? name, KnowledgeGraphOptions options) =>
        options.Problems().ToList() is { Count: > 0 } problems
            ? ValidateOptionsResult.Fail($"The options of the {options.Name} knowledge graph are not valid. {string.Join(' ', problems)}")
            : ValidateOptionsResult.Success;
}
