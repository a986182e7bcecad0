using System.Runtime.CompilerServices;
using System.Text.Json;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading.JsonLd;

/// <summary>What brings a local context into force.</summary>
internal enum Scope
{
    /// <summary>It is the <c>@context</c> of an object.</summary>
    Embedded,

    /// <summary>It belongs to the property being read, and may redefine protected terms.</summary>
    Property,

    /// <summary>It belongs to a type of the node, and by default does not reach the nodes within.</summary>
    Type,
}

/// <summary>Context Processing: section 4.1 of the JSON-LD 1.1 Processing Algorithms.</summary>
internal sealed class ContextProcessor(JsonInput input, string? documentBase)
{
    private const int MostRemoteLevels = 32;

    // Documents apply the same context to every one of their nodes, and a context may have thousands of terms.
    private readonly ConditionalWeakTable<Context, Dictionary<(LocalContext, Scope), Context>> _results = [];

    public Context Initial { get; } = new(documentBase);

    public Context Apply(Context active, LocalContext? local, Scope scope)
    {
        if (local is null)
            return active;

        var results = _results.GetOrCreateValue(active);
        if (results.TryGetValue((local, scope), out var known))
            return known;

        bool propagates = local.Json.Member("@propagate") is { } flag ? input.Boolean(flag, "@propagate") : scope != Scope.Type;
        var result = Process(active, local.Json, local.Location, scope, remoteLevel: 0);
        return results[(local, scope)] = propagates ? result : result with { Previous = active.Previous ?? active };
    }

    private Context Process(Context active, JsonElement local, string? location, Scope scope, int remoteLevel)
    {
        foreach (var part in local.Each())
        {
            active = part.ValueKind switch
            {
                JsonValueKind.Null when scope == Scope.Property || !active.Terms.Values.Any(term => term.IsProtected) => Initial,
                JsonValueKind.Null => throw input.Error(part, "A context with protected terms cannot be cleared."),
                JsonValueKind.String when remoteLevel == MostRemoteLevels =>
                    throw input.Error(part, "Remote contexts include each other without end."),
                JsonValueKind.String when Locate(part, location) is var iri =>
                    Process(active, input.RemoteContext(iri, part), iri, scope, remoteLevel + 1),
                JsonValueKind.Object => Define(active, EntriesOf(part, location), location, scope, isRemote: remoteLevel > 0),
                _ => throw input.Error(part, "A context must be an object, an IRI or null."),
            };
        }

        return active;
    }

    private string Locate(JsonElement reference, string? location) =>
        input.String(reference, "@import") is var iri && location is not null ? IriResolver.Resolve(location, iri) : iri;

    /// <summary>The entries of a context, over those of the context that it imports.</summary>
    private Dictionary<string, JsonElement> EntriesOf(JsonElement context, string? location)
    {
        var entries = new Dictionary<string, JsonElement>();
        if (context.Member("@import") is { } reference)
        {
            var imported = input.RemoteContext(Locate(reference, location), reference);
            if (imported.ValueKind != JsonValueKind.Object || imported.Member("@import") is not null)
                throw input.Error(reference, "An imported context must be one object, and cannot import another.");
            foreach (var entry in imported.EnumerateObject())
                entries[entry.Name] = entry.Value;
        }

        foreach (var entry in context.EnumerateObject())
            entries[entry.Name] = entry.Value;
        entries.Remove("@import");
        return entries;
    }

    private Context Define(Context active, Dictionary<string, JsonElement> entries, string? location, Scope scope, bool isRemote)
    {
        if (entries.Remove("@version", out var version) && version.GetRawText() != "1.1")
            throw input.Error(version, "@version must be the number 1.1.");
        if (entries.Remove("@base", out var @base) && !isRemote)
            active = active with { Base = input.StringOrNull(@base, "@base") is { } iri ? Absolute(iri, active.Base) : null };
        if (entries.Remove("@vocab", out var vocabulary))
            active = active with { Vocabulary = input.StringOrNull(vocabulary, "@vocab") is { } iri ? active.ExpandType(iri) : null };
        if (entries.Remove("@language", out var language))
            active = active with { Language = input.StringOrNull(language, "@language") };
        if (entries.Remove("@direction", out var direction) && input.StringOrNull(direction, "@direction") is not (null or "ltr" or "rtl"))
            throw input.Error(direction, "@direction must be \"ltr\", \"rtl\" or null.");
        if (entries.Remove("@propagate", out var propagate))
            input.Boolean(propagate, "@propagate");

        bool protects = entries.Remove("@protected", out var flag) && input.Boolean(flag, "@protected");
        return new TermDefiner(input, active, entries, location, protects, mayOverride: scope == Scope.Property).DefineAll();
    }

    /// <summary>Null if a relative base has nothing to stand on. A relative IRI that needs it is then refused.</summary>
    private static string? Absolute(string iri, string? outer) =>
        outer is not null ? IriResolver.Resolve(outer, iri) : IriResolver.IsAbsolute(iri) ? iri : null;
}
