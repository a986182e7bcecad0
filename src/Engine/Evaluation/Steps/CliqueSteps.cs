using Idem.Engine.Equality;
using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation.Steps;

/// <summary>Makes variables exact: one row for each choice of their names, lazily.</summary>
internal sealed record ExpandStep(Slot[] Slots) : Step
{
    /// <summary>If set, a row is expanded only where these two share a clique. Elsewhere no name of one is a name of the other.</summary>
    public (Slot Left, Slot Right)? Compared { get; init; }

    public override string Describe() =>
        $"Expand {Slot.List(Slots)}{(Compared is var (left, right) ? $" where {left} and {right} are one clique" : "")}";

    public override bool IsIdle(QueryContext context) => context.Expansion.IsEmpty;

    public override Operator Start(QueryContext context) => new Expand(this, context);

    private sealed class Expand(ExpandStep step, QueryContext context) : ChoiceOperator(context)
    {
        private Slot[] _slots = [];
        private long _combinations;
        private long _at;

        protected override void Open()
        {
            _slots = step.Compared is var (left, right) && CliqueOf(left) != CliqueOf(right) ? [] : step.Slots;
            (_combinations, _at) = (Context.Combinations(_slots), -1);
        }

        protected override bool MoveNext() => ++_at < _combinations;

        protected override long Apply()
        {
            Context.Expand(_slots, _at);
            return 1;
        }

        private int CliqueOf(Slot slot) => Cell.Representative(Context.Expansion, Context[slot]);
    }
}

/// <summary>Expands a sort key to only as many names as a page can reach: every row with a later name sorts after theirs.</summary>
internal sealed record ExpandTopStep(Slot Key, bool Descending, Page Page) : Step
{
    public override string Describe() => $"Expand {Key} to the names that the page can reach";

    public override bool IsIdle(QueryContext context) => context.Expansion.IsEmpty;

    public override Operator Start(QueryContext context) => new Expand(this, context);

    private sealed class Expand(ExpandTopStep step, QueryContext context) : ChoiceOperator(context)
    {
        private readonly Dictionary<Clique, int[]> _firstNames = [];
        private ArraySegment<int> _names;
        private int _at;

        protected override void Open()
        {
            int cell = Context[step.Key];
            (_names, _at) = (Cell.IsCompact(cell) ? FirstNames(Context.Expansion.Of(Cell.Id(cell))!) : default, -1);
        }

        protected override bool MoveNext() => ++_at < Math.Max(1, _names.Count);

        protected override long Apply() => _names.Count == 0 || Context.Unify(step.Key, _names[_at]) ? 1 : 0;

        private ArraySegment<int> FirstNames(Clique clique)
        {
            long needed = step.Page.End(Context);
            if (clique.Size <= needed)
                return clique.Members;
            if (_firstNames.TryGetValue(clique, out int[]? names) && names.Length >= needed)
                return names;

            var sorted = step.Descending ? clique.Members.OrderByDescending(KeyOf) : clique.Members.OrderBy(KeyOf);
            return _firstNames[clique] = [.. sorted.Take((int)needed)];
        }

        private OrderKey KeyOf(int name) => new(Context.Decode(name));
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
