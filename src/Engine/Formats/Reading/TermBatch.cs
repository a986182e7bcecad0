using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading;

/// <summary>
/// Terms that wait to be interned, each known meanwhile by a negative ticket. Waiting pays twice: a term that repeats within
/// the batch is found by a comparison, without hashing it whole, and the dictionary's cache misses for the others overlap.
/// </summary>
internal sealed class TermBatch(TermWriter terms)
{
    private const int RecentBits = 12;
    private const int Lookahead = 6;

    private readonly Bytes _keys = new();

    // By a cheap hash, the index of a term. Nothing is ever cleared: a stale or colliding entry fails the comparison.
    private readonly int[] _recent = new int[1 << RecentBits];
    private Entry[] _entries = new Entry[16];
    private int _count;

    /// <summary>The ticket of a <see cref="TermKey"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Ticket(ReadOnlySpan<byte> key) => Find(key) is not 0 and var ticket ? ticket : Add(key);

    /// <summary>The ticket of a key that was added a short while ago, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<byte> key) =>
        _recent[SlotOf(key)] is var index && index < _count && key.SequenceEqual(KeyAt(index)) ? ~index : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Add(ReadOnlySpan<byte> key)
    {
        if (_count == _entries.Length)
            Array.Resize(ref _entries, 2 * _count);
        _entries[_count] = new Entry { Start = _keys.Length, Length = key.Length, Hash = TermKey.Hash(key) };
        _keys.Append(key);
        _recent[SlotOf(key)] = _count;
        return ~_count++;
    }

    /// <summary>The id for a ticket, ahead of the others. An id stays as it is.</summary>
    public int Redeem(int term) => term < 0 ? terms.Intern(KeyAt(~term)) : term;

    /// <summary>Interns every term, puts ids for the tickets in some quads, and starts the next batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Redeem(Span<EncodedQuad> quads)
    {
        var entries = _entries.AsSpan(0, _count);
        for (int index = 0; index < entries.Length; index++)
        {
            // A lookup reads a slot, then the place of a key, then the key. Each is asked for once the one before has arrived.
            if (index + (3 * Lookahead) < entries.Length)
            {
                terms.Terms.PrefetchSlot(entries[index + (3 * Lookahead)].Hash);
                entries[index + (2 * Lookahead)].Id = terms.Terms.PrefetchPlace(entries[index + (2 * Lookahead)].Hash);
                terms.Terms.PrefetchKey(entries[index + Lookahead].Id);
            }

            entries[index].Id = terms.Intern(KeyAt(index), entries[index].Hash);
        }

        foreach (ref int term in MemoryMarshal.Cast<EncodedQuad, int>(quads))
            term = term < 0 ? entries[~term].Id : term;
        _count = 0;
        _keys.Clear();
    }

    /// <summary>Terms differ mostly at their end. The middle tells apart those that share it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SlotOf(ReadOnlySpan<byte> key)
    {
        int middle = (key.Length - 8) / 2;
        ulong sample = key.Length >= 8 ? MemoryMarshal.Read<ulong>(key[^8..]) + (31 * MemoryMarshal.Read<ulong>(key[middle..]))
            : key.Length >= 4 ? MemoryMarshal.Read<uint>(key[^4..])
            : key[^1];
        return (int)(((sample + (ulong)key.Length) * 0x9E3779B97F4A7C15) >> (64 - RecentBits));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> KeyAt(int index) => _keys.Span.Slice(_entries[index].Start, _entries[index].Length);

    private struct Entry
    {
        public ulong Hash;
        public int Start;
        public int Length;
        public int Id;
    }
}
