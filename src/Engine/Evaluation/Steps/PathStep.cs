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
        private RowSet? _starts;
        private IEnumerator<(int Subject, int Object)>? _pairs;
        private int _graph;

        private PathSearch Forward => field ??= new PathSearch(step.Forward, _matcher, Context);

        private PathSearch Backward => field ??= new PathSearch(step.Backward, _matcher, Context);

        protected override void Open()
        {
            _graph = step.Graph is null ? 0 : Context[step.Graph];
            _pairs = ((Context[step.Subject], Context[step.Object]) switch
            {
                (0, 0) => FromEveryNode(),
                (var subject, 0) => From(subject, Forward),
                (0, var @object) => From(@object, Backward).Select(pair => (pair.To, pair.From)),
                var (subject, @object) => Between(subject, @object),
            }).GetEnumerator();
        }

        protected override bool MoveNext() => _pairs!.MoveNext();

        protected override long Apply() =>
            Context.Unify(step.Subject, _pairs!.Current.Subject) && Context.Unify(step.Object, _pairs.Current.Object) ? 1 : 0;

        private IEnumerable<(int, int)> FromEveryNode()
        {
            (_starts ??= new RowSet(1, Context.Budget)).Clear();
            Forward.FindStarts(_starts, _graph);
            return Enumerable.Range(0, _starts.Count)
                .Select(number => _starts[number][0])
                .SelectMany(start => step.Subject == step.Object ? Between(start, start) : From(start, Forward));
        }

        private IEnumerable<(int From, int To)> From(int from, PathSearch search)
        {
            int start = Cell.Whole(_cliques, from);
            search.StartAt(start, _graph);
            for (int number = 0; search.Reached(number) is not 0 and var node; number++)
                yield return (from, node);
            foreach (var pair in search.HasReached(start) ? [] : Staying(from))
                yield return pair;
        }

        private IEnumerable<(int, int)> Between(int subject, int @object)
        {
            var (start, end) = (Cell.Whole(_cliques, subject), Cell.Whole(_cliques, @object));
            return PathSearch.Meet(Forward.StartAt(start, _graph), Backward.StartAt(end, _graph)) ? [(subject, @object)]
                : start == end ? Staying(Cell.IsCompact(subject) ? @object : subject)
                : [];
        }

        /// <summary>The walks of length zero.</summary>
        private IEnumerable<(int, int)> Staying(int node)
        {
            int names = step.Forward.AllowsZeroLength && IsNode(node) ? Cell.Size(_cliques, node) : 0;
            for (int index = 0; index < names; index++)
                yield return (Cell.Name(_cliques, node, index), Cell.Name(_cliques, node, index));
        }

        private bool IsNode(int node) =>
            node != Cell.Nothing
            && (Array.Exists(step.Constants, slot => Context[slot] != 0)
                || _matcher.Any(new Fact(node, 0, 0), _graph)
                || _matcher.Any(new Fact(0, 0, node), _graph));
    }
}
