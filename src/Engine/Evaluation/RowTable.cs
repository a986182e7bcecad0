namespace Idem.Engine.Evaluation;

/// <summary>Rows of cells, side by side in one array and counted against the budget.</summary>
internal sealed class RowTable(int width, RowBudget budget)
{
    private int[] _cells = [];
    private long[] _multiplicities = [];

    public int Count { get; private set; }

    public Span<int> this[int row] => _cells.AsSpan(row * width, width);

    public ref long MultiplicityOf(int row) => ref _multiplicities[row];

    /// <summary>Appends a row for the caller to fill.</summary>
    public Span<int> Add(long multiplicity = 1)
    {
        budget.Take(1);
        if (Count == _multiplicities.Length)
            Grow();
        _multiplicities[Count] = multiplicity;
        return this[Count++];
    }

    /// <summary>Drops the rows from this one on.</summary>
    public void Truncate(int count)
    {
        budget.Release(Count - count);
        Count = count;
    }

    private void Grow()
    {
        int capacity = (int)Math.Min(Math.Max(4, 2L * Count), Array.MaxLength / Math.Max(1, width));
        if (capacity == Count)
            throw new LimitExceededException($"The query would hold more than {Count} rows of {width} values in one table.");

        Array.Resize(ref _multiplicities, capacity);
        Array.Resize(ref _cells, capacity * width);
    }
}
