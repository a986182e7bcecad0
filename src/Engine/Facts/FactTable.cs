using System.Runtime.CompilerServices;
using Idem.Engine.Terms;

namespace Idem.Engine.Facts;

/// <summary>
/// The append-only table of facts. Any number of <see cref="FactWriter"/>s add rows at once, by compare-and-swap;
/// <see cref="Seal"/> then makes those rows findable by pattern. Readers go through a <see cref="FactView"/> and never wait.
/// </summary>
internal sealed class FactTable : IIdHasher
{
    private readonly SparseArray<(int Since, int Until)> _dates = new();
    private readonly int _chunkRows;
    private readonly int _maxRows;
    private int _reserved = 1;
    private int _frozenLimit = 1;
    private int _rolledBackTo;
    private (int Limit, int Version, long Stored, long Asserted) _committed = (1, 0, 0, 0);

    public FactTable(int threads, Tuning tuning, int maxRows)
    {
        _chunkRows = tuning.ChunkRows;
        _maxRows = maxRows;
        Newest = new IdTable(this, tuning.InitialSlots);
        BySubject = new GroupIndex(Rows, position: 0, threads, tuning.InitialSlots);
        ByObject = new GroupIndex(Rows, position: 2, threads, tuning.InitialSlots);
        Writers = [.. Enumerable.Range(0, threads).Select(_ => new FactWriter(this))];
    }

    /// <summary>One writer for each worker. The first belongs to the thread that holds the transaction.</summary>
    public FactWriter[] Writers { get; }

    /// <summary>The version that is being written.</summary>
    public int Version { get; private set; } = 1;

    /// <summary>Every sealed row is below this.</summary>
    public int Limit { get; private set; } = 1;

    public long StoredCount { get; private set; }

    public long AssertedCount { get; private set; }

    /// <summary>At least this many rows are neither stored nor asserted.</summary>
    public long DeadRows => Limit - StoredCount - AssertedCount;

    /// <summary>The rows that writes took and then rolled back.</summary>
    public long RolledBackRows { get; private set; }

    /// <summary>How many more rows there may be.</summary>
    public long Room => (long)_maxRows - _reserved;

    /// <summary>The sealed rows, with every change made to them so far.</summary>
    public FactView Current => new(this, Limit, Version);

    public long Bytes => Rows.Bytes + _dates.Bytes + Newest.Bytes + BySubject.Bytes + ByObject.Bytes + ByPredicate.Bytes;

    internal PagedArray<Row> Rows { get; } = new();

    /// <summary>The newest row of each fact.</summary>
    internal IdTable Newest { get; }

    internal GroupIndex BySubject { get; }

    internal GroupIndex ByObject { get; }

    internal PredicateIndex ByPredicate { get; } = new();

    /// <summary>Rows below this belong to a committed snapshot, so a change to them must be logged.</summary>
    internal int CommittedLimit => _committed.Limit;

    public Fact this[int row] => Rows[row].Fact;

    /// <summary>How many rows mention a term, ended ones included.</summary>
    public long Degree(int term) => (long)BySubject.Degree(term) + ByObject.Degree(term) + ByPredicate.Degree(term);

    /// <summary>Makes room for so many more rows at once, which saves growing in steps.</summary>
    public void Expect(long rows)
    {
        int total = (int)Math.Min(_maxRows, _reserved + rows);
        Rows.EnsureRange(_reserved, total);

        // Reasoning usually adds more, and slots cost less to have than to move.
        int withInferences = (int)Math.Min(_maxRows, total + (rows / 2));
        Newest.Reserve(withInferences, withInferences);
    }

    /// <summary>Makes room for the rows that a round will add if it goes on as it began. Any worker may call it.</summary>
    public void Extrapolate(int tasksDone, int tasks)
    {
        // The work may lie mostly at the start, so the guess is not trusted far once a wrong one would be dear.
        const int CheapRows = 1 << 20;
        long added = Volatile.Read(ref _reserved) - Limit;
        int total = (int)Math.Min(_maxRows, Limit + Math.Min(Math.Max(CheapRows, 8 * added), 0.9 * added * tasks / tasksDone));
        Newest.Reserve(total, total);
    }

    /// <summary>Links the rows added since the last call into the indexes. No writer may be at work.</summary>
    public void Seal(Workers workers)
    {
        foreach (var writer in Writers)
        {
            var (stored, asserted) = writer.Pause(ref _reserved);
            StoredCount += stored;
            AssertedCount += asserted;
        }

        int start = Limit;
        int end = _reserved;
        if (start == end)
            return;

        BySubject.MakeRoom(start, end);
        ByObject.MakeRoom(start, end);
        int shards = BySubject.Shards;
        workers.ForEach(2 * shards + 1, inParallel: end - start > 2 * _chunkRows, (_, task) =>
        {
            // Subjects usually have the most groups, and the longest tasks go first.
            if (task == shards)
                ByPredicate.Link(Rows, start, end);
            else
                (task < shards ? BySubject : ByObject).Link(start, end, task % (shards + 1));
        });
        Limit = end;
    }

    /// <summary>A view that later changes do not reach. The table must be sealed.</summary>
    public FactView Freeze() => new(this, _frozenLimit = Limit, Version++);

    /// <summary>
    /// Shortens the scan for a pattern by the rows that came and went within this version. Any worker may, but not during a seal.
    /// </summary>
    public void Prune(Fact pattern)
    {
        if (pattern.Predicate != 0 && (pattern.Subject == 0) != (pattern.Object == 0))
            (pattern.Subject != 0 ? BySubject : ByObject).Prune(pattern.Subject | pattern.Object, pattern.Predicate, _frozenLimit);
    }

    /// <summary>Keeps everything up to the last frozen view. Nothing may have changed since.</summary>
    public void Commit()
    {
        _committed = (Limit, Version - 1, StoredCount, AssertedCount);
        foreach (var writer in Writers)
            writer.ForgetUndoLog();
    }

    /// <summary>
    /// Undoes everything since the last commit. New rows stay in place, since readers may be passing through them, but no view shows them.
    /// </summary>
    public void Rollback()
    {
        foreach (var writer in Writers)
        {
            writer.Discard();
            writer.Pause(ref _reserved);
        }

        int first = Math.Max(_committed.Limit, _rolledBackTo);
        for (int row = first; row < _reserved; row++)
            Rows[row].State &= Row.Successor;
        RolledBackRows += _reserved - first;
        _rolledBackTo = _reserved;

        foreach (int row in Writers.SelectMany(writer => writer.UndoLog))
            Restore(row);

        Version++;
        (_, _, StoredCount, AssertedCount) = _committed;
        foreach (var writer in Writers)
            writer.ForgetUndoLog();
    }

    ulong IIdHasher.HashOf(int id) => Rows[id].Fact.Hash();

    void IIdHasher.Prefetch(int id) => Rows.Prefetch(id);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int NewestRow(Fact fact, ulong hash) => Newest.Find(hash, new Key(Rows, fact));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool IsAsserted(int row, int state, int version) =>
        (state & Row.Asserted) != 0
            && ((state & Row.Dated) == 0 || (_dates.Get(row) is var (since, until) && since <= version && version < until));

    internal ref (int Since, int Until) DatesOf(int row) => ref _dates.Ensure(row);

    /// <summary>Takes a run of rows for one writer, and returns the first.</summary>
    internal int ReserveRows(int count)
    {
        int end = Interlocked.Add(ref _reserved, count);
        Rows.EnsureRange(end - count, end);
        if (end - count > _maxRows)
            throw new LimitExceededException($"The graph would grow past Limits.MaxTriples, which is {_maxRows} rows.");

        Newest.Reserve(end, end);
        return end - count;
    }

    private void Restore(int row)
    {
        ref var entry = ref Rows[row];
        if ((entry.State & Row.Forever) > _committed.Version)
            entry.State |= Row.Forever;
        if ((entry.State & Row.Dated) != 0 && _dates.Get(row).Since > _committed.Version)
            entry.State &= ~(Row.Asserted | Row.Dated);
        else if ((entry.State & Row.Dated) != 0 && _dates.Get(row).Until > _committed.Version)
            DatesOf(row).Until = Row.Forever;

        ulong hash = entry.Fact.Hash();
        Newest.CompareExchange(hash, new Key(Rows, entry.Fact), row, NewestRow(entry.Fact, hash));
    }

    internal readonly struct Key(PagedArray<Row> rows, Fact fact) : IKey
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Matches(int id)
        {
            ref var other = ref rows[id].Fact;
            return other.Subject == fact.Subject && other.Object == fact.Object && other.Predicate == fact.Predicate;
        }
    }
}
