namespace Idem.Engine.Evaluation.Steps;

/// <summary>Runs a pipeline on its own, keeps the rows, and joins each row that arrives with them.</summary>
/// <param name="Input">The pipeline, which has slots of its own for its variables.</param>
/// <param name="Sources">Those slots.</param>
/// <param name="Targets">The slots of the same variables outside.</param>
/// <param name="Reads">The outer slots that the pipeline depends on. It runs again when one of them changes.</param>
internal sealed record HashJoinStep(Pipeline Input, Slot[] Sources, Slot[] Targets, Slot[] Reads) : NestedStep(Input)
{
    /// <summary>
    /// For MINUS, where rows match only if they share a bound variable: for each column, the slot that substitutes it if that is bound,
    /// since it then counts as a constant.
    /// </summary>
    public Slot?[]? Overlap { get; init; }

    public override string Describe() => $"Hash join {Slot.List(Targets)}";

    public override Operator Start(QueryContext context) => new HashJoin(this, context);

    private sealed class HashJoin(HashJoinStep step, QueryContext context) : TableOperator(step.Targets, context)
    {
        private readonly Operator _input = step.Input.Start(context);
        private readonly int[] _read = new int[step.Reads.Length];

        protected override bool IsOutdated()
        {
            for (int at = 0; at < _read.Length; at++)
            {
                if (_read[at] != Context[step.Reads[at]])
                    return true;
            }

            return false;
        }

        protected override void Fill()
        {
            Context.Read(step.Reads, _read);
            for (long multiplicity = _input.First(); multiplicity > 0; multiplicity = _input.Next())
                Context.Read(step.Sources, Table.Add(multiplicity));
        }

        protected override long Apply() => step.Overlap is null || Overlaps(step.Overlap) ? base.Apply() : 0;

        private bool Overlaps(Slot?[] substitutes)
        {
            for (int column = 0; column < substitutes.Length; column++)
            {
                bool isConstant = substitutes[column] is { } given && Context[given] != 0;
                if (!isConstant && Table[Current][column] != 0 && Context[step.Targets[column]] != 0)
                    return true;
            }

            return false;
        }
    }
}
