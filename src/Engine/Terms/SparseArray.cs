using System.Runtime.CompilerServices;

namespace Idem.Engine.Terms;

/// <summary>A lock-free column that is written in scattered places. Its leaves are small, so a small write makes little.</summary>
internal sealed class SparseArray<T>
    where T : struct
{
    private const int LeafBits = 8;
    private const int LeafSize = 1 << LeafBits;

    private readonly PagedArray<T[]?> _leaves = new();
    private int _leafCount;

    public long Bytes => _leaves.Bytes + ((long)_leafCount * LeafSize * Unsafe.SizeOf<T>());

    /// <summary>An element, or the default if it was never written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Get(int index) => _leaves.Get(index >> LeafBits) is { } leaf ? leaf[index & (LeafSize - 1)] : default;

    /// <summary>An element, whose leaf is made if need be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Ensure(int index) => ref (_leaves.Get(index >> LeafBits) ?? AddLeaf(index >> LeafBits))[index & (LeafSize - 1)];

    private T[] AddLeaf(int at)
    {
        var leaf = new T[LeafSize];
        if (Interlocked.CompareExchange(ref _leaves.Ensure(at), leaf, null) is { } winner)
            return winner;

        Interlocked.Increment(ref _leafCount);
        return leaf;
    }
}
