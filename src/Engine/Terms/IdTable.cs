using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Idem.Engine.Terms;

/// <summary>Gives the hash of the key that an id stands for. The keys live with the table's owner.</summary>
internal interface IIdHasher
{
    ulong HashOf(int id);

    /// <summary>Warns that <see cref="HashOf"/> is about to be called.</summary>
    void Prefetch(int id);
}

/// <summary>A key that is being looked for.</summary>
internal interface IKey
{
    bool Matches(int id);
}

/// <summary>
/// A lock-free hash set of positive ids, with linear probing. Any thread that meets a resize helps to finish it,
/// and none waits for another. Readers ignore resizes: a frozen slot still holds its id.
/// </summary>
/// <remarks>
/// <code>
/// slot:  | frozen: 1 | hash tag: 31 - n | id: n |
/// </code>
/// The bits that ids do not yet need hold part of the hash, so most mismatches are seen without reading the key.
/// </remarks>
/// <param name="hasher">The owner of the keys.</param>
/// <param name="initialSlots">A power of two.</param>
/// <param name="hasOneWriter">Whether only one thread writes at a time, which then needs no atomic instructions.</param>
internal sealed class IdTable(IIdHasher hasher, int initialSlots, bool hasOneWriter = false)
{
    private const int Frozen = int.MinValue;
    private const int ChunkSlots = 1024;

    private volatile Generation _current = new(initialSlots, initialSlots - 1);

    public long Bytes => _current.Slots.Length * (long)sizeof(int);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong hash)
    {
        var table = _current;
        Terms.Prefetch.Line(ref table.Slots[table.Home(hash)]);
    }

    /// <summary>The first id that may have this hash, or 0: what a lookup will read first, and so what to prefetch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Candidate(ulong hash)
    {
        var table = _current;
        return Volatile.Read(ref table.Slots[table.SkipOthers(table.Home(hash), table.Tag(hash))]) & table.IdMask;
    }

    /// <summary>The id of the key, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find<TKey>(ulong hash, TKey key)
        where TKey : IKey, allows ref struct
    {
        var table = _current;
        int[] slots = table.Slots;
        int tag = table.Tag(hash);
        for (int at = table.Home(hash); ; at = (at + 1) & (slots.Length - 1))
        {
            int slot = Volatile.Read(ref slots[at = table.SkipOthers(at, tag)]) & ~Frozen;
            if (slot == 0 || ((slot & ~table.IdMask) == tag && key.Matches(slot & table.IdMask)))
                return slot & table.IdMask;
        }
    }

    /// <summary>
    /// Makes <paramref name="id"/> the key's id, if its id is now <paramref name="expected"/> (0 for none).
    /// Returns the id that the key had. Room must have been reserved.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CompareExchange<TKey>(ulong hash, TKey key, int id, int expected)
        where TKey : IKey, allows ref struct
    {
        while (true)
        {
            var table = _current;
            int[] slots = table.Slots;
            int tag = table.Tag(hash);
            int at = table.Home(hash);
            int slot;
            while ((slot = Volatile.Read(ref slots[at = table.SkipOthers(at, tag)])) >= 0)
            {
                int found = slot & table.IdMask;
                if (slot != 0 && ((slot & ~table.IdMask) != tag || !key.Matches(found)))
                    at = (at + 1) & (slots.Length - 1);
                else if (found != expected || Swap(ref slots[at], tag | id, slot) == slot)
                    return found;
            }

            HelpResize(table);
        }
    }

    public bool HasRoomFor(int entries) => entries <= Capacity(_current.Slots.Length);

    /// <summary>Returns when the table has room for so many entries in all, with ids up to <paramref name="maxId"/>.</summary>
    public void Reserve(int entries, int maxId)
    {
        while (_current is var table && (entries > Capacity(table.Slots.Length) || maxId > table.IdMask))
        {
            if (table.Next is null)
            {
                int slots = table.Slots.Length;
                while (entries > Capacity(slots))
                    slots = checked(slots * 2);

                // Spare id bits put off the next resize of a table whose ids grow faster than its entries.
                long idLimit = Math.Max(Math.Max(slots, maxId * 4L), table.IdMask);
                int idMask = (int)Math.Min(int.MaxValue, BitOperations.RoundUpToPowerOf2((ulong)idLimit) - 1);
                Interlocked.CompareExchange(ref table.Next, new Generation(slots, idMask), null);
            }

            HelpResize(table);
        }
    }

    private static int Capacity(int slots) => slots - (slots >> 2) - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Swap(ref int slot, int entry, int expected)
    {
        if (!hasOneWriter)
            return Interlocked.CompareExchange(ref slot, entry, expected);

        Volatile.Write(ref slot, entry);
        return expected;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void HelpResize(Generation old)
    {
        int chunk;
        while (_current == old && (chunk = Interlocked.Increment(ref old.ClaimedChunks) - 1) < old.Moved.Length)
            Move(old, chunk);

        // A thread that claimed a chunk may be stalled. Moving twice is harmless, so do its work rather than wait.
        for (chunk = 0; chunk < old.Moved.Length && _current == old; chunk++)
        {
            if (!Volatile.Read(ref old.Moved[chunk]))
                Move(old, chunk);
        }

        Interlocked.CompareExchange(ref _current, old.Next!, old);
    }

    private void Move(Generation old, int chunk)
    {
        var next = old.Next!;
        Span<int> ids = stackalloc int[ChunkSlots];
        Span<ulong> hashes = stackalloc ulong[ChunkSlots];
        int count = 0;
        foreach (ref int slot in old.Slots.AsSpan(chunk * ChunkSlots, Math.Min(ChunkSlots, old.Slots.Length)))
        {
            ids[count] = (hasOneWriter ? slot : Interlocked.Or(ref slot, Frozen)) & old.IdMask;
            count += ids[count] == 0 ? 0 : 1;
        }

        foreach (int id in ids[..count])
            hasher.Prefetch(id);
        for (int i = 0; i < count; i++)
            hashes[i] = hasher.HashOf(ids[i]);
        for (int i = 0; i < count; i++)
            Place(old, next, hashes[i], ids[i]);
        Volatile.Write(ref old.Moved[chunk], true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(Generation old, Generation next, ulong hash, int id)
    {
        int entry = next.Tag(hash) | id;
        for (int at = next.Home(hash); ; at = (at + 1) & (next.Slots.Length - 1))
        {
            int slot = Volatile.Read(ref next.Slots[at = next.SkipOthers(at, entry & ~next.IdMask)]);

            // Once the new table is in use the id may have been replaced there, and a late helper must not bring it back.
            if (slot == entry || _current != old)
                return;
            if (slot == 0 && Swap(ref next.Slots[at], entry, 0) is var seen && (seen == 0 || seen == entry))
                return;
        }
    }

    private sealed class Generation(int slots, int idMask)
    {
        public readonly int[] Slots = LargeArrays.Cleared<int>(slots, pinned: false);
        public readonly int IdMask = idMask;
        public readonly bool[] Moved = new bool[Math.Max(1, slots / ChunkSlots)];
        public Generation? Next;
        public int ClaimedChunks;

        private readonly int _shift = 64 - BitOperations.Log2((uint)slots);

        // The top bits choose the slot, so a resize writes the new table from start to end.
        public int Home(ulong hash) => (int)(hash >> _shift);

        public int Tag(ulong hash) => (int)hash & ~Frozen & ~IdMask;

        /// <summary>
        /// Passes slots that have other tags, four at a time, which spares a mispredicted branch for each.
        /// A slot never loses its tag, so a stale read only stops it early.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int SkipOthers(int at, int tag)
        {
            for (; at + Vector128<int>.Count < Slots.Length; at += Vector128<int>.Count)
            {
                var four = Vector128.LoadUnsafe(ref Slots[at]) & Vector128.Create(~Frozen);
                var stops =
                    Vector128.Equals(four, Vector128<int>.Zero) | Vector128.Equals(four & Vector128.Create(~IdMask), Vector128.Create(tag));
                if (stops.ExtractMostSignificantBits() is not 0 and var found)
                    return at + BitOperations.TrailingZeroCount(found);
            }

            return at;
        }
    }
}
