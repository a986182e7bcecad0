using System.Buffers.Text;
using System.Runtime.CompilerServices;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading;

/// <summary>Where one thread's parser puts what it reads: terms into the dictionary, and quads into slabs that are handed on in pieces.</summary>
internal sealed class QuadSink(TermWriter terms)
{
    /// <summary>A good number of quads to hand on at a time.</summary>
    public const int ChunkQuads = 4096;

    private const int LargestSlab = 1 << 16;

    private readonly Bytes _key = new();
    private EncodedQuad[] _slab = [];
    private int _start;
    private int _end;
    private long _unlabelled;

    public TermWriter Terms => terms;

    /// <summary>How many quads have not been taken. Lowering it drops the last ones.</summary>
    public int Count
    {
        get => _end - _start;
        set => _end = _start + value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int subject, int predicate, int @object, int graph)
    {
        if (_end == _slab.Length)
            StartSlab();
        _slab[_end++] = new EncodedQuad(new Fact(subject, predicate, @object), graph);
    }

    public ArraySegment<EncodedQuad> Take()
    {
        var chunk = new ArraySegment<EncodedQuad>(_slab, _start, Count);
        _start = _end;
        return chunk;
    }

    public int BlankNode(Document document, ReadOnlySpan<byte> label) => terms.Intern(BlankKey(document, '_').Append(label).Span);

    public int NewBlankNode(Document document)
    {
        var key = BlankKey(document, 'n');
        Utf8Formatter.TryFormat(++_unlabelled, key.Room(20), out int digits);
        key.Length += digits;
        return terms.Intern(key.Span);
    }

    public int TaggedLiteral(ReadOnlySpan<byte> text, ReadOnlySpan<byte> language) =>
        terms.Intern(_key.Clear().Append(TermKey.LanguageTag).Append(text).Append(TermKey.Separator).Append(language).Span);

    public int TypedLiteral(ReadOnlySpan<byte> text, ReadOnlySpan<byte> datatype)
    {
        byte tag = TermKey.TagOf(datatype);
        _key.Clear().Append(tag).Append(text);
        if (tag == TermKey.DatatypeTag)
            _key.Append(TermKey.Separator).Append(datatype);
        return terms.Intern(_key.Span);
    }

    private Bytes BlankKey(Document document, char kind) =>
        _key.Clear().Append(TermKey.BlankNodeTag).Append(document.BlankScope).Append((byte)kind);

    private void StartSlab()
    {
        var slab = GC.AllocateUninitializedArray<EncodedQuad>(Math.Max(2 * Count, Math.Clamp(4 * _slab.Length, 16, LargestSlab)));
        _slab.AsSpan(_start, Count).CopyTo(slab);
        (_slab, _end, _start) = (slab, Count, 0);
    }
}
