namespace Idem.Engine.Evaluation.Steps;

/// <summary>
/// Steps in a line, each run on every row of the one before. They are nested loops, kept in an array instead of on the stack,
/// so a pipeline may have any length.
/// </summary>
internal sealed class Pipeline
{
    /// <summary>Only planning changes them.</summary>
    public List<Step> Steps { get; set; } = [];

    public Operator Start(QueryContext context) => new Loops(Steps, context);

    private sealed class Loops : Operator
    {
        private readonly Level[] _levels;
        private readonly int _count;

        public Loops(List<Step> steps, QueryContext context)
            : base(context)
        {
            _levels = new Level[steps.Count];
            foreach (var step in steps)
            {
                if (!step.IsIdle(context))
                    _levels[_count++].Step = step;
            }
        }

        public override long First()
        {
            Nesting.Check();
            return _count == 0 ? 1 : Run(0, entering: true);
        }

        public override long Next() => Run(_count - 1, entering: false);

        private long Run(int depth, bool entering)
        {
            while (depth >= 0)
            {
                Context.Cancellation.ThrowIfCancellationRequested();
                ref var level = ref _levels[depth];
                var current = level.Operator ??= level.Step.Start(Context);
                long incoming = depth == 0 ? 1 : _levels[depth - 1].Multiplicity;
                if (current is RepeatStep.Repeat repeat)
                    (repeat.Times, incoming) = (incoming, 1);

                long multiplicity = entering ? current.First() : current.Next();
                entering = multiplicity > 0;
                if (!entering)
                {
                    depth--;
                    continue;
                }

                level.Multiplicity = Multiplicity.Times(incoming, multiplicity);
                if (++depth == _count)
                    return level.Multiplicity;
            }

            return 0;
        }

        /// <summary>A step, its operator once a row has reached it, and the multiplicity of the row so far.</summary>
        private record struct Level(Step Step, Operator? Operator, long Multiplicity);
    }
}
