using System.Runtime.CompilerServices;

namespace Idem.Engine.Equality;

/// <summary>An immutable sparse array: a trie of three levels. A new version copies only the nodes that it changes.</summary>
internal readonly struct PersistentArray<T>(T[]?[]?[] root)
{
    private const int Bits = 8;
    private const int Width = 1 << Bits;

    private readonly T[]?[]?[] _root = root;

    public static PersistentArray<T> Empty => new([]);

    public long Bytes => Leaves.Count() * (long)Width * Unsafe.SizeOf<T>();

    /// <summary>Every element that was set, and some defaults.</summary>
    public IEnumerable<T> Values => Leaves.SelectMany(leaf => leaf);

    private IEnumerable<T[]> Leaves => _root.SelectMany(branch => branch ?? []).OfType<T[]>();

    public T? this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Leaf(index) is { } leaf ? leaf[index & (Width - 1)] : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T[]?[]? Branch(int index) => (uint)(index >> (2 * Bits)) < (uint)_root.Length ? _root[index >> (2 * Bits)] : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T[]? Leaf(int index) => Branch(index)?[(index >> Bits) & (Width - 1)];

    /// <summary>Makes the next version. A node that is no longer the origin's is the builder's own, and is changed in place.</summary>
    internal sealed class Builder(PersistentArray<T> origin)
    {
        private T[]?[]?[] _root = [.. origin._root];

        public PersistentArray<T> Result => new(_root);

        public void Set(int index, T value)
        {
            if (index >> (2 * Bits) >= _root.Length)
                Array.Resize(ref _root, (index >> (2 * Bits)) + 1);

            var branch = Own(ref _root[index >> (2 * Bits)], origin.Branch(index));
            Own(ref branch[(index >> Bits) & (Width - 1)], origin.Leaf(index))[index & (Width - 1)] = value;
        }

        private static TItem[] Own<TItem>(ref TItem[]? node, TItem[]? shared) =>
            node is null ? node = new TItem[Width] : ReferenceEquals(node, shared) ? node = [.. node] : node;
    }
}
