using System.Runtime.CompilerServices;

namespace Idem.Engine.Facts;

/// <summary>
/// One worker's way to change the table. It takes rows in runs and keeps its own counts and undo log,
/// so the only word that workers contend for is the hash slot of a fact that both found.
/// </summary>
internal sealed class FactWriter(FactTable table)
{
    private const int BatchSize = 128;
    private const int LongestRun = 256;

    private readonly Fact[] _batch = new Fact[BatchSize];
    private readonly ulong[] _hashes = new ulong[BatchSize];
    private int _batched;
    private int _next;
    private int _end;
    private int _run = 1;
    private long _stored;
    private long _asserted;

    /// <summary>The committed rows that this writer has changed.</summary>
    internal List<int> UndoLog { get; private set; } = [];

    /// <summary>Stores a fact, at the latest on <see cref="Flush"/>. Batches let the cache misses of many facts overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(Fact fact, ulong hash)
    {
        table.Newest.Prefetch(hash);
        _batch[_batched] = fact;
        _hashes[_batched] = hash;
        if (++_batched == BatchSize)
            Flush();
    }

    public void Store(Fact fact) => Store(fact, fact.Hash());

    public void Flush()
    {
        int count = _batched;
        _batched = 0;
        var rows = table.Rows;
        for (int i = 0; i < count; i++)
            rows.Prefetch(table.Newest.Candidate(_hashes[i]));
        for (int i = 0; i < count; i++)
            Add(_batch[i], _hashes[i]);
    }

    /// <summary>Stores a fact at once. False if it was stored already.</summary>
    public bool Add(Fact fact) => Add(fact, fact.Hash());

    /// <summary>Asserts the facts of many quads. Returns how many were not asserted before.</summary>
    public int Assert(ReadOnlySpan<EncodedQuad> quads)
    {
        const int Ahead = 16;
        int added = 0;
        for (int i = 0; i < quads.Length; i++)
        {
            if (i + Ahead < quads.Length)
                table.Newest.Prefetch(quads[i + Ahead].Fact.Hash());
            added += Assert(quads[i].Fact) ? 1 : 0;
        }

        return added;
    }

    /// <summary>Asserts a fact as written, and stores it until it is found to be outdated. False if it was asserted already.</summary>
    public bool Assert(Fact fact)
    {
        ulong hash = fact.Hash();
        while (true)
        {
            int row = table.NewestRow(fact, hash);
            int state = row == 0 ? 0 : Volatile.Read(ref table.Rows[row].State);
            if (table.IsAsserted(row, state, table.Version))
                return false;

            bool done = (state & Row.Dated) != 0 && table.DatesOf(row).Until >= table.Version ? TryReinstate(row)
                : (state & Row.Forever) == Row.Forever ? TryAssertStored(row, state)
                : TryAppend(fact, hash, row, asserted: true);
            if (done)
            {
                _asserted++;
                return true;
            }
        }
    }

    /// <summary>Ends the assertion of a fact, and leaves it stored. False if it was not asserted.</summary>
    public bool Retract(Fact fact)
    {
        int row = table.NewestRow(fact, fact.Hash());
        if (row == 0 || !table.IsAsserted(row, table.Rows[row].State, table.Version))
            return false;

        EndAssertion(row);
        _asserted--;
        return true;
    }

    /// <summary>Takes a row out of the closure: it is outdated or deleted. False if another worker was first.</summary>
    public bool End(int row)
    {
        ref int word = ref table.Rows[row].State;
        int state = Volatile.Read(ref word);
        if ((state & Row.Forever) != Row.Forever
            || Interlocked.CompareExchange(ref word, (state & ~Row.Forever) | table.Version, state) != state)
            return false;

        Log(row);
        _stored--;
        return true;
    }

    /// <summary>Gives back unused rows where it can, and hands over the changes in the counts.</summary>
    internal (long Stored, long Asserted) Pause(ref int reserved)
    {
        Flush();
        if (reserved == _end)
            reserved = _next;
        var counts = (_stored, _asserted);
        (_next, _end, _run, _stored, _asserted) = (0, 0, 1, 0, 0);
        return counts;
    }

    internal void Discard() => _batched = 0;

    internal void ForgetUndoLog() => UndoLog = UndoLog.Count == 0 ? UndoLog : [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Add(Fact fact, ulong hash)
    {
        while (table.NewestRow(fact, hash) is var row && (row == 0 || !table.Rows[row].IsStored))
        {
            if (TryAppend(fact, hash, row, asserted: false))
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryAppend(Fact fact, ulong hash, int predecessor, bool asserted)
    {
        if (_next == _end)
            TakeRows();

        // An outdated row that is stored again hands its assertion on, so that a fact has one live row at a time.
        bool inherits = predecessor != 0 && table.IsAsserted(predecessor, table.Rows[predecessor].State, table.Version);
        ref var row = ref table.Rows[_next];
        row.Fact = fact;
        row.State = Row.Forever | (asserted || inherits ? Row.Asserted : 0) | (predecessor != 0 ? Row.Successor : 0);
        if (table.Newest.CompareExchange(hash, new FactTable.Key(table.Rows, fact), _next, predecessor) != predecessor)
        {
            row = default;
            return false;
        }

        if (inherits)
            EndAssertion(predecessor);
        _next++;
        _stored++;
        return true;
    }

    private void TakeRows()
    {
        // Runs start short, because what is left of one when the round ends becomes a gap.
        _run = Math.Min(LongestRun, _run * 2);
        _next = table.ReserveRows(_run);
        _end = _next + _run;
    }

    // Retracted earlier in this same version, which no snapshot has seen.
    private bool TryReinstate(int row) =>
        Interlocked.CompareExchange(ref table.DatesOf(row).Until, Row.Forever, table.Version) == table.Version;

    private bool TryAssertStored(int row, int state)
    {
        table.DatesOf(row) = (table.Version, Row.Forever);
        if (Interlocked.CompareExchange(ref table.Rows[row].State, state | Row.Asserted | Row.Dated, state) != state)
            return false;

        Log(row);
        return true;
    }

    private void EndAssertion(int row)
    {
        // The dates come first: a reader that sees the flag must see them.
        ref int state = ref table.Rows[row].State;
        ref var dates = ref table.DatesOf(row);
        dates = ((state & Row.Dated) == 0 ? 0 : dates.Since, table.Version);
        Interlocked.Or(ref state, Row.Dated);
        Log(row);
    }

    private void Log(int row)
    {
        if (row < table.CommittedLimit)
            UndoLog.Add(row);
    }
}
