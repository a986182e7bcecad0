namespace Idem.Engine.Evaluation.Steps;

/// <summary>Makes variables exact: one row for each choice of their names, lazily.</summary>
internal sealed record ExpandStep(Slot[] Slots) : Step
{
    public override string Describe() => $"Expand {Slot.List(Slots)}";

    public override bool IsIdle(QueryContext context) => context.Expansion.IsEmpty;

    public override Operator Start(QueryContext context) => new Expand(Slots, context);

    private sealed class Expand(Slot[] slots, QueryContext context) : ChoiceOperator(context)
    {
        private long _combinations;
        private long _at;

        protected override void Open() => (_combinations, _at) = (Context.Combinations(slots), -1);

        protected override bool MoveNext() => ++_at < _combinations;

        protected override long Apply()
        {
            Context.Expand(slots, _at);
            return 1;
        }
    }
}

/// <summary>Drops variables. A row then stands for as many as the dropped ones had names, which it keeps as its multiplicity.</summary>
/// <param name="Kept">What remains; null where only the inner nodes of a path are dropped.</param>
/// <param name="Dropped">Once expansions are placed, only those that may be compact.</param>
internal sealed record ProjectStep(Slot[]? Kept, Slot[] Dropped) : Step
{
    public override string Describe() =>
        string.Join(' ', ["Project", .. Kept ?? [], .. Dropped.Length == 0 ? [] : (object[])["× clique size of", .. Dropped]]);

    public override bool IsIdle(QueryContext context) => Dropped.Length == 0 || context.Expansion.IsEmpty;

    public override Operator Start(QueryContext context) => new Project(Dropped, context);

    private sealed class Project(Slot[] dropped, QueryContext context) : Operator(context)
    {
        public override long First() => Context.Combinations(dropped);

        public override long Next() => 0;
    }
}

/// <summary>Gives a row of multiplicity n as n rows, so that RAND, UUID or BNODE has a value of its own for each.</summary>
internal sealed record RepeatStep : Step
{
    public override string Describe() => "Repeat";

    public override Operator Start(QueryContext context) => new Repeat(context);

    internal sealed class Repeat(QueryContext context) : Operator(context)
    {
        private long _given;

        /// <summary>The multiplicity of the row, which the pipeline hands over.</summary>
        public long Times { get; set; }

        public override long First()
        {
            _given = 0;
            return Next();
        }

        public override long Next()
        {
            Context.NextSolution();
            return _given++ < Times ? 1 : 0;
        }
    }
}
