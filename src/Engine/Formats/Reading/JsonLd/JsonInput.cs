using System.Runtime.InteropServices;
using System.Text.Json;
using Idem.Engine.Formats.Lexing;

namespace Idem.Engine.Formats.Reading.JsonLd;

/// <summary>A JSON-LD document and the remote contexts that it uses. Each value can be traced to its place in one of them.</summary>
internal sealed class JsonInput(Func<string, string?> resolver) : IDisposable
{
    // An object and an array for each level of RDF.
    private const int MaxDepth = 2 * GraphLimits.MaxNesting;

    private readonly List<Text> _texts = [];
    private readonly Dictionary<string, JsonElement> _contexts = [];

    public JsonElement Parse(ReadOnlyMemory<byte> utf8, string name)
    {
        try
        {
            var text = new Text(name, utf8, JsonDocument.Parse(utf8, new JsonDocumentOptions { MaxDepth = MaxDepth }));
            _texts.Add(text);
            ThrowIfNotUnicode(text);
            return text.Json.RootElement;
        }
        catch (JsonException exception)
        {
            var place = Place.Start.After(utf8.Span[..OffsetOf(exception, utf8.Span)]);
            string reason = exception.Message.Split([" LineNumber:", " Change the reader options"], StringSplitOptions.None)[0];
            throw new SyntaxException(name, place.Line, place.Column, Characters.Excerpt(reason, 300), exception);
        }
    }

    /// <summary>The <c>@context</c> of a remote document, which only the host's resolver can supply.</summary>
    public JsonElement RemoteContext(string iri, JsonElement reference)
    {
        if (_contexts.TryGetValue(iri, out var context))
            return context;

        string json = resolver(iri) ?? throw Error(
            reference,
            $"The context <{Characters.Excerpt(iri, 200)}> is remote, and nothing is fetched. "
            + "Supply it through RdfLoadOptions.JsonLdContextResolver, or put it in the document.");
        string name = Characters.Excerpt(iri, 200);
        var root = Parse(Lexer.Encode(json.TrimStart('\uFEFF'), name), name);
        return _contexts[iri] = root.Member("@context") ?? throw Error(root, "A remote context must be an object with @context.");
    }

    public SyntaxException Error(JsonElement value, string reason)
    {
        var raw = JsonMarshal.GetRawUtf8Value(value);
        foreach (var text in _texts)
        {
            if (text.Utf8.Span.Overlaps(raw, out int offset))
                return text.Error(offset, reason);
        }

        throw new ArgumentException("The value is not part of this input.", nameof(value));
    }

    /// <summary>The text of a value that must be a string.</summary>
    public string String(JsonElement value, string keyword) =>
        value.ValueKind == JsonValueKind.String ? value.GetString()! : throw Error(value, $"The value of {keyword} must be a string.");

    public string? StringOrNull(JsonElement value, string keyword) => value.ValueKind == JsonValueKind.Null ? null : String(value, keyword);

    public bool Boolean(JsonElement value, string keyword) =>
        value.ValueKind is JsonValueKind.True or JsonValueKind.False
            ? value.GetBoolean()
            : throw Error(value, $"{keyword} must be true or false.");

    public void Dispose() => _texts.ForEach(text => text.Json.Dispose());

    private static int OffsetOf(JsonException exception, ReadOnlySpan<byte> utf8)
    {
        int offset = 0;
        for (long line = 0; line < exception.LineNumber; line++)
            offset += utf8[offset..].IndexOf((byte)'\n') + 1;
        return (int)Math.Min(utf8.Length, offset + (exception.BytePositionInLine ?? 0));
    }

    /// <summary>JSON can escape half of a surrogate pair, which would otherwise fail wherever the string is first looked at.</summary>
    private static void ThrowIfNotUnicode(Text text)
    {
        if (text.Utf8.Span.IndexOf("\\ud"u8) < 0 && text.Utf8.Span.IndexOf("\\uD"u8) < 0)
            return;

        var reader = new Utf8JsonReader(text.Utf8.Span, new JsonReaderOptions { MaxDepth = MaxDepth });
        try
        {
            while (reader.Read())
                _ = reader.ValueIsEscaped ? reader.GetString() : null;
        }
        catch (InvalidOperationException)
        {
            throw text.Error((int)reader.TokenStartIndex, "Half of a surrogate pair is not Unicode text.");
        }
    }

    private sealed record Text(string Name, ReadOnlyMemory<byte> Utf8, JsonDocument Json)
    {
        public SyntaxException Error(int offset, string reason)
        {
            var place = Place.Start.After(Utf8.Span[..offset]);
            return new SyntaxException(Name, place.Line, place.Column, reason);
        }
    }
}

internal static class JsonElements
{
    /// <summary>The items of an array, or any other value by itself.</summary>
    public static IEnumerable<JsonElement> Each(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? value.EnumerateArray() : [value];

    public static JsonElement? Member(this JsonElement value, string key) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty(key, out var member) ? member : null;
}
