using System.Text.Json;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading.JsonLd;

// Properties, and the containers that their values may come in.
internal sealed partial class Expander
{
    private void ReadReverse(Context context, JsonElement properties, NodeItem node)
    {
        if (properties.ValueKind != JsonValueKind.Object)
            throw input.Error(properties, "The value of @reverse must be an object.");

        context = context.Previous ?? context;
        if (properties.Member("@context") is { } embedded)
            context = _contexts.Apply(context, new LocalContext(embedded, baseIri), Scope.Embedded);
        foreach (var entry in properties.EnumerateObject().Where(entry => entry.Name != "@context"))
        {
            string? property = context.ExpandKey(entry.Name);
            if (Context.IsKeyword(property))
                throw input.Error(entry.Value, $"{property} cannot be reversed.");
            ReadProperty(context, entry.Name, property, entry.Value, node, inReverse: true);
        }
    }

    private void ReadProperty(Context context, string key, string? property, JsonElement value, NodeItem node, bool inReverse)
    {
        if (property is null || !(IriResolver.IsAbsolute(property) || Context.IsBlank(property)))
        {
            // A term that is defined as null is ignored on purpose.
            if (context[key] is null)
                Ignored.TryAdd(key, value);
            return;
        }

        bool isReverse = context[key] is { IsReverse: true } != inReverse;
        foreach (var item in ValuesOf(context, key, value))
            node.Statements.Add((property, isReverse ? AsNode(item, "a reverse property") : item, isReverse));
    }

    private IEnumerable<Item> ValuesOf(Context context, string key, JsonElement value)
    {
        var term = context[key];
        var containers = (term?.Containers ?? Containers.None) & ~Containers.Set;
        bool isObject = value.ValueKind == JsonValueKind.Object;
        var items = term?.Type == "@json" ? [new ValueItem(value, "@json")]
            : isObject && containers == Containers.Language ? ReadLanguageMap(context, value)
            : isObject && (containers & (Containers.Index | Containers.Id | Containers.Type)) != 0 ? ReadMap(context, key, term!, value)
            : Expand(context, key, value, inList: containers == Containers.List);
        return containers switch
        {
            Containers.List when !(isObject && items is [ListItem]) && (items.Count > 0 || value.ValueKind == JsonValueKind.Array) =>
                [new ListItem(value, items)],
            Containers.Graph => items.Select(GraphOf),
            _ => items,
        };
    }

    private static NodeItem GraphOf(Item item) => new(item.Source) { Graph = [item] };

    private List<Item> ReadLanguageMap(Context context, JsonElement map)
    {
        var items = new List<Item>();
        foreach (var entry in map.EnumerateObject())
        {
            string? language = context.ExpandKey(entry.Name) == "@none" ? null : entry.Name;
            foreach (var text in entry.Value.Each().Where(text => input.StringOrNull(text, "a language map") is not null))
                items.Add(new ValueItem(text, language: language));
        }

        return items;
    }

    private List<Item> ReadMap(Context context, string key, Definition term, JsonElement map)
    {
        var items = new List<Item>();
        foreach (var entry in map.EnumerateObject())
        {
            var inner = term.Containers.HasFlag(Containers.Index) ? context : context.Previous ?? context;
            if (term.Containers.HasFlag(Containers.Type))
                inner = _contexts.Apply(inner, inner[entry.Name]?.Scoped, Scope.Type);

            foreach (var expanded in Expand(inner, key, entry.Value, inMap: true))
            {
                var item = term.Containers.HasFlag(Containers.Graph) && expanded is not NodeItem { IsOnlyGraph: true }
                    ? GraphOf(expanded)
                    : expanded;
                if (context.ExpandKey(entry.Name) != "@none")
                    ApplyMapKey(context, term, entry.Name, item);
                items.Add(item);
            }
        }

        return items;
    }

    /// <summary>The key of a map is the id of its node, a type, the value of a property, or as a plain index nothing at all.</summary>
    private void ApplyMapKey(Context context, Definition term, string key, Item item)
    {
        if (term.Containers.HasFlag(Containers.Id))
        {
            AsNode(item, "an id map").Id ??= context.ExpandId(key);
        }
        else if (term.Containers.HasFlag(Containers.Type))
        {
            AddType(AsNode(item, "a type map"), context.ExpandType(key), item.Source);
        }
        else if (term.IndexProperty is { } index && context.ExpandKey(index) is { } property)
        {
            foreach (var value in ExpandScalar(context, index, item.Source, key))
                AsNode(item, "a map indexed by a property").Statements.Add((property, value, IsReverse: false));
        }
    }
}
