using System.Runtime.ExceptionServices;
using Idem.Engine.Evaluation.Computations;
using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation.Steps;

internal sealed record SortColumn(Computation Value, bool Descending, IComparer<Term?>? Comparer)
{
    public override string ToString() => Descending ? $"DESC({Value})" : $"{Value}";
}

/// <summary>A stable sort of the rows of a pipeline. Only the variables that the keys read need be exact.</summary>
/// <param name="Input">The pipeline.</param>
/// <param name="Keys">What to sort by.</param>
/// <param name="Columns">The variables to keep for each row.</param>
/// <param name="Page">The slice that follows, if any. No more rows are kept than it can reach.</param>
internal sealed record SortStep(Pipeline Input, SortColumn[] Keys, Slot[] Columns, Page? Page) : NestedStep(Input)
{
    /// <summary>Whether a key is a front end's counter or random number, which equal rows must not share.</summary>
    public bool TellsRowsApart { get; init; }

    public override IEnumerable<(string?, Pipeline)> Inputs => base.Inputs.Concat(Keys.SelectMany(key => key.Value.Inputs));

    public override string Describe() => $"{(Page is null ? "Sort" : "Top")} by {string.Join<SortColumn>(", ", Keys)}";

    public override Operator Start(QueryContext context) => new Sort(this, context);

    private sealed class Sort(SortStep step, QueryContext context) : ChoiceOperator(context), IComparer<int>
    {
        private readonly Operator _input = step.Input.Start(context);
        private readonly RowTable _rows = new(step.Columns.Length, context.Budget);

        // The keys of each row side by side, and when each row came: the top of an order reuses the places of dropped rows.
        private readonly List<OrderKey> _keys = [];
        private readonly List<long> _arrivals = [];
        private int[] _order = [];
        private int _at;

        /// <summary>The reverse of the order, so that a heap has the last row on top.</summary>
        int IComparer<int>.Compare(int x, int y) => Compare(y, x);

        protected override void Open()
        {
            _rows.Truncate(0);
            _keys.Clear();
            _arrivals.Clear();
            _order = Collect(needed: step.Page?.End(Context) ?? Multiplicity.TooMany);
            _at = -1;
            try
            {
                _order.AsSpan().Sort(Compare);
            }
            catch (InvalidOperationException wrapped) when (wrapped.InnerException is { } cause)
            {
                ExceptionDispatchInfo.Throw(cause);
            }
        }

        protected override bool MoveNext() => ++_at < _order.Length;

        protected override long Apply() => Context.Unify(step.Columns, _rows[_order[_at]]) ? _rows.MultiplicityOf(_order[_at]) : 0;

        /// <summary>Reads the input. Once enough rows are held, each new one replaces the last in order, or is dropped itself.</summary>
        private int[] Collect(long needed)
        {
            PriorityQueue<int, int>? best = null;
            int spare = -1;
            long arrival = 0;
            for (long multiplicity = _input.First(); multiplicity > 0; multiplicity = _input.Next())
            {
                int row = spare >= 0 ? spare : AddRow();
                Store(row, multiplicity, arrival++);
                if (arrival > needed)
                    spare = (best ??= new(Enumerable.Range(0, row).Select(held => (held, held)), this)).EnqueueDequeue(row, row);
            }

            return [.. Enumerable.Range(0, _rows.Count).Where(row => row != spare)];
        }

        private int AddRow()
        {
            _rows.Add();
            for (int key = 0; key < step.Keys.Length; key++)
                _keys.Add(default);
            _arrivals.Add(0);
            return _rows.Count - 1;
        }

        private void Store(int row, long multiplicity, long arrival)
        {
            Context.Read(step.Columns, _rows[row]);
            _rows.MultiplicityOf(row) = multiplicity;
            _arrivals[row] = arrival;
            for (int key = 0; key < step.Keys.Length; key++)
                _keys[(row * step.Keys.Length) + key] = new OrderKey(step.Keys[key].Value.Evaluate(Context));
        }

        private int Compare(int x, int y)
        {
            Context.Cancellation.ThrowIfCancellationRequested();
            int width = step.Keys.Length;
            for (int key = 0; key < width; key++)
            {
                var (left, right) = (_keys[(x * width) + key], _keys[(y * width) + key]);
                int order = step.Keys[key].Comparer?.Compare(left.Term, right.Term) ?? left.CompareTo(right);
                if (order != 0)
                    return step.Keys[key].Descending ? -Math.Sign(order) : order;
            }

            return _arrivals[x].CompareTo(_arrivals[y]);
        }
    }
}
