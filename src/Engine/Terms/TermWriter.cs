namespace Idem.Engine.Terms;

/// <summary>One thread's way to add terms. It takes ids and bytes in runs, so threads share no counter per term.</summary>
internal sealed class TermWriter(TermDictionary terms)
{
    private const int LongestRun = 256;

    private int _nextId;
    private int _endId;
    private int _run = 4;
    private (int Index, byte[] Bytes) _chunk = (0, []);
    private int _used;

    public TermDictionary Terms => terms;

    /// <summary>How many terms this writer has added.</summary>
    public long Added { get; private set; }

    public int Intern(Term term) => Intern(TermDictionary.Encode(term));

    /// <summary>The id of a <see cref="TermKey"/>, which is added if it is new.</summary>
    public int Intern(ReadOnlySpan<byte> key) => Intern(key, TermKey.Hash(key));

    public int Intern(ReadOnlySpan<byte> key, ulong hash) => terms.Find(key, hash) is not TermId.None and var id ? id : Add(key, hash);

    private int Add(ReadOnlySpan<byte> key, ulong hash)
    {
        if (_nextId == _endId)
        {
            _run = Math.Min(LongestRun, _run * 2);
            _nextId = terms.ReserveIds(_run);
            _endId = _nextId + _run;
        }

        if (key.Length > _chunk.Bytes.Length - _used)
        {
            _chunk = terms.AddChunk(Math.Max(key.Length, Math.Clamp(_chunk.Bytes.Length * 2, 512, TermDictionary.ChunkBytes)));
            _used = 0;
        }

        key.CopyTo(_chunk.Bytes.AsSpan(_used));
        int id = terms.Publish(_nextId, key, hash, _chunk.Index, _used);
        if (id == _nextId)
        {
            _nextId++;
            _used += key.Length;
            Added++;
        }
        else if (key.Length > TermDictionary.ChunkBytes)
        {
            // An oversized chunk holds one key only: offsets do not reach its end.
            _used = key.Length;
        }

        return id;
    }
}
