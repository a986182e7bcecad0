using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Writing;

/// <summary>
/// JSON-LD in expanded form, which needs no context. Neighbouring statements share a node object,
/// and a subject may have several: the form allows it, and nothing has to be held back.
/// </summary>
internal sealed class JsonLdWriter : StatementWriter
{
    private readonly Bytes _graph = new();
    private readonly Bytes _subject = new();
    private readonly Bytes _property = new();

    // Hashes of the keys that the open object has. A collision only starts another object.
    private readonly HashSet<ulong> _keys = [];
    private bool _needsComma;

    public override void Start() => Output.Append((byte)'[');

    public override void Finish()
    {
        EndGraph();
        Output.Append("\n]\n"u8);
    }

    protected override void Append(
        ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
    {
        if (!graph.SequenceEqual(_graph.Span))
            StartGraph(graph);

        bool isType = predicate.SequenceEqual(TypeKey) && TermKey.KindOf(@object) != TermKind.Literal;
        var property = isType ? "<@type"u8 : predicate;
        bool sameSubject = subject.SequenceEqual(_subject.Span);
        if (!Changes(_property, property) && sameSubject)
        {
            Output.Append(", "u8);
        }
        else
        {
            if (sameSubject && _keys.Add(TermKey.Hash(property)))
                Output.Append((byte)']');
            else
                StartNode(subject, property);
            Output.Append(",\n    "u8).AppendQuoted(property[1..]).Append(": ["u8);
        }

        if (isType)
            AppendId(@object);
        else
            AppendValue(@object);
    }

    private void StartGraph(ReadOnlySpan<byte> graph)
    {
        EndGraph();
        if (graph.IsEmpty)
            return;

        StartObject(graph).Append(", \"@graph\": ["u8);
        _graph.Append(graph);
        _needsComma = false;
    }

    private void EndGraph()
    {
        EndNode();
        if (_graph.Length > 0)
            Output.Append("\n  ]}"u8);
        _graph.Clear();
    }

    private void StartNode(ReadOnlySpan<byte> subject, ReadOnlySpan<byte> property)
    {
        EndNode();
        StartObject(subject);
        _subject.Append(subject);
        _keys.Clear();
        _keys.Add(TermKey.Hash(property));
    }

    private void EndNode()
    {
        if (_subject.Length > 0)
            Output.Append("]}"u8);
        _subject.Clear();
    }

    private Bytes StartObject(ReadOnlySpan<byte> id)
    {
        Output.Append(_needsComma ? ","u8 : []).Append("\n  {\"@id\": "u8);
        _needsComma = true;
        return AppendId(id);
    }

    private Bytes AppendId(ReadOnlySpan<byte> key) =>
        key[0] == TermKey.IriTag ? Output.AppendQuoted(key[1..]) : Output.Append("\"_:"u8).AppendLabel(key[1..]).Append((byte)'"');

    private void AppendValue(ReadOnlySpan<byte> key)
    {
        if (TermKey.KindOf(key) != TermKind.Literal)
        {
            Output.Append("{\"@id\": "u8);
            AppendId(key);
        }
        else
        {
            Output.Append("{\"@value\": "u8).AppendQuoted(TermKey.TextOf(key));
            if (key[0] != TermKey.StringTag)
            {
                Output.Append(key[0] == TermKey.LanguageTag ? ", \"@language\": "u8 : ", \"@type\": "u8);
                Output.AppendQuoted(TermKey.SuffixOf(key));
            }
        }

        Output.Append((byte)'}');
    }
}
