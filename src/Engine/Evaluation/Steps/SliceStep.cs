using System.Globalization;
using Idem.Engine.Evaluation.Computations;

namespace Idem.Engine.Evaluation.Steps;

/// <summary>OFFSET and LIMIT. One that is absent, unbound or no integer has no effect, and one that is negative is 0.</summary>
internal sealed record Page(Computation? Offset, Computation? Limit)
{
    public IEnumerable<Computation> Computations => new[] { Offset, Limit }.OfType<Computation>();

    public (long Offset, long Limit) Evaluate(QueryContext context) =>
        (Count(Offset, context) ?? 0, Count(Limit, context) ?? Multiplicity.TooMany);

    /// <summary>How many rows come before the end of the page.</summary>
    public long End(QueryContext context)
    {
        var (offset, limit) = Evaluate(context);
        return Multiplicity.Plus(offset, limit);
    }

    private static long? Count(Computation? count, QueryContext context) => count?.Evaluate(context)?.Value switch
    {
        var text when long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long number) => Math.Max(0, number),
        ['-', ..] => 0,
        [>= '0' and <= '9', ..] => Multiplicity.TooMany,
        _ => null,
    };
}

/// <summary>
/// One page of the rows of a pipeline. A compact row is skipped or passed on whole by counting its names;
/// only one that straddles an edge of the page is expanded, from the very place where the page begins.
/// </summary>
internal sealed record SliceStep(Pipeline Input, Page Page) : NestedStep(Input)
{
    /// <summary>The variables that may be compact.</summary>
    public Slot[] Compact { get; init; } = [];

    public override IEnumerable<(string?, Pipeline)> Inputs => base.Inputs.Concat(Page.Computations.SelectMany(count => count.Inputs));

    public override string Describe() =>
        $"Slice{(Page.Offset is null ? "" : $" offset {Page.Offset}")}{(Page.Limit is null ? "" : $" limit {Page.Limit}")}";

    public override Operator Start(QueryContext context) => new Slice(this, Input.Start(context), context);

    private sealed class Slice(SliceStep step, Operator input, QueryContext context) : Operator(context)
    {
        private int _start;
        private long _toSkip;
        private long _toTake;

        // The input's row: its place on the trail, its multiplicity, how many rows it stands for, and how many of them are done.
        private int _mark;
        private long _multiplicity;
        private long _size;
        private long _done;

        public override long First()
        {
            _start = Context.Mark;
            (_toSkip, _toTake) = step.Page.Evaluate(Context);
            return _toTake == 0 ? 0 : Enter(input.First());
        }

        public override long Next()
        {
            Context.Undo(_toTake == 0 ? _start : _mark);
            return _toTake == 0 ? 0 : _done < _size ? TakePart() : Enter(input.Next());
        }

        private long Enter(long multiplicity)
        {
            for (; multiplicity > 0; multiplicity = input.Next())
            {
                _size = Multiplicity.Times(multiplicity, Context.Combinations(step.Compact));
                if (_size > _toSkip)
                    break;
                _toSkip -= Multiplicity.Exact(_size);
            }

            if (multiplicity == 0)
                return 0;

            (_mark, _multiplicity, _done, _toSkip) = (Context.Mark, multiplicity, _toSkip, 0);
            if (_done > 0 || _size > _toTake)
                return TakePart();

            _done = _size;
            _toTake = Multiplicity.Minus(_toTake, _size);
            return multiplicity;
        }

        private long TakePart()
        {
            var (combination, repeats) = Math.DivRem(_done, _multiplicity);
            Context.Expand(step.Compact, combination);
            long taken = Math.Min(Multiplicity.Minus(_multiplicity, repeats), _toTake);
            _done = Multiplicity.Plus(_done, taken);
            _toTake = Multiplicity.Minus(_toTake, taken);
            return taken;
        }
    }
}
