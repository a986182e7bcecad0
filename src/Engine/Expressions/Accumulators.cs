using System.Text;
using Idem.Engine.Expressions.Values;

namespace Idem.Engine.Expressions;

/// <summary>
/// The aggregates of SPARQL 1.1. An error or an unbound value makes SUM, AVG and GROUP_CONCAT an error; the others pass over it.
/// </summary>
internal static class Accumulators
{
    /// <summary>For <c>COUNT(DISTINCT *)</c> the caller removes the duplicate rows.</summary>
    public static IAccumulator Create(Aggregate aggregate, GraphLimits limits)
    {
        IAccumulator accumulator = aggregate.Function switch
        {
            AggregateFunction.Count => new Count(countsRows: aggregate.Argument is null),
            AggregateFunction.Sum => new Sum(),
            AggregateFunction.Avg => new Average(),

            // SAMPLE may take any value. The least does not depend on the order of the rows.
            AggregateFunction.Min or AggregateFunction.Sample => new Extreme(direction: -1),
            AggregateFunction.Max => new Extreme(direction: 1),
            AggregateFunction.GroupConcat => new Concatenation(aggregate.Separator, limits),
            _ => aggregate.Native!.Value.Create(),
        };
        return aggregate is { Distinct: true, Argument: not null } && accumulator is not Extreme ? new Distinct(accumulator) : accumulator;
    }

    private sealed class Count(bool countsRows) : IAccumulator
    {
        private Numeric _count;

        public Term Result => _count.ToLiteral();

        public void Add(Term? value, long multiplicity)
        {
            if (countsRows || value is not null)
                _count += multiplicity;
        }
    }

    /// <summary>Adds numbers, or else durations.</summary>
    private sealed class Sum : IAccumulator
    {
        private bool _started;

        public Value Total { get; private set; } = Value.Of(0);

        public Term? Result => Total.Term;

        public void Add(Term? value, long multiplicity)
        {
            var part = Arithmetic.Apply(Builtin.Multiply, Value.Of(value), Value.Of(multiplicity));
            Total = _started ? Arithmetic.Apply(Builtin.Add, Total, part) : part;
            _started = true;
        }
    }

    private sealed class Average : IAccumulator
    {
        private readonly Sum _sum = new();
        private Numeric _count;

        public Term? Result => _count.Sign == 0 ? _sum.Result : Arithmetic.Apply(Builtin.Divide, _sum.Total, Value.Of(_count)).Term;

        public void Add(Term? value, long multiplicity)
        {
            _sum.Add(value, multiplicity);
            _count += multiplicity;
        }
    }

    private sealed class Extreme(int direction) : IAccumulator
    {
        private OrderKey _best;

        public Term? Result => _best.Term;

        public void Add(Term? value, long multiplicity)
        {
            var key = new OrderKey(value);
            if (value is not null && (_best.Term is null || Math.Sign(key.CompareTo(_best)) == direction))
                _best = key;
        }
    }

    private sealed class Concatenation(string separator, GraphLimits limits) : IAccumulator
    {
        // Every value is written after a separator, and the first separator is dropped at the end.
        private StringBuilder? _text = new();

        public Term? Result =>
            _text is null ? null : new Literal(_text.ToString()[Math.Min(separator.Length, _text.Length)..]);

        public void Add(Term? value, long multiplicity)
        {
            if (value is null or BlankNode)
                _text = null;
            if (_text is null || separator.Length + value!.Value.Length is not (> 0 and var length))
                return;

            long added = Math.Min(multiplicity, uint.MaxValue) * length;
            Literals.CheckLength(_text.Length - separator.Length + added, limits, "GROUP_CONCAT");
            for (long copy = 0; copy < multiplicity; copy++)
                _text.Append(separator).Append(value.Value);
        }
    }

    private sealed class Distinct(IAccumulator inner) : IAccumulator
    {
        private readonly HashSet<Term?> _seen = [];

        public Term? Result => inner.Result;

        public void Add(Term? value, long multiplicity)
        {
            if (_seen.Add(value))
                inner.Add(value, 1);
        }
    }
}
