namespace Idem.Engine.Expressions;

internal enum AggregateFunction
{
    Count,
    Sum,
    Min,
    Max,
    Avg,
    Sample,
    GroupConcat,

    /// <summary>Computed by <see cref="Aggregate.Native"/>.</summary>
    Native,
}

/// <summary>An aggregate, and the variable that takes its value. The argument is null for <c>COUNT(*)</c>.</summary>
internal sealed record Aggregate(Variable Target, AggregateFunction Function, Expr? Argument, bool Distinct = false, string Separator = " ")
{
    /// <summary>A front end's own aggregate, and its name in printed plans.</summary>
    public (string Name, Func<IAccumulator> Create)? Native { get; init; }
}

/// <summary>The running value of one aggregate over one group.</summary>
internal interface IAccumulator
{
    /// <summary>The value so far, or null for an error.</summary>
    Term? Result { get; }

    /// <summary>Takes a value that occurs <paramref name="multiplicity"/> times, without enumerating them.</summary>
    void Add(Term? value, long multiplicity);
}
