using System.Runtime.InteropServices;
using Idem.Engine.Evaluation.Computations;
using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation.Steps;

/// <summary>One aggregate of a <see cref="GroupStep"/>.</summary>
/// <param name="Target">The variable that takes its value.</param>
/// <param name="Aggregate">What it computes.</param>
/// <param name="Argument">Null for COUNT of rows or of a variable, which reads no names.</param>
/// <param name="Counted">The variables of such a COUNT.</param>
internal sealed record Aggregation(Slot Target, Aggregate Aggregate, Computation? Argument, Slot[] Counted)
{
    /// <summary>The counted variables that may be compact. A distinct row of them counts once for each choice of names.</summary>
    public Slot[] Compact { get; init; } = [];

    public override string ToString() => $"{Target} = {Aggregate.Print(_ => Argument?.ToString())}";
}

/// <summary>The running values of one aggregate, one for each group. Multiplicities are added or multiplied, never enumerated.</summary>
internal sealed class Aggregator(Aggregation aggregation, QueryContext context)
{
    private readonly Aggregate _plain = aggregation.Aggregate with { Distinct = false };
    private readonly List<long> _counts = [];
    private readonly List<IAccumulator> _accumulators = [];

    // For DISTINCT: the group, then the argument or the counted variables.
    private readonly int[] _key = new int[1 + (aggregation.Argument is null ? aggregation.Counted.Length : 1)];
    private RowSet? _seen;

    public void Clear()
    {
        _counts.Clear();
        _accumulators.Clear();
        _seen?.Clear();
    }

    public void AddGroup()
    {
        if (aggregation.Argument is null)
            _counts.Add(0);
        else
            _accumulators.Add(Accumulators.Create(_plain, context.Closure.Options.Limits));
    }

    public void Add(int group, long multiplicity)
    {
        if (aggregation.Argument is not { } argument)
        {
            Count(group, multiplicity);
        }
        else if (!aggregation.Aggregate.Distinct)
        {
            bool isExtreme = _plain.Function is AggregateFunction.Min or AggregateFunction.Max or AggregateFunction.Sample;
            _accumulators[group].Add(argument.Evaluate(context), isExtreme ? 1 : Multiplicity.Exact(multiplicity));
        }
        else
        {
            _key[1] = argument.Id(context);
            if (IsNew(group))
                _accumulators[group].Add(context.Decode(_key[1]), 1);
        }
    }

    public Term? Result(int group) => aggregation.Argument is null ? Literals.Of(_counts[group]) : _accumulators[group].Result;

    private void Count(int group, long multiplicity)
    {
        if (_plain.Argument is not null && context[aggregation.Counted[0]] == 0)
            return;

        if (aggregation.Aggregate.Distinct)
        {
            context.Read(aggregation.Counted, _key.AsSpan(1));
            multiplicity = IsNew(group) ? context.Combinations(aggregation.Compact) : 0;
        }

        ref long count = ref CollectionsMarshal.AsSpan(_counts)[group];
        count = Multiplicity.Exact(Multiplicity.Plus(count, multiplicity));
    }

    private bool IsNew(int group)
    {
        _key[0] = group;
        return (_seen ??= new RowSet(_key.Length, context.Budget)).Add(_key);
    }
}
