using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Writing;

/// <summary>
/// Appends statements in one syntax to a buffer. Terms are <see cref="TermKey"/>s, and the default graph is the empty key.
/// </summary>
internal abstract class StatementWriter
{
    public Bytes Output { get; } = new(1024);

    public long Count { get; private set; }

    protected static ReadOnlySpan<byte> TypeKey => "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type"u8;

    public static StatementWriter For(RdfFormat format, IEnumerable<KeyValuePair<string, string>>? prefixes) => format switch
    {
        RdfFormat.NTriples or RdfFormat.NQuads => new LineWriter(withGraphs: format == RdfFormat.NQuads),
        RdfFormat.Turtle or RdfFormat.TriG => new TurtleWriter(new Namespaces(prefixes), withGraphs: format == RdfFormat.TriG),
        RdfFormat.RdfXml => new RdfXmlWriter(new Namespaces(prefixes)),
        RdfFormat.JsonLd => new JsonLdWriter(),
        _ => throw new ArgumentException($"{format} is not an RDF format.", nameof(format)),
    };

    public virtual void Start()
    {
    }

    public void Write(ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
    {
        Append(subject, predicate, @object, graph);
        Count++;
    }

    public virtual void Finish()
    {
    }

    /// <summary>Remembers a key, and says whether it differs from the one before.</summary>
    protected static bool Changes(Bytes last, ReadOnlySpan<byte> key)
    {
        if (key.SequenceEqual(last.Span))
            return false;

        last.Clear().Append(key);
        return true;
    }

    protected abstract void Append(
        ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph);
}
