using System.Runtime.CompilerServices;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading;

/// <summary>
/// Where one thread's parser puts what it reads: terms into the dictionary, and quads into slabs that are handed on in pieces.
/// </summary>
internal sealed class QuadSink(TermWriter terms, KeyBuilder keys)
{
    /// <summary>A good number of quads to hand on at a time.</summary>
    public const int ChunkQuads = 4096;

    private const int LargestSlab = 1 << 19;

    private EncodedQuad[] _slab = [];
    private int _start;
    private int _end;

    public TermWriter Terms => terms;

    public KeyBuilder Keys => keys;

    /// <summary>Its tickets may stand for terms in quads, until those are taken.</summary>
    public TermBatch Batch { get; } = new(terms);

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
        Batch.Redeem(chunk);
        _start = _end;
        return chunk;
    }

    private void StartSlab()
    {
        int length = Math.Max(2 * Count, Math.Clamp(4 * _slab.Length, 16, LargestSlab));
        var slab = LargeArrays.Uninitialised<EncodedQuad>(length, pinned: false);
        _slab.AsSpan(_start, Count).CopyTo(slab);
        (_slab, _end, _start) = (slab, Count, 0);
    }
}
