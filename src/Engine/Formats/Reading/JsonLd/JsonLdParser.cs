using System.Text.Json;
using Idem.Engine.Formats.Input;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading.JsonLd;

/// <summary>
/// Reads JSON-LD 1.1: parses the JSON, expands it, and turns the result into quads (section 8.1).
/// A context may follow what it describes, so this is the one format that is held in memory.
/// </summary>
internal sealed class JsonLdParser
{
    public const int MaxBytes = 1 << 30;

    private readonly Document _document;
    private readonly TextSink _sink;
    private JsonElement _place;

    private JsonLdParser(Document document, JsonInput input, QuadSink sink)
    {
        _document = document;
        _sink = new TextSink(document, sink, reason => input.Error(_place, reason));
    }

    public static void Read(Document document, Content content, QuadSink sink)
    {
        using var input = new JsonInput(document.Load.ResolveContext);
        var root = input.Parse(ReadAll(content, document.Length), document.Name);
        var expander = new Expander(input, document.BaseIri, document.Load.Cancellation);
        var parser = new JsonLdParser(document, input, sink);
        parser.AddNodes(expander.ExpandDocument(root), document.Load.DefaultGraph);
        if (expander.Ignored.Count > 0)
        {
            string keys = string.Join(", ", expander.Ignored.Keys.Take(10).Select(key => $"'{Characters.Excerpt(key)}'"));
            string reason =
                $"Keys that no @context maps to an IRI were ignored: {keys}{(expander.Ignored.Count > 10 ? " and others" : "")}.";
            document.Warnings.Add(input.Error(expander.Ignored.Values.First(), reason).Message);
        }
    }

    private static ReadOnlyMemory<byte> ReadAll(Content content, long? length)
    {
        if (length >= MaxBytes)
            throw TooLarge();

        var bytes = new Bytes();
        using var stream = content.OpenUtf8();
        while (stream.Read(bytes.Room(1 << 12)) is > 0 and var read)
        {
            if ((bytes.Length += read) >= MaxBytes)
                throw TooLarge();
        }

        return bytes.Memory;

        LimitExceededException TooLarge() =>
            new($"{content.Name}: JSON-LD is read in memory, and must be under 1 GiB. Split it, or use N-Quads.");
    }

    /// <summary>A value or a list that no property leads to says nothing.</summary>
    private void AddNodes(List<Item>? items, int graph)
    {
        foreach (var node in items?.OfType<NodeItem>() ?? [])
            AddNode(node, graph);
    }

    private int AddNode(NodeItem node, int graph)
    {
        _document.Load.Cancellation.ThrowIfCancellationRequested();
        _place = node.Source;
        int subject = node.Id is null ? _sink.NewBlankNode()
            : Context.IsBlank(node.Id) ? _sink.BlankNode(node.Id[2..])
            : _sink.Iri(node.Id);
        foreach (var (property, value, isReverse) in node.Statements)
        {
            int other = Add(value, graph);
            _place = value.Source;
            int predicate = Context.IsBlank(property) ? _sink.Bad("A blank node cannot be a property.") : _sink.Iri(property);
            _sink.Add(isReverse ? other : subject, predicate, isReverse ? subject : other, graph);
        }

        AddNodes(node.Included, graph);
        AddNodes(node.Graph, subject);
        return subject;
    }

    private int Add(Item item, int graph) => item switch
    {
        NodeItem node => AddNode(node, graph),
        ListItem list => _sink.List(list.Items.ConvertAll(member => Add(member, graph)), graph),
        _ => Literal((ValueItem)item),
    };

    private int Literal(ValueItem item)
    {
        var value = _place = item.Source;
        if (item.Type == "@json")
            return _sink.TypedLiteral(JsonText.Canonical(value), Rdf.Json.Value);

        var (text, natural) = item.Key is { } key ? (key, null) : value.ValueKind switch
        {
            JsonValueKind.String => (value.GetString()!, null),
            JsonValueKind.Number when JsonText.IsInteger(value) && item.Type != Xsd.Double.Value =>
                (JsonText.Integer(value), Xsd.Integer.Value),
            JsonValueKind.Number => (JsonText.Double(JsonText.NumberOf(value)), Xsd.Double.Value),
            _ => (value.GetRawText(), (string?)Xsd.Boolean.Value),
        };
        return (item.Type ?? natural) is { } datatype ? _sink.TypedLiteral(text, datatype)
            : string.IsNullOrEmpty(item.Language) ? _sink.String(text)
            : _sink.TaggedLiteral(text, item.Language);
    }
}
