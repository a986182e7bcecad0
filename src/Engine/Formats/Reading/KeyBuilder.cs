using System.Buffers.Text;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading;

/// <summary>Puts together the <see cref="TermKey"/>s that have several parts. Each is valid until the next is built.</summary>
internal sealed class KeyBuilder(int worker, int workers)
{
    private readonly Bytes _key = new();
    private long _unlabelled = worker;

    public ReadOnlySpan<byte> BlankNode(Document document, ReadOnlySpan<byte> label) => StartBlankNode(document, '_').Append(label).Span;

    /// <summary>A node that the document gives no label. The workers of a load take turns through the numbers.</summary>
    public ReadOnlySpan<byte> NewBlankNode(Document document)
    {
        Utf8Formatter.TryFormat(_unlabelled += workers, StartBlankNode(document, 'n').Room(20), out int digits);
        _key.Length += digits;
        return _key.Span;
    }

    public ReadOnlySpan<byte> TaggedLiteral(ReadOnlySpan<byte> text, ReadOnlySpan<byte> language) =>
        _key.Clear().Append(TermKey.LanguageTag).Append(text).Append(TermKey.Separator).Append(language).Span;

    public ReadOnlySpan<byte> TypedLiteral(ReadOnlySpan<byte> text, ReadOnlySpan<byte> datatype)
    {
        byte tag = TermKey.TagOf(datatype);
        _key.Clear().Append(tag).Append(text);
        return (tag == TermKey.DatatypeTag ? _key.Append(TermKey.Separator).Append(datatype) : _key).Span;
    }

    private Bytes StartBlankNode(Document document, char kind) =>
        _key.Clear().Append(TermKey.BlankNodeTag).Append(document.BlankScope).Append((byte)kind);
}
