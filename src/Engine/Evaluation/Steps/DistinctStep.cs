namespace Idem.Engine.Evaluation.Steps;

/// <summary>
/// The first row for each combination of the keys, as they come. A key may stay compact if it is never exact,
/// because whole cliques are either the same or disjoint.
/// </summary>
internal sealed record DistinctStep(Pipeline Input, Slot[] Keys) : NestedStep(Input)
{
    public override string Describe() => $"Distinct {Slot.List(Keys)}";

    public override Operator Start(QueryContext context) => new Distinct(Input.Start(context), Keys, context);

    private sealed class Distinct(Operator input, Slot[] keys, QueryContext context) : Operator(context)
    {
        private readonly RowSet _seen = new(keys.Length, context.Budget);
        private readonly int[] _key = new int[keys.Length];

        public override long First()
        {
            _seen.Clear();
            return SkipSeen(input.First());
        }

        public override long Next() => SkipSeen(input.Next());

        private long SkipSeen(long multiplicity)
        {
            for (; multiplicity > 0; multiplicity = input.Next())
            {
                Context.Read(keys, _key);
                if (_seen.Add(_key))
                    return 1;
            }

            return 0;
        }
    }
}
