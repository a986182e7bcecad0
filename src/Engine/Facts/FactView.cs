using System.Runtime.CompilerServices;

namespace Idem.Engine.Facts;

/// <summary>The table as of one moment: the rows below a limit that a version had not ended.</summary>
internal readonly record struct FactView(FactTable Table, int Limit, int Version)
{
    public Fact this[int row] => Table[row];

    /// <summary>The facts that match a pattern, in which 0 is any term. The order is the same each time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FactCursor Scan(int subject, int predicate, int @object, Layer layer = Layer.Stored) =>
        new(this, new Fact(subject, predicate, @object), layer);

    public bool Contains(Fact fact, Layer layer = Layer.Stored) => Find(fact, layer) != 0;

    /// <summary>The row of a fact, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(Fact fact, Layer layer = Layer.Stored)
    {
        int row = Table.NewestRow(fact, fact.Hash());
        if (row < Limit)
            return row != 0 && Shows(row, Table.Rows[row].State, layer) ? row : 0;
        return (Table.Rows[row].State & Row.Successor) == 0 ? 0 : FindPredecessor(fact, layer);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Shows(int row, int state, Layer layer) =>
        layer == Layer.Stored ? (state & Row.Forever) > Version : Table.IsAsserted(row, state, Version);

    /// <summary>Whether a row below the limit is stored.</summary>
    public bool IsStored(int row) => Shows(row, Table.Rows[row].State, Layer.Stored);

    /// <summary>Whether some fact has the term in any position.</summary>
    public bool Mentions(int term, Layer layer = Layer.Stored) =>
        Scan(term, 0, 0, layer).MoveNext() || Scan(0, 0, term, layer).MoveNext() || Scan(0, term, 0, layer).MoveNext();

    /// <summary>The rows that have the term in any position. A row that has it twice comes twice.</summary>
    public IEnumerable<int> RowsMentioning(int term, Layer layer = Layer.Stored)
    {
        for (int position = 0; position < 3; position++)
        {
            for (var rows = Scan(position == 0 ? term : 0, position == 1 ? term : 0, position == 2 ? term : 0, layer); rows.MoveNext();)
                yield return rows.Row;
        }
    }

    /// <summary>The rows of a predicate from one row on, ended ones included, in ascending order.</summary>
    public ArraySegment<int> RowsSince(int first, int predicate)
    {
        var rows = Table.ByPredicate[predicate]?.Rows ?? ArraySegment<int>.Empty;
        return rows[Place(first)..Place(Math.Max(first, Limit))];

        int Place(int row) => rows.AsSpan().BinarySearch(row) is var at && at >= 0 ? at : ~at;
    }

    /// <summary>About how many rows a scan would pass through. It is 0 only if there are none.</summary>
    public double Estimate(int subject, int predicate, int @object)
    {
        const int Cap = 32;
        if (subject != 0 && predicate != 0 && @object != 0)
            return 1;
        if (subject == 0 && @object == 0)
            return predicate == 0 ? Limit : Table.ByPredicate.Degree(predicate);
        if (subject != 0 && @object != 0)
            return Math.Min(Table.BySubject.Degree(subject), Table.ByObject.Degree(@object));

        var (index, term) = subject != 0 ? (Table.BySubject, subject) : (Table.ByObject, @object);
        if (predicate == 0)
            return index.Degree(term);

        int size = index.GroupSize(index.FirstRow(term, predicate), Cap);
        return size < Cap ? size : Math.Min(index.Degree(term), Table.ByPredicate.Degree(predicate));
    }

    /// <summary>About how many rows of a predicate each of its subjects has, and each of its objects.</summary>
    public (double PerSubject, double PerObject) Fanout(int predicate) => Table.ByPredicate[predicate]?.Fanout(Table) ?? default;

    private int FindPredecessor(Fact fact, Layer layer)
    {
        bool bySubject = Table.BySubject.Degree(fact.Subject) <= Table.ByObject.Degree(fact.Object);
        for (var rows = Scan(bySubject ? fact.Subject : 0, fact.Predicate, bySubject ? 0 : fact.Object, layer); rows.MoveNext();)
        {
            if (rows.Current == fact)
                return rows.Row;
        }

        return 0;
    }
}
