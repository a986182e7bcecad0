using System.Text.Json;

namespace Idem.Engine.Formats.Reading.JsonLd;

/// <summary>A part of an expanded document, and the JSON that it came from.</summary>
internal abstract class Item(JsonElement source)
{
    public JsonElement Source => source;
}

/// <summary>A literal, whose source is its value.</summary>
internal sealed class ValueItem(JsonElement value, string? type = null, string? language = null) : Item(value)
{
    /// <summary>A datatype, or <c>@json</c>.</summary>
    public string? Type => type;

    public string? Language => language;

    /// <summary>The value, where it was written as a key and the source is only its place.</summary>
    public string? Key { get; init; }
}

internal sealed class ListItem(JsonElement source, List<Item> items) : Item(source)
{
    public List<Item> Items => items;
}

/// <summary>A resource and what is said about it.</summary>
internal sealed class NodeItem(JsonElement source, string? id = null) : Item(source)
{
    public string? Id { get; set; } = id;

    public List<(string Property, Item Value, bool IsReverse)> Statements { get; } = [];

    /// <summary>The nodes of the graph that this resource names.</summary>
    public List<Item>? Graph { get; set; }

    /// <summary>Nodes that are written here but have nothing to do with this one.</summary>
    public List<Item>? Included { get; set; }

    public bool IsOnlyGraph => Graph is not null && Statements.Count == 0 && Included is null;
}
