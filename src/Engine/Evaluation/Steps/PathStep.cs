using Idem.Engine.Algebra;
using Idem.Engine.Equality;
using Idem.Engine.Evaluation.Matching;
using Idem.Engine.Facts;

namespace Idem.Engine.Evaluation.Steps;

/// <summary>
/// The distinct pairs of nodes that a path with <c>?</c>, <c>*</c> or <c>+</c> connects. A walk over an edge connects whole cliques,
/// but one of length zero connects each name with itself alone.
/// </summary>
internal sealed record PathStep(Slot Subject, PropertyPath Path, Slot Object, Slot? Graph, TripleSource Source) : Step
{
    public required PathAutomaton Forward { get; init; }

    public required PathAutomaton Backward { get; init; }

    /// <summary>The variables that may still be unbound before it.</summary>
    public Slot[] Binds { get; init; } = [];

    /// <summary>If one of these is bound an end is a constant, which reaches itself even if the graph does not mention it.</summary>
    public Slot[] Constants { get; init; } = [];

    public override string Describe() =>
        $"Path {Subject} {PlanPrinter.Print(Path)} {Object}{(Graph is null ? Source.Suffix : $" in {Graph}")}";

    public override Operator Start(QueryContext context) => new Walk(this, context);

    private sealed class Walk(PathStep step, QueryContext context) : ChoiceOperator(context)
    {
        private readonly Matcher _matcher = step.Source.Start(context);
        private readonly Cliques _cliques = step.Source.IsCompact ? context.Expansion : Cliques.None;
        private PathSearch? _forward;
        private PathSearch? _backward;
        private RowSet? _starts;
        private IEnumerator<(int From, int To)>? _pairs;
        private bool _isBackward;
        private int _graph;

        protected override void Open()
        {
            var (subject, @object) = (Context[step.Subject], Context[step.Object]);
            _graph = step.Graph is null ? 0 : Context[step.Graph];

            // With both ends bound, the search from a constant serves every row.
            _isBackward = @object != 0 && (subject == 0 || !step.Object.IsVariable);
            var search = _isBackward
                ? _backward ??= new PathSearch(step.Backward, _matcher, Context)
                : _forward ??= new PathSearch(step.Forward, _matcher, Context);
            var (from, to) = _isBackward ? (@object, subject) : (subject, @object);
            _pairs = (from == 0 ? FromEveryNode(search) : From(search, from, to)).GetEnumerator();
        }

        protected override bool MoveNext() => _pairs!.MoveNext();

        protected override long Apply()
        {
            var (from, to) = _pairs!.Current;
            return Context.Unify(step.Subject, _isBackward ? to : from) && Context.Unify(step.Object, _isBackward ? from : to) ? 1 : 0;
        }

        private IEnumerable<(int, int)> FromEveryNode(PathSearch search)
        {
            (_starts ??= new RowSet(1, Context.Budget)).Clear();
            search.FindStarts(_starts, _graph);
            for (int number = 0; number < _starts.Count; number++)
            {
                int start = _starts[number][0];
                foreach (var pair in From(search, start, step.Subject == step.Object ? start : 0))
                    yield return pair;
            }
        }

        private IEnumerable<(int, int)> From(PathSearch search, int from, int to)
        {
            int start = Cell.Whole(_cliques, from);
            search.StartAt(start, _graph);
            if (to == 0)
            {
                for (int number = 0; search.Reached(number) is not 0 and var node; number++)
                    yield return (from, node);
            }
            else if (search.Reaches(Cell.Whole(_cliques, to)))
            {
                yield return (from, to);
            }

            if (!step.Forward.AllowsZeroLength || (to != 0 && Cell.Whole(_cliques, to) != start) || search.Reaches(start) || !IsNode(from))
                yield break;

            int names = to != 0 && !Cell.IsCompact(to) ? to : from;
            for (int index = 0; index < Cell.Size(_cliques, names); index++)
                yield return (Cell.Name(_cliques, names, index), Cell.Name(_cliques, names, index));
        }

        private bool IsNode(int node) =>
            node != Cell.Nothing
            && (Array.Exists(step.Constants, slot => Context[slot] != 0)
                || _matcher.Any(new Fact(node, 0, 0), _graph)
                || _matcher.Any(new Fact(0, 0, node), _graph));
    }
}
