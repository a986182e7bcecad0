namespace Idem.Engine.Evaluation;

/// <summary>Counts what one run of a query holds in memory, against <see cref="GraphLimits.MaxBufferedRows"/>.</summary>
internal sealed class RowBudget(int limit)
{
    private long _held;

    public int Limit => limit;

    public void Take(int rows)
    {
        if ((_held += rows) > limit)
        {
            throw new LimitExceededException(
                $"The query would hold more than Limits.MaxBufferedRows, which is {limit}, to sort, group, join or remove duplicates. "
                + "Narrow the query, or raise the limit.");
        }
    }

    public void Release(int rows) => _held -= rows;
}
