using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;

namespace Idem.Engine.Terms;

/// <summary>The ids that mean the same in every dictionary.</summary>
internal static class TermId
{
    /// <summary>No term: unbound in a row, any term in a pattern, the default graph in a quad.</summary>
    public const int None = 0;

    /// <summary><c>owl:sameAs</c>, which is always the representative of its clique.</summary>
    public const int SameAs = 1;
}

/// <summary>
/// Positive 32-bit ids for terms, whose keys lie in chunks of bytes. It only grows, through any number of
/// <see cref="TermWriter"/>s at once, and is read without locks. A term that one lookup misses may be there at the next.
/// </summary>
internal sealed class TermDictionary : IIdHasher
{
    internal const int ChunkBytes = 1 << 17;

    [ThreadStatic]
    private static ArrayBufferWriter<byte>? _scratch;

    // | chunk: 27 | offset: 17 | length: 18 | kind: 2 |    A length of 0 means the whole chunk.
    private readonly PagedArray<long> _places = new();
    private readonly PagedArray<byte[]> _chunks = new();
    private readonly IdTable _ids;
    private int _limit = 1;
    private int _chunkCount;
    private long _chunkBytes;

    public TermDictionary(int initialSlots = 1024)
    {
        _ids = new IdTable(this, initialSlots);
        Writer = new TermWriter(this);
        Writer.Intern(Owl.SameAs);
    }

    /// <summary>The writer of whichever thread holds the transaction.</summary>
    public TermWriter Writer { get; }

    /// <summary>Every id is below this. Some below it are unused, and have <see cref="TermKind.None"/>.</summary>
    public int Limit => Volatile.Read(ref _limit);

    public long Bytes => _places.Bytes + _chunks.Bytes + _ids.Bytes + Interlocked.Read(ref _chunkBytes);

    public Term this[int id] => TermKey.Decode(KeyOf(id));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TermKind KindOf(int id) => (TermKind)(_places.Get(id) & 3);

    public bool IsLiteral(int id) => KindOf(id) == TermKind.Literal;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> KeyOf(int id)
    {
        long place = _places[id];
        byte[] chunk = _chunks[(int)(place >> 37)];
        int length = (int)(place >> 2) & ((1 << 18) - 1);
        return length == 0 ? chunk : chunk.AsSpan((int)(place >> 20) & (ChunkBytes - 1), length);
    }

    /// <summary>The id of a term, or <see cref="TermId.None"/>.</summary>
    public int Find(Term term)
    {
        try
        {
            return Find(Encode(term));
        }
        catch (EncoderFallbackException)
        {
            // Text that is not Unicode cannot have been stored.
            return TermId.None;
        }
    }

    public int Find(ReadOnlySpan<byte> key) => Find(key, TermKey.Hash(key));

    ulong IIdHasher.HashOf(int id) => TermKey.Hash(KeyOf(id));

    void IIdHasher.Prefetch(int id) => PrefetchKey(id);

    /// <summary>The key of a term, valid until this thread encodes another.</summary>
    internal static ReadOnlySpan<byte> Encode(Term term)
    {
        if (_scratch is not { Capacity: <= ChunkBytes })
            _scratch = new ArrayBufferWriter<byte>();
        _scratch.ResetWrittenCount();
        TermKey.Write(term, _scratch);
        return _scratch.WrittenSpan;
    }

    internal int Find(ReadOnlySpan<byte> key, ulong hash) => _ids.Find(hash, new Key(this, key));

    internal void PrefetchSlot(ulong hash) => _ids.Prefetch(hash);

    /// <summary>Returns the id that a hash probably stands for, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int PrefetchPlace(ulong hash)
    {
        int id = _ids.Candidate(hash);
        _places.Prefetch(id);
        return id;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void PrefetchKey(int id)
    {
        if (id == TermId.None)
            return;

        var key = KeyOf(id);
        Prefetch.Line(ref Unsafe.AsRef(in key[0]));
        Prefetch.Line(ref Unsafe.AsRef(in key[^1]));
    }

    /// <summary>Grows the hash table now to hold so many terms in all, while there are fewer to move.</summary>
    internal void Expect(int terms) => _ids.Reserve(terms, terms);

    /// <summary>Takes a run of ids for one writer, and returns the first.</summary>
    internal int ReserveIds(int count)
    {
        int end = Interlocked.Add(ref _limit, count);
        _places.EnsureRange(end - count, end);
        _ids.Reserve(end, end);
        return end - count;
    }

    internal (int Index, byte[] Bytes) AddChunk(int size)
    {
        int index = Interlocked.Increment(ref _chunkCount) - 1;
        Interlocked.Add(ref _chunkBytes, size);
        return (index, _chunks.Ensure(index) = GC.AllocateUninitializedArray<byte>(size, pinned: true));
    }

    /// <summary>Offers an id for a key that has been copied to a chunk. Returns the id that the key has in the end.</summary>
    internal int Publish(int id, ReadOnlySpan<byte> key, ulong hash, int chunk, int offset)
    {
        long length = key.Length > ChunkBytes ? 0 : key.Length;
        _places[id] = ((long)chunk << 37) | ((long)offset << 20) | (length << 2) | (long)TermKey.KindOf(key);
        int winner = _ids.CompareExchange(hash, new Key(this, key), id, TermId.None);
        if (winner == TermId.None)
            return id;

        _places[id] = 0;
        return winner;
    }

    private readonly ref struct Key(TermDictionary terms, ReadOnlySpan<byte> bytes) : IKey
    {
        private readonly ReadOnlySpan<byte> _bytes = bytes;

        public bool Matches(int id) => TermKey.Same(terms.KeyOf(id), _bytes);
    }
}
