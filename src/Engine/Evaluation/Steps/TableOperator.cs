namespace Idem.Engine.Evaluation.Steps;

/// <summary>
/// Joins each row with a table, in the table's order. It hashes the table on whichever columns the row has bound,
/// so one operator serves as the source of a pipeline, as a hash join and as a test of membership.
/// </summary>
internal abstract class TableOperator(Slot[] targets, QueryContext context) : ChoiceOperator(context)
{
    private const int LargestUnindexed = 8;
    private const int MostKeyColumns = 32;

    private bool _filled;
    private Column[]? _columns;
    private Dictionary<ulong, TableIndex>? _indexes;
    private TableIndex? _index;
    private int _next;

    [Flags]
    private enum Column
    {
        Exact = 0,
        SometimesUnbound = 1,
        SometimesCompact = 2,
    }

    protected RowTable Table { get; } = new(targets.Length, context.Budget);

    /// <summary>The row of the table that is being tried.</summary>
    protected int Current { get; private set; }

    protected abstract void Fill();

    /// <summary>Whether the table must be filled again for the present row.</summary>
    protected virtual bool IsOutdated() => false;

    protected sealed override void Open()
    {
        if (IsOutdated() || !_filled)
        {
            (_filled, _columns, _indexes, _index) = (true, null, null, null);
            Table.Truncate(0);
            Fill();
        }

        _index = Table.Count > LargestUnindexed ? IndexForRow() : null;
        _next = _index?.First(targets) ?? 0;
    }

    protected sealed override bool MoveNext()
    {
        if ((uint)_next >= (uint)Table.Count)
            return false;

        Current = _next;
        _next = _index?.After(Current) ?? Current + 1;
        return true;
    }

    protected override long Apply() => Context.Unify(targets, Table[Current]) ? Table.MultiplicityOf(Current) : 0;

    private static Column KindOf(int cell) =>
        cell == 0 ? Column.SometimesUnbound : Cell.IsCompact(cell) ? Column.SometimesCompact : Column.Exact;

    private TableIndex? IndexForRow()
    {
        ulong shape = 0;
        for (int column = 0; column < Math.Min(targets.Length, MostKeyColumns); column++)
        {
            int cell = Context[targets[column]];
            if (cell == 0 || (_columns ??= Survey())[column].HasFlag(Column.SometimesUnbound))
                continue;

            bool byClique = Cell.IsCompact(cell) || _columns[column].HasFlag(Column.SometimesCompact);
            shape |= (byClique ? TableIndex.ByClique : TableIndex.ByName) << (2 * column);
        }

        if (shape == 0)
            return null;
        if (_index?.Shape == shape)
            return _index;

        _indexes ??= [];
        return _indexes.TryGetValue(shape, out var index) ? index : _indexes[shape] = new TableIndex(Table, shape, Context);
    }

    private Column[] Survey()
    {
        var columns = new Column[Math.Min(targets.Length, MostKeyColumns)];
        for (int row = 0; row < Table.Count; row++)
        {
            var cells = Table[row];
            for (int column = 0; column < columns.Length; column++)
                columns[column] |= KindOf(cells[column]);
        }

        return columns;
    }
}
