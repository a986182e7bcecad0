using Idem.Engine.Evaluation;
using Idem.Linq.Reading;
using Idem.Linq.Translation;

namespace Idem.Linq.Querying;

/// <summary>One run of a compiled query, read row by row.</summary>
internal sealed class QueryResults(CompiledQuery query, QueryRun run)
{
    private readonly int[] _row = new int[query.Width];
    private QueryCursor? _cursor;

    public CompiledQuery Query => query;

    /// <summary>The facts that the plan and the loading of objects have read so far.</summary>
    public long FactsTouched => run.Graph.FactsTouched + (_cursor?.FactsTouched ?? 0);

    public string Plan => query.Plan.For(run.Graph.Closure).ToString();

    public bool MoveNext()
    {
        run.Cancellation.ThrowIfCancellationRequested();
        _cursor ??= query.Plan.Start(run);
        if (!_cursor.MoveNext())
            return false;

        for (int column = 0; column < _row.Length; column++)
            _row[column] = _cursor.Id(column);
        return true;
    }

    /// <summary>Makes the element of the last row that was found.</summary>
    public object? Shape() => query.Shaper(run, _row);

    /// <summary>The value of a query that has one, with the errors of LINQ to Objects.</summary>
    public object? Value()
    {
        if (!MoveNext())
            return query.Fallback is { } fallback ? fallback(run, _row) : throw NoElement(query.Pick);
        return query.Pick == Pick.Single && MoveNext()
            ? throw new InvalidOperationException("Sequence contains more than one element")
            : Shape();
    }

    private static Exception NoElement(Pick pick, string index = "index") =>
        pick == Pick.Indexed ? new ArgumentOutOfRangeException(index) : new InvalidOperationException("Sequence contains no elements");
}
