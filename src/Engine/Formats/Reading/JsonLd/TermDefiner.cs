using System.Text.Json;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading.JsonLd;

/// <summary>
/// Create Term Definition, section 4.2, for the entries of one context. A term is defined after those that it is written with.
/// </summary>
internal sealed class TermDefiner(
    JsonInput input, Context context, Dictionary<string, JsonElement> entries, string? location, bool protects, bool mayOverride)
{
    // False while the term is being defined.
    private readonly Dictionary<string, bool> _defined = [];
    private Context _active = context;
    private int _depth;

    public Context DefineAll()
    {
        foreach (string term in entries.Keys)
            Define(term);
        return _active;
    }

    private static bool IsResource(string? text) => text is not null && (Context.IsBlank(text) || IriResolver.IsAbsolute(text));

    private void Define(string? term)
    {
        if (term is null || !entries.TryGetValue(term, out var value) || _defined.GetValueOrDefault(term))
            return;
        if (!_defined.TryAdd(term, false))
            throw input.Error(value, $"The term '{Characters.Excerpt(term)}' is defined in terms of itself.");

        _depth = Nesting.Fault(_depth) is { } fault ? throw input.Error(value, fault) : _depth + 1;
        var previous = _active[term];
        _active = _active with { Terms = _active.Terms.Remove(term) };
        var definition = Create(term, value);
        if (previous is { IsProtected: true } && !mayOverride)
        {
            definition = definition is not null && definition with { IsProtected = true } == previous
                ? previous
                : throw input.Error(value, $"The term '{Characters.Excerpt(term)}' is protected, and cannot be redefined.");
        }

        if (definition is not null)
            _active = _active with { Terms = _active.Terms.Add(term, definition) };
        _defined[term] = true;
        _depth--;
    }

    /// <summary>Null for what the specification says to ignore: anything that looks like a keyword of the future.</summary>
    private Definition? Create(string term, JsonElement value)
    {
        bool setsTypeContainer = term == "@type" && value.ValueKind == JsonValueKind.Object && value.GetPropertyCount() > 0
            && value.EnumerateObject().All(
                entry => entry.Name == "@protected" || (entry.Name == "@container" && entry.Value.GetRawText() == "\"@set\""));
        if (term.Length == 0 || (Context.IsKeyword(term) && !setsTypeContainer))
            throw input.Error(value, $"'{term}' cannot be defined as a term.");
        if (value.ValueKind is not (JsonValueKind.Null or JsonValueKind.String or JsonValueKind.Object))
            throw input.Error(value, "A term must be defined by an object, an IRI or null.");

        var reverse = value.Member("@reverse");
        var target = value.ValueKind == JsonValueKind.Object ? reverse ?? value.Member("@id") : value;
        string? written = target is { } given ? input.StringOrNull(given, reverse is null ? "@id" : "@reverse") : term;
        if (!setsTypeContainer
            && (Context.IsReserved(term) || (written is not null && Context.IsReserved(written) && !Context.IsKeyword(written))))
            return null;

        string? iri = written is null ? null
            : written == term && reverse is null ? ImpliedIri(term, value)
            : GivenIri(term, written, value);
        var definition = new Definition(iri)
        {
            IsReverse = reverse is not null,
            IsProtected = protects,
            IsPrefix = value.ValueKind == JsonValueKind.String && IsSimple(term) && IsResource(iri)
                && (Context.IsBlank(iri!) || ":/?#[]@".Contains(iri![^1], StringComparison.Ordinal)),
        };
        return value.ValueKind == JsonValueKind.Object
            ? Check(value.EnumerateObject().Aggregate(definition, Refine), term, value)
            : definition;
    }

    private static bool IsSimple(string term) => !term.AsSpan().ContainsAny(':', '/');

    private string? Expand(string text)
    {
        Define(text);
        Define(Context.PrefixOf(text));
        return _active.ExpandKey(text);
    }

    private string GivenIri(string term, string written, JsonElement value)
    {
        string? iri = Expand(written);
        if (iri == "@context" || !(IsResource(iri) || Context.IsKeyword(iri)))
            throw input.Error(value, $"The term '{Characters.Excerpt(term)}' must stand for an absolute IRI or a keyword.");

        _defined[term] = true;
        bool looksLikeIri = term.Contains('/', StringComparison.Ordinal) || (term.Length > 2 && term.AsSpan(1..^1).Contains(':'));
        return !looksLikeIri || value.Member("@reverse") is not null || Expand(term) == iri
            ? iri!
            : throw input.Error(value, $"The term '{Characters.Excerpt(term)}' is itself an IRI, and cannot stand for another.");
    }

    private string ImpliedIri(string term, JsonElement value)
    {
        string? prefix = Context.PrefixOf(term);
        Define(prefix);
        string? iri = _active[prefix]?.Iri is { } space ? space + term[(prefix!.Length + 1)..] : _active.ExpandKey(term);
        return term == "@type" || IsResource(iri)
            ? iri!
            : throw input.Error(value, $"The term '{Characters.Excerpt(term)}' needs an @id, or a @vocab.");
    }

    private Definition Refine(Definition definition, JsonProperty entry) => entry.Name switch
    {
        "@id" or "@reverse" => definition,
        "@protected" => definition with { IsProtected = input.Boolean(entry.Value, entry.Name) },
        "@prefix" => definition with { IsPrefix = input.Boolean(entry.Value, entry.Name) },
        "@type" => definition with { Type = TypeOf(entry.Value) },
        "@container" => definition with { Containers = ContainersOf(entry.Value) },
        "@index" => definition with { IndexProperty = input.String(entry.Value, entry.Name) },
        "@language" => definition with { Language = input.StringOrNull(entry.Value, entry.Name) ?? "" },
        "@context" => definition with { Scoped = new LocalContext(entry.Value, location) },
        "@direction" when input.StringOrNull(entry.Value, entry.Name) is null or "ltr" or "rtl" => definition,
        "@nest" when input.String(entry.Value, entry.Name) is var nest && (nest == "@nest" || !Context.IsKeyword(nest)) => definition,
        _ => throw input.Error(entry.Value, $"A term's definition cannot have this '{Characters.Excerpt(entry.Name)}'."),
    };

    private string TypeOf(JsonElement value) =>
        Expand(input.String(value, "@type")) is { } type
            && (type is "@id" or "@vocab" or "@json" or "@none" || IriResolver.IsAbsolute(type))
            ? type
            : throw input.Error(value, "The @type of a term must be an absolute IRI, @id, @vocab, @json or @none.");

    private Containers ContainersOf(JsonElement value)
    {
        var containers = Containers.None;
        foreach (var item in value.Each())
        {
            containers |= input.StringOrNull(item, "@container") switch
            {
                null => Containers.None,
                "@set" => Containers.Set,
                "@list" => Containers.List,
                "@language" => Containers.Language,
                "@index" => Containers.Index,
                "@id" => Containers.Id,
                "@type" => Containers.Type,
                "@graph" => Containers.Graph,
                _ => throw input.Error(item, "This is not a kind of @container."),
            };
        }

        return containers == Containers.List || (containers & ~Containers.Set) is Containers.None or Containers.Language or Containers.Index
            or Containers.Id or Containers.Type or Containers.Graph or (Containers.Graph | Containers.Id)
            or (Containers.Graph | Containers.Index)
            ? containers
            : throw input.Error(value, "These kinds of @container cannot be combined.");
    }

    private Definition Check(Definition definition, string term, JsonElement value)
    {
        bool mapsTypes = definition.Containers.HasFlag(Containers.Type);
        string? fault = definition switch
        {
            { IsReverse: true } when (value.Member("@id") ?? value.Member("@nest")) is not null || !IsResource(definition.Iri) =>
                "A term with @reverse needs an IRI there, and cannot have @id or @nest.",
            { IsReverse: true } when (definition.Containers & ~(Containers.Set | Containers.Index)) != 0 =>
                "The @container of a reverse property must be @set or @index.",
            { Type: not (null or "@id" or "@vocab") } when mapsTypes => "The @type of a type map must be @id or @vocab.",
            { IndexProperty: { } index } when !definition.Containers.HasFlag(Containers.Index) || Context.IsReserved(index) =>
                "@index must name a property, and needs an @index container.",
            _ when value.Member("@prefix") is not null && (!IsSimple(term) || (definition.IsPrefix && Context.IsKeyword(definition.Iri))) =>
                "This term cannot have @prefix.",
            _ => null,
        };
        return fault is not null ? throw input.Error(value, fault)
            : mapsTypes ? definition with { Type = definition.Type ?? "@id" }
            : definition;
    }
}
