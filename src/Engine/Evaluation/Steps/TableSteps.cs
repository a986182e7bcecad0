using System.Collections.Immutable;
using Idem.Engine.Evaluation.Computations;

namespace Idem.Engine.Evaluation.Steps;

/// <summary>Joins with rows that were written in the query.</summary>
internal sealed record ValuesStep(Slot[] Targets, ImmutableArray<ImmutableArray<Term?>> Rows, bool Canonical) : Step
{
    /// <summary>The columns without UNDEF.</summary>
    public Slot[] AlwaysBound { get; init; } = [];

    public override string Describe() => $"Values {Slot.List(Targets)}: {PlanPrinter.Abridge(Rows, Print, " ")}";

    public override Operator Start(QueryContext context) => new Values(this, context);

    private static string Print(ImmutableArray<Term?> row) => $"({string.Join(' ', row.Select(term => term?.ToString() ?? "UNDEF"))})";

    private sealed class Values(ValuesStep step, QueryContext context) : TableOperator(step.Targets, context)
    {
        protected override void Fill()
        {
            foreach (var terms in step.Rows)
            {
                Context.Cancellation.ThrowIfCancellationRequested();
                var cells = Table.Add();
                for (int column = 0; column < cells.Length; column++)
                    cells[column] = Context.Intern(terms[column], step.Canonical);
            }
        }
    }
}

/// <summary>Joins with a list that is given when the query runs, or with its distinct terms.</summary>
internal sealed record ListStep(Slot Target, int Index, bool Canonical, bool Distinct) : Step
{
    public override string Describe() => $"{(Distinct ? "Lookup" : "Values")} {Target} in list ${Index}";

    public override Operator Start(QueryContext context) => new Values(this, context);

    private sealed class Values(ListStep step, QueryContext context) : TableOperator([step.Target], context)
    {
        protected override void Fill()
        {
            var terms = Context.Lists[step.Index];

            // An unbound value agrees with every row, and must do so only once.
            if (step.Distinct && terms.Contains(null))
                terms = [null];

            HashSet<int>? seen = step.Distinct ? [] : null;
            foreach (var term in terms)
            {
                Context.Cancellation.ThrowIfCancellationRequested();
                if (Context.Intern(term, step.Canonical) is var id && seen?.Add(id) != false)
                    Table.Add()[0] = id;
            }
        }
    }
}

/// <summary>Joins with the values that a front end's function gives for the row.</summary>
internal sealed record FunctionStep(Slot Target, IdRows Call, Computation[] Arguments) : Step
{
    public override IEnumerable<(string?, Pipeline)> Inputs => Arguments.SelectMany(argument => argument.Inputs);

    public override string Describe() => $"Values {Target} from {Call.Name}({string.Join<Computation>(", ", Arguments)})";

    public override Operator Start(QueryContext context) => new Values(this, context);

    private sealed class Values(FunctionStep step, QueryContext context) : ChoiceOperator(context)
    {
        private readonly int[] _arguments = new int[step.Arguments.Length];
        private readonly List<int> _results = [];
        private int _at;

        protected override void Open()
        {
            for (int index = 0; index < _arguments.Length; index++)
                _arguments[index] = step.Arguments[index].Id(Context);
            _results.Clear();
            step.Call.Function(Context, _arguments, _results);
            _at = -1;
        }

        protected override bool MoveNext() => ++_at < _results.Count;

        protected override long Apply() => Context.Unify(step.Target, _results[_at]) ? 1 : 0;
    }
}
