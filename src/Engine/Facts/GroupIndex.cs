using System.Numerics;
using System.Runtime.CompilerServices;
using Idem.Engine.Terms;

namespace Idem.Engine.Facts;

/// <summary>
/// For each term, a list of the rows that have it as subject (or as object), in which the rows of one predicate lie together
/// as a <em>group</em>. A hash table gives each group's first row (Motik et al., AAAI 2014).
/// </summary>
/// <remarks>
/// A new row goes in after its group's first, so that entry never changes. Terms are split into shards, and one worker
/// links each shard: there is nothing to contend for, and a reader sees each list either before or after a single store.
/// </remarks>
internal sealed class GroupIndex : IIdHasher
{
    /// <summary>Set in the link of a group's last row.</summary>
    public const int EndOfGroup = int.MinValue;

    private const int BatchSize = 128;

    private readonly PagedArray<Row> _rows;
    private readonly int _position;
    private readonly PagedArray<(int Head, int Degree)> _terms = new();
    private readonly IdTable[] _firstRows;
    private readonly int[] _groupCounts;

    public GroupIndex(PagedArray<Row> rows, int position, int threads, int initialSlots)
    {
        _rows = rows;
        _position = position;
        Shards = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(threads, 1, 8));
        _firstRows = [.. Enumerable.Range(0, Shards).Select(_ => new IdTable(this, initialSlots, hasOneWriter: true))];
        _groupCounts = new int[Shards];
    }

    public int Shards { get; }

    /// <summary>For each row, the next in its term's list, and <see cref="EndOfGroup"/>.</summary>
    public PagedArray<int> Links { get; } = new();

    public long Bytes => Links.Bytes + _terms.Bytes + _firstRows.Sum(table => table.Bytes);

    public int Head(int term) => _terms.Get(term).Head;

    /// <summary>The length of a term's list, ended rows included.</summary>
    public int Degree(int term) => _terms.Get(term).Degree;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstRow(int term, int predicate) => _firstRows[ShardOf(term)].Find(Hash(term, predicate), new Key(this, term, predicate));

    /// <summary>The length of the group that starts at a row, counted up to a cap.</summary>
    public int GroupSize(int first, int cap)
    {
        int size = first == 0 ? 0 : 1;
        for (int link = first; size > 0 && size < cap && (link = Links[link]) > 0;)
            size++;
        return size;
    }

    public void MakeRoom(int start, int end) => Links.EnsureRange(start, end);

    /// <summary>Links those rows of a range whose term is in one shard.</summary>
    public void Link(int start, int end, int shard)
    {
        var firstRows = _firstRows[shard];
        int groups = _groupCounts[shard];
        Span<Entry> batch = stackalloc Entry[BatchSize];
        for (int row = start; row < end;)
        {
            int expected = firstRows.HasRoomFor(groups + BatchSize) ? 0 : Extrapolate(groups - _groupCounts[shard], row - start, end - row);
            firstRows.Reserve(groups + Math.Max(BatchSize, expected), end);

            // Each pass starts loading what the next will read.
            var entries = batch[..Gather(ref row, end, shard, batch)];
            foreach (var entry in entries)
            {
                int first = firstRows.Candidate(entry.Hash);
                _rows.Prefetch(first);
                Links.Prefetch(first);
            }

            foreach (var entry in entries)
                groups += Link(entry, firstRows) ? 1 : 0;
        }

        _groupCounts[shard] = groups;
    }

    /// <summary>
    /// Unlinks those rows of a group that were added from <paramref name="firstUnseen"/> on and have ended: no snapshot ever shows them.
    /// A row keeps its own link, so a reader that stands on it goes on, and two workers that race can only leave one in.
    /// </summary>
    public void Prune(int term, int predicate, int firstUnseen)
    {
        for (int kept = FirstRow(term, predicate); kept != 0 && Links[kept] is > 0 and var next;)
        {
            if (next >= firstUnseen && !_rows[next].IsStored && (_rows[next].State & Row.Asserted) == 0)
                Volatile.Write(ref Links[kept], Links[next]);
            else
                kept = next;
        }
    }

    ulong IIdHasher.HashOf(int id) => Hash(TermOf(_rows[id].Fact), _rows[id].Fact.Predicate);

    void IIdHasher.Prefetch(int id) => _rows.Prefetch(id);

    // Groups are expected to keep coming at the same rate, but the guess is not trusted far.
    private static int Extrapolate(int newGroups, int rowsDone, int rowsLeft) =>
        (int)(newGroups * Math.Min(15, (double)rowsLeft / Math.Max(1, rowsDone)));

    private static ulong Hash(int term, int predicate) => Fact.Mix((uint)term, (uint)predicate);

    // Neighbouring terms share a shard, and so do their cache lines.
    private int ShardOf(int term) => (term >> 6) & (Shards - 1);

    private int TermOf(in Fact fact) => _position == 0 ? fact.Subject : fact.Object;

    /// <summary>Fills a batch with the next rows of a shard, and returns how many it holds.</summary>
    private int Gather(ref int next, int end, int shard, Span<Entry> batch)
    {
        var firstRows = _firstRows[shard];
        var (row, count) = (next, 0);
        for (; row < end && count < batch.Length; row++)
        {
            ref var source = ref _rows[row];
            int term = TermOf(source.Fact);

            // Written first and kept or not, since a branch on the shard cannot be predicted.
            batch[count] = new Entry(0, row, term, source.Fact.Predicate);
            count += (!source.NeverExisted & (ShardOf(term) == shard)) ? 1 : 0;
        }

        foreach (ref var entry in batch[..count])
        {
            entry = entry with { Hash = Hash(entry.Term, entry.Predicate) };
            firstRows.Prefetch(entry.Hash);
            Prefetch.Line(ref _terms.Ensure(entry.Term));
        }

        next = row;
        return count;
    }

    /// <summary>True if the row starts a group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Link(in Entry entry, IdTable firstRows)
    {
        ref var list = ref _terms[entry.Term];
        list.Degree++;
        ref int link = ref Links[entry.Row];
        link = list.Head | EndOfGroup;
        int first = firstRows.CompareExchange(entry.Hash, new Key(this, entry.Term, entry.Predicate), entry.Row, 0);
        if (first == 0)
        {
            Volatile.Write(ref list.Head, entry.Row);
            return true;
        }

        ref int second = ref Links[first];
        link = second;
        Volatile.Write(ref second, entry.Row);
        return false;
    }

    private readonly record struct Entry(ulong Hash, int Row, int Term, int Predicate);

    private readonly struct Key(GroupIndex index, int term, int predicate) : IKey
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Matches(int id)
        {
            ref var fact = ref index._rows[id].Fact;
            return index.TermOf(fact) == term && fact.Predicate == predicate;
        }
    }
}
