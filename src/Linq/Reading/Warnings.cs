using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Idem.Engine.Equality;
using Idem.Linq.Mapping;
using Microsoft.Extensions.Logging;

namespace Idem.Linq.Reading;

/// <summary>Tells the log where data does not fit the model: once for each graph, property and kind of misfit.</summary>
internal static partial class Warnings
{
    private static readonly ConditionalWeakTable<KnowledgeGraphOptions, ConcurrentDictionary<(string, Iri, bool), bool>> Given = [];

    public static void HasSeveralValues(Closure closure, PropertyMap property, int first, int second)
    {
        if (FirstTime(closure.Options, property, several: true) is { } logger)
            LogSeveralValues(logger, property, closure.Terms[first], closure.Terms[second]);
    }

    public static void DoesNotConvert(Closure closure, PropertyMap property, int term)
    {
        if (FirstTime(closure.Options, property, several: false) is { } logger)
            LogDoesNotConvert(logger, property, closure.Terms[term], (property.Converter?.Type ?? property.ItemType).Name);
    }

    // Subtypes have maps of their own for what they inherit, so a property is known by its name and predicate.
    private static ILogger? FirstTime(KnowledgeGraphOptions options, PropertyMap property, bool several) =>
        options.LoggerFactory is { } factory && Given.GetOrCreateValue(options).TryAdd((property.Name, property.Predicate, several), true)
            ? factory.CreateLogger("Idem.Linq")
            : null;

    [LoggerMessage(1, LogLevel.Warning,
        "{Property} holds one value, but an entity has several, such as {First} and {Second}. "
        + "It takes the first by PreferredLanguages and then by SPARQL order. Map it as a collection to see them all.")]
    private static partial void LogSeveralValues(ILogger logger, PropertyMap property, Term first, Term second);

    [LoggerMessage(2, LogLevel.Warning, "{Property} has the value {Value}, which does not convert to {Type}. Such values count as absent.")]
    private static partial void LogDoesNotConvert(ILogger logger, PropertyMap property, Term value, string type);
}
