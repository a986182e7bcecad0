namespace Idem.Engine.Evaluation.Steps;

/// <summary>
/// One row for each combination of the keys, in the order of their first rows. A key that nothing else reads may stay compact,
/// since each of its names would get the same aggregates.
/// </summary>
internal sealed record GroupStep(Pipeline Input, Slot[] Keys, Aggregation[] Aggregations) : NestedStep(Input)
{
    public override IEnumerable<(string?, Pipeline)> Inputs =>
        base.Inputs.Concat(Aggregations.SelectMany(aggregation => aggregation.Argument?.Inputs ?? []));

    public override string Describe() =>
        (Keys.Length == 0 ? "Group" : $"Group by {Slot.List(Keys)}")
        + (Aggregations.Length == 0 ? "" : $": {string.Join<Aggregation>(", ", Aggregations)}");

    public override Operator Start(QueryContext context) => new Group(this, context);

    private sealed class Group(GroupStep step, QueryContext context) : ChoiceOperator(context)
    {
        private readonly Operator _input = step.Input.Start(context);
        private readonly RowSet _groups = new(step.Keys.Length, context.Budget);
        private readonly Aggregator[] _aggregators = Array.ConvertAll(step.Aggregations, each => new Aggregator(each, context));
        private readonly int[] _key = new int[step.Keys.Length];
        private int _at;

        protected override void Open()
        {
            _groups.Clear();
            foreach (var aggregator in _aggregators)
                aggregator.Clear();

            // Without keys there is one group, even of no rows.
            if (_key.Length == 0)
                CurrentGroup();

            for (long multiplicity = _input.First(); multiplicity > 0; multiplicity = _input.Next())
            {
                int group = _key.Length == 0 ? 0 : CurrentGroup();
                foreach (var aggregator in _aggregators)
                    aggregator.Add(group, multiplicity);
            }

            _at = -1;
        }

        protected override bool MoveNext() => ++_at < _groups.Count;

        protected override long Apply()
        {
            for (int index = 0; index < _aggregators.Length; index++)
            {
                if (!Context.Unify(step.Aggregations[index].Target, Context.Intern(_aggregators[index].Result(_at))))
                    return 0;
            }

            return Context.Unify(step.Keys, _groups[_at]) ? 1 : 0;
        }

        private int CurrentGroup()
        {
            Context.Read(step.Keys, _key);
            int count = _groups.Count;
            int group = _groups.Number(_key);
            if (group == count)
                Array.ForEach(_aggregators, aggregator => aggregator.AddGroup());
            return group;
        }
    }
}
