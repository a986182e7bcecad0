using System.Runtime.CompilerServices;
using Idem.Engine.Terms;

namespace Idem.Engine.Facts;

/// <summary>Walks the facts of a view that match a pattern, along the best index for it. It allocates nothing.</summary>
internal struct FactCursor
{
    private readonly FactView _view;
    private readonly Layer _layer;
    private readonly Path _path;
    private readonly PagedArray<int>? _links;
    private readonly int[]? _list;
    private readonly int _end;
    private readonly int _subject;
    private readonly int _object;
    private int _next;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FactCursor(FactView view, Fact pattern, Layer layer)
    {
        _view = view;
        _layer = layer;
        var table = view.Table;
        var (subject, predicate, @object) = pattern;
        if (subject == 0 && @object == 0)
        {
            if (predicate == 0)
            {
                (_path, _next, _end) = (Path.Table, 1, view.Limit);
            }
            else
            {
                var rows = table.ByPredicate[predicate]?.Rows ?? default;
                (_path, _list, _end) = (Path.Predicate, rows.Array, rows.Count);
            }
        }
        else if (predicate == 0)
        {
            bool bySubject = @object == 0 || (subject != 0 && table.BySubject.Degree(subject) <= table.ByObject.Degree(@object));
            var index = bySubject ? table.BySubject : table.ByObject;
            (_path, _links, _next, _subject, _object) =
                (Path.Term, index.Links, index.Head(bySubject ? subject : @object), subject, @object);
        }
        else if (subject == 0 || @object == 0)
        {
            var index = subject != 0 ? table.BySubject : table.ByObject;
            (_path, _links, _next) = (Path.Group, index.Links, index.FirstRow(subject | @object, predicate));
        }
        else
        {
            (_path, _next) = (Path.Single, view.Find(pattern, layer));
        }
    }

    private enum Path
    {
        Single,
        Group,
        Term,
        Predicate,
        Table,
    }

    public Fact Current { get; private set; }

    /// <summary>The row of <see cref="Current"/>.</summary>
    public int Row { get; private set; }

    /// <summary>How many rows the cursor has passed that its view does not show.</summary>
    public int Skipped { get; private set; }

    public readonly FactCursor GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        while (NextRow() is not 0 and var row)
        {
            if (row >= _view.Limit)
                continue;

            ref var entry = ref _view.Table.Rows[row];
            if (!_view.Shows(row, entry.State, _layer))
            {
                Skipped++;
            }
            else if ((_subject == 0 || entry.Fact.Subject == _subject) && (_object == 0 || entry.Fact.Object == _object))
            {
                Current = entry.Fact;
                Row = row;
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextRow()
    {
        int at = _next;
        switch (_path)
        {
            case Path.Group:
                _next = at == 0 ? 0 : Math.Max(0, Volatile.Read(ref _links![at]));
                return at;
            case Path.Single:
                _next = 0;
                return at;
            case Path.Term:
                _next = at == 0 ? 0 : Volatile.Read(ref _links![at]) & ~GroupIndex.EndOfGroup;
                return at;
            case Path.Predicate:
                return at < _end && _list![at] < _view.Limit ? _list[_next++] : 0;
            default:
                return at < _end ? _next++ : 0;
        }
    }
}
