using Idem.Engine.Evaluation.Steps;

namespace Idem.Engine.Evaluation;

/// <summary>The rows of one run of a plan, computed as they are asked for. One thread reads it at a time.</summary>
internal sealed class QueryCursor(QueryContext context, Operator root, Slot[] columns)
{
    private long _multiplicity;
    private long _repeats;
    private bool _started;

    public QueryContext Context => context;

    /// <summary>How many equal rows the one from <see cref="MoveNextCounted"/> stands for.</summary>
    /// <exception cref="LimitExceededException">There are too many to count.</exception>
    public long Multiplicity => Evaluation.Multiplicity.Exact(_multiplicity);

    public long FactsTouched => context.FactsTouched;

    /// <summary>The term in a column, or null where it is unbound.</summary>
    public Term? this[int column] => context.Decode(Id(column));

    /// <summary>The id in a column: 0 if unbound, positive if the store has the term, and negative if the query computed it.</summary>
    public int Id(int column) => context[columns[column]];

    /// <summary>The term for any id that this cursor has given.</summary>
    public Term? Decode(int id) => context.Decode(id);

    /// <summary>Moves to the next row of the bag.</summary>
    public bool MoveNext()
    {
        if (_repeats > 0)
            context.Cancellation.ThrowIfCancellationRequested();
        else if (MoveNextCounted())
            _repeats = _multiplicity;
        else
            return false;

        _repeats--;
        return true;
    }

    /// <summary>Moves to the next row, which stands for <see cref="Multiplicity"/> equal ones.</summary>
    public bool MoveNextCounted()
    {
        if (_started && _multiplicity == 0)
            return false;

        context.Cancellation.ThrowIfCancellationRequested();
        _multiplicity = _started ? root.Next() : root.First();
        _started = true;
        return _multiplicity > 0;
    }
}
