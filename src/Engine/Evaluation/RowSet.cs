using Idem.Engine.Facts;

namespace Idem.Engine.Evaluation;

/// <summary>Distinct rows of cells, numbered in the order in which they came.</summary>
internal sealed class RowSet(int width, RowBudget budget)
{
    private const int InitialSlots = 16;

    private readonly RowTable _rows = new(width, budget);

    // Open addressing: each slot holds a row's number plus one, and at most half are in use.
    private int[] _slots = new int[InitialSlots];

    public int Count => _rows.Count;

    public ReadOnlySpan<int> this[int number] => _rows[number];

    /// <summary>The number of a row, or -1.</summary>
    public int Find(ReadOnlySpan<int> row) => SlotOf(row) - 1;

    /// <summary>Adds a row unless it is there, and returns whether it was new.</summary>
    public bool Add(ReadOnlySpan<int> row) => Count == Number(row);

    /// <summary>The number of a row, which is added unless it is there.</summary>
    public int Number(ReadOnlySpan<int> row)
    {
        ref int slot = ref SlotOf(row);
        if (slot != 0)
            return slot - 1;

        row.CopyTo(_rows.Add());
        slot = Count;
        if (Count > _slots.Length / 2)
            Grow();
        return Count - 1;
    }

    /// <summary>Empties the set, in time that does not depend on how large it once was.</summary>
    public void Clear()
    {
        if (_slots.Length > Math.Max(InitialSlots, 8L * Count))
            _slots = new int[InitialSlots];
        else
            Array.Clear(_slots);
        _rows.Truncate(0);
    }

    private ref int SlotOf(ReadOnlySpan<int> row)
    {
        ulong hash = 0;
        foreach (int cell in row)
            hash = Fact.Mix(hash, (uint)cell);

        int mask = _slots.Length - 1;
        int at = (int)hash & mask;
        while (_slots[at] != 0 && !row.SequenceEqual(_rows[_slots[at] - 1]))
            at = (at + 1) & mask;
        return ref _slots[at];
    }

    private void Grow()
    {
        if (_slots.Length == 1 << 30)
            throw new LimitExceededException($"The query would hold more than {_slots.Length / 2} distinct rows in one table.");

        _slots = new int[2 * _slots.Length];
        for (int number = 0; number < Count; number++)
            SlotOf(_rows[number]) = number + 1;
    }
}
