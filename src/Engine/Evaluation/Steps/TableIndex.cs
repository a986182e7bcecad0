namespace Idem.Engine.Evaluation.Steps;

/// <summary>The rows of a table, chained in their order by the values of some columns.</summary>
internal sealed class TableIndex
{
    /// <summary>The two bits that a shape has for a column which is compared name by name.</summary>
    public const ulong ByName = 1;

    /// <summary>The same for a column in which either side may be compact.</summary>
    public const ulong ByClique = 2;

    private const int End = -1;

    private readonly QueryContext _context;
    private readonly int[] _columns;
    private readonly int[] _key;
    private readonly RowSet _keys;
    private readonly List<int> _firstRows = [];
    private readonly int[] _nextRows;

    public TableIndex(RowTable table, ulong shape, QueryContext context)
    {
        (Shape, _context) = (shape, context);
        _columns = [.. Enumerable.Range(0, 32).Where(column => Use(column) != 0)];
        _key = new int[_columns.Length];

        // Its keys are no more than the rows, which have been counted.
        _keys = new RowSet(_columns.Length, new RowBudget(int.MaxValue));
        _nextRows = new int[table.Count];
        for (int row = table.Count - 1; row >= 0; row--)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            for (int part = 0; part < _key.Length; part++)
                SetKey(part, table[row][_columns[part]]);

            int number = _keys.Number(_key);
            if (number == _firstRows.Count)
                _firstRows.Add(End);
            (_nextRows[row], _firstRows[number]) = (_firstRows[number], row);
        }
    }

    public ulong Shape { get; }

    /// <summary>The first row that may agree with these slots of the context's row, or a negative number.</summary>
    public int First(Slot[] targets)
    {
        for (int part = 0; part < _key.Length; part++)
            SetKey(part, _context[targets[_columns[part]]]);
        return _keys.Find(_key) is >= 0 and var number ? _firstRows[number] : End;
    }

    public int After(int row) => _nextRows[row];

    private ulong Use(int column) => (Shape >> (2 * column)) & 3;

    private void SetKey(int part, int cell) =>
        _key[part] = Use(_columns[part]) == ByClique ? Cell.Representative(_context.Expansion, cell) : cell;
}
