using System.Runtime.CompilerServices;
using Idem.Engine.Terms;

namespace Idem.Engine.Facts;

/// <summary>For each predicate, its rows in ascending order. One worker writes it at a time.</summary>
internal sealed class PredicateIndex
{
    private readonly PagedArray<PredicateRows> _lists = new();
    private long _listBytes;

    public long Bytes => _lists.Bytes + _listBytes;

    public PredicateRows? this[int predicate] => _lists.Get(predicate);

    public int Degree(int predicate) => this[predicate]?.Rows.Count ?? 0;

    /// <summary>Counts first, so that each list grows at most once.</summary>
    public void Link(PagedArray<Row> rows, int start, int end)
    {
        for (int row = start; row < end; row++)
        {
            ref var entry = ref rows[row];
            if (!entry.NeverExisted)
                (_lists.Ensure(entry.Fact.Predicate) ??= new PredicateRows()).Announced++;
        }

        for (int row = start; row < end; row++)
        {
            ref var entry = ref rows[row];
            if (!entry.NeverExisted)
                _listBytes += _lists[entry.Fact.Predicate]!.Add(row);
        }
    }
}

/// <summary>The rows of one predicate, ended ones included, and what is known of their shape.</summary>
internal sealed class PredicateRows
{
    private int[] _rows = new int[4];
    private int _count;
    private Sample? _sample;

    public ArraySegment<int> Rows
    {
        get
        {
            // The count is read first: the array that is read after it is at least that long.
            int count = Volatile.Read(ref _count);
            return new ArraySegment<int>(Volatile.Read(ref _rows), 0, count);
        }
    }

    /// <summary>How many rows the list will have when the current seal ends.</summary>
    public int Announced { get; set; }

    /// <summary>Appends a row that was announced, and returns how many bytes the list grew by.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Add(int row)
    {
        long growth = _count == _rows.Length ? Grow() : 0;
        _rows[_count] = row;
        Volatile.Write(ref _count, _count + 1);
        return growth;
    }

    /// <summary>The mean number of rows for each subject and for each object, from a sample that is redrawn as the list grows.</summary>
    public (double PerSubject, double PerObject) Fanout(FactTable table)
    {
        var rows = Rows;
        if (_sample is not { } sample || rows.Count > sample.Count + (sample.Count / 4))
            _sample = sample = new Sample(rows.Count, Measure(table.BySubject, 0), Measure(table.ByObject, 2));
        return (sample.PerSubject, sample.PerObject);

        // A group of n rows is drawn n times as often as a group of one, so the mean of 1/n estimates groups per row.
        double Measure(GroupIndex index, int position)
        {
            const int Cap = 128;
            int draws = Math.Min(rows.Count, 24);
            double groups = 0;
            for (int draw = 0; draw < draws; draw++)
            {
                var fact = table[rows[(int)((long)draw * rows.Count / draws)]];
                int size = index.GroupSize(index.FirstRow(fact[position], fact.Predicate), Cap);
                groups += 1.0 / Math.Max(1, size < Cap ? size : Math.Min(rows.Count, index.Degree(fact[position])));
            }

            return draws == 0 ? 0 : draws / groups;
        }
    }

    private long Grow()
    {
        int[] grown = GC.AllocateUninitializedArray<int>(Math.Max(Announced, _count + (_count / 2)));
        _rows.CopyTo(grown, 0);
        Volatile.Write(ref _rows, grown);
        return (long)(grown.Length - _count) * sizeof(int);
    }

    private sealed record Sample(int Count, double PerSubject, double PerObject);
}
