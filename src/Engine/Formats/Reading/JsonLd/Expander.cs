using System.Text.Json;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading.JsonLd;

/// <summary>Expansion, section 5.1 of the JSON-LD 1.1 Processing Algorithms: objects and their keywords.</summary>
internal sealed partial class Expander(JsonInput input, string? baseIri, CancellationToken cancellation)
{
    private readonly ContextProcessor _contexts = new(input, baseIri);

    /// <summary>The keys that stand for no IRI, each with its first value. The specification drops them without a word.</summary>
    public Dictionary<string, JsonElement> Ignored { get; } = [];

    public List<Item> ExpandDocument(JsonElement root) => Expand(_contexts.Initial, null, root) switch
    {
        [NodeItem { Id: null, IsOnlyGraph: true } wrapper] when root.ValueKind == JsonValueKind.Object => wrapper.Graph!,
        var items => items,
    };

    /// <param name="context">The active context.</param>
    /// <param name="key">The key whose value this is.</param>
    /// <param name="value">Any JSON.</param>
    /// <param name="inList">Whether an array within an array is a list.</param>
    /// <param name="inMap">Whether the value stands in an index, id or type map.</param>
    private List<Item> Expand(Context context, string? key, JsonElement value, bool inList = false, bool inMap = false)
    {
        cancellation.ThrowIfCancellationRequested();
        var items = new List<Item>();
        foreach (var element in value.Each())
        {
            if (element.ValueKind == JsonValueKind.Object)
                items.AddRange(ExpandObject(context, key, element, inMap));
            else if (element.ValueKind == JsonValueKind.Array && inList)
                items.Add(new ListItem(element, Expand(context, key, element, inList)));
            else if (element.ValueKind == JsonValueKind.Array)
                items.AddRange(Expand(context, key, element, inList, inMap));
            else if (element.ValueKind != JsonValueKind.Null)
                items.AddRange(ExpandScalar(_contexts.Apply(context, context[key]?.Scoped, Scope.Property), key, element));
        }

        return items;
    }

    // Value Expansion, section 5.3. The text is given where it was written as a key.
    private static Item[] ExpandScalar(Context context, string? key, JsonElement value, string? text = null)
    {
        var term = context[key];
        bool isString = text is not null || value.ValueKind == JsonValueKind.String;
        if (isString && term?.Type is "@id" or "@vocab")
        {
            text ??= value.GetString()!;
            return (term.Type == "@id" ? context.ExpandId(text) : context.ExpandType(text)) is { } id ? [new NodeItem(value, id)] : [];
        }

        return term?.Type is not (null or "@id" or "@vocab" or "@none")
            ? [new ValueItem(value, term.Type) { Key = text }]
            : [new ValueItem(value, language: isString ? term?.Language ?? context.Language : null) { Key = text }];
    }

    private List<Item> ExpandObject(Context outer, string? key, JsonElement element, bool inMap)
    {
        var context = outer.Previous is { } previous && !inMap && !IsValueOrReference(outer, element) ? previous : outer;
        context = _contexts.Apply(context, outer[key]?.Scoped, Scope.Property);
        if (element.Member("@context") is { } embedded)
            context = _contexts.Apply(context, new LocalContext(embedded, baseIri), Scope.Embedded);

        var parts = new Parts(new NodeItem(element), context);
        ReadEntries(WithTypeContexts(context, element), element, parts);
        return Assemble(key, parts);
    }

    private static bool IsValueOrReference(Context context, JsonElement element) => element.EnumerateObject()
        .Any(entry => context.ExpandKey(entry.Name) is var keyword
            && (keyword == "@value" || (keyword == "@id" && element.GetPropertyCount() == 1)));

    private Context WithTypeContexts(Context context, JsonElement element) => element.EnumerateObject()
        .Where(entry => entry.NameEquals("@type"u8) || context[entry.Name]?.Iri == "@type")
        .OrderBy(entry => entry.Name, StringComparer.Ordinal)
        .SelectMany(entry => entry.Value.Each().Select(type => input.String(type, "@type")).Order(StringComparer.Ordinal))
        .Aggregate(context, (active, type) => _contexts.Apply(active, context[type]?.Scoped, Scope.Type));

    private void ReadEntries(Context context, JsonElement element, Parts parts)
    {
        foreach (var entry in element.EnumerateObject())
        {
            string key = entry.Name;
            string? meaning = context.ExpandKey(key);
            if (meaning == "@nest")
                ReadNested(_contexts.Apply(context, context[key]?.Scoped, Scope.Property), entry.Value, parts);
            else if (meaning == "@type")
                parts.Types.Add(entry.Value);
            else if (meaning == "@included")
                (parts.Node.Included ??= []).AddRange(Expand(context, null, entry.Value).Select(item => AsNode(item, "@included")));
            else if (!Context.IsKeyword(meaning))
                ReadProperty(context, key, meaning, entry.Value, parts.Node, inReverse: false);
            else if (meaning != "@context" && !parts.Keywords.TryAdd(meaning!, (context, entry.Value)))
                throw input.Error(entry.Value, $"This object has {meaning} twice.");
        }
    }

    private void ReadNested(Context context, JsonElement value, Parts parts)
    {
        foreach (var nested in value.Each())
        {
            if (nested.ValueKind != JsonValueKind.Object
                || nested.EnumerateObject().Any(entry => context.ExpandKey(entry.Name) == "@value"))
                throw input.Error(nested, "@nest must hold objects with properties.");
            ReadEntries(context, nested, parts);
        }
    }

    /// <summary>Only once all its keys are known is it clear what kind of object this is.</summary>
    private List<Item> Assemble(string? key, Parts parts)
    {
        if (parts.Keywords.Remove("@index", out var index))
            input.String(index.Value, "@index");
        if (parts.Keywords.Remove("@value", out var value))
            return AssembleValue(value.Value, parts);

        bool isList = parts.Keywords.Remove("@list", out var members);
        if (!isList && !parts.Keywords.Remove("@set", out members))
            return parts.Keywords.Remove("@language") && parts.IsEmpty ? [] : [AssembleNode(parts)];
        if (!parts.IsEmpty)
            throw input.Error(parts.Node.Source, "An object with @list or @set can have nothing else but @index.");

        var items = Expand(members.Context, key, members.Value, inList: isList);
        return isList ? [new ListItem(members.Value, items)] : items;
    }

    private List<Item> AssembleValue(JsonElement value, Parts parts)
    {
        string? language = parts.Keywords.Remove("@language", out var tag) ? input.String(tag.Value, "@language") : null;
        bool hasDirection = parts.Keywords.Remove("@direction", out var direction);
        string? type = parts.Types is [var only] ? parts.TypeContext.ExpandType(input.String(only, "@type")) : null;
        parts.Types.RemoveRange(0, parts.Types.Count == 1 ? 1 : 0);
        bool hasMore = !parts.IsEmpty || (type is not null && (language is not null || hasDirection));
        string? fault = hasMore ? "Beside @value there can be @type or @language, and no more."
            : hasDirection && input.String(direction.Value, "@direction") is not ("ltr" or "rtl") ? "@direction must be \"ltr\" or \"rtl\"."
            : type == "@json" || value.ValueKind == JsonValueKind.Null ? null
            : value.ValueKind is JsonValueKind.Object or JsonValueKind.Array ? "@value must be a string, a number or a boolean."
            : language is not null && value.ValueKind != JsonValueKind.String ? "Only a string can have a language."
            : null;
        return fault is not null ? throw input.Error(parts.Node.Source, fault)
            : value.ValueKind == JsonValueKind.Null && type != "@json" ? []
            : [new ValueItem(value, type, language)];
    }

    private NodeItem AssembleNode(Parts parts)
    {
        var node = parts.Node;
        if (parts.Keywords.TryGetValue("@id", out var id))
            node.Id =
                id.Context.ExpandId(input.String(id.Value, "@id")) ?? throw input.Error(id.Value, "An @id cannot look like a keyword.");
        if (parts.Keywords.TryGetValue("@graph", out var graph))
            node.Graph = Expand(graph.Context, null, graph.Value);
        if (parts.Keywords.TryGetValue("@reverse", out var reverse))
            ReadReverse(reverse.Context, reverse.Value, node);
        foreach (var type in parts.Types.SelectMany(types => types.Each()))
            AddType(node, parts.TypeContext.ExpandType(input.String(type, "@type")), type);
        return node;
    }

    private static void AddType(NodeItem node, string? type, JsonElement source)
    {
        if (type is not null)
            node.Statements.Add((Rdf.Type.Value, new NodeItem(source, type), IsReverse: false));
    }

    private NodeItem AsNode(Item item, string role) =>
        item as NodeItem ?? throw input.Error(item.Source, $"A value or a list cannot stand in {role}.");

    /// <summary>What has been seen of an object.</summary>
    /// <param name="Node">Takes its properties.</param>
    /// <param name="TypeContext">The context of its types, without the contexts that they bring.</param>
    private sealed record Parts(NodeItem Node, Context TypeContext)
    {
        /// <summary>Each keyword's value, and the context in force there, which <c>@nest</c> may have changed.</summary>
        public Dictionary<string, (Context Context, JsonElement Value)> Keywords { get; } = [];

        public List<JsonElement> Types { get; } = [];

        public bool IsEmpty => Keywords.Count + Types.Count + Node.Statements.Count == 0 && Node.Included is null;
    }
}
