using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using Idem.Engine.Algebra;
using Idem.Engine.Equality;
using Idem.Engine.Evaluation.Matching;
using Idem.Engine.Evaluation.Planning;
using Idem.Engine.Evaluation.Steps;
using Idem.Engine.Expressions;
using Idem.Engine.Terms;

namespace Idem.Engine.Evaluation;

/// <summary>
/// How to answer a query. A plan is immutable and holds no id and no clique: a closure guides its choices, but it is right on any other.
/// </summary>
internal sealed class QueryPlan
{
    private readonly Pipeline _root;
    private readonly Slot[] _columns;
    private readonly (Slot Slot, bool Canonical)[] _constants;
    private readonly int _slots;
    private readonly int _subqueries;
    private readonly GraphView _view;
    private readonly long _plannedSize;

    private QueryPlan(Query query, Closure closure, bool optimise, CancellationToken cancellation)
    {
        var planning = new QueryPlanning(query, closure, optimise, cancellation);
        bool dropsNothing = planning.Analysis.Of(query.Pattern).Possible.IsSubsetOf(query.Columns);
        _root = PipelinePlanner.Plan(planning, dropsNothing ? query.Pattern : new Project(query.Pattern, query.Columns));
        _columns = [.. query.Columns.Select(planning.RootScope.SlotOf)];
        ExpandPlacement.Run(_root, _columns);

        Columns = query.Columns;
        _constants = [.. planning.Layout.Constants];
        _slots = planning.Layout.SlotCount;
        _subqueries = planning.Layout.SubqueryCount;
        _view = planning.Graphs.Default is ViewSource source ? source.View : GraphView.Explicit;
        _plannedSize = SizeOf(closure);
    }

    public ImmutableArray<Variable> Columns { get; }

    /// <summary>Plans a query. Without <paramref name="optimise"/>, joins and filters run where they were written.</summary>
    public static QueryPlan Create(Query query, Closure closure, bool optimise = true, CancellationToken cancellation = default) =>
        Nesting.WithEnoughStack(() => new QueryPlan(query, closure, optimise, cancellation));

    /// <summary>Whether the data has changed so much that a new plan may be faster.</summary>
    public bool IsStale(Closure closure) => Math.Abs(SizeOf(closure) - _plannedSize) > _plannedSize / 8;

    /// <summary>Starts a run, which does no work until its first row is asked for. A parameter that is not given is unbound.</summary>
    [SuppressMessage("Design", "CA1068", Justification = "A token that was passed by position would be taken for the state.")]
    public QueryCursor Execute(
        Closure closure,
        ReadOnlySpan<Term?> parameters = default,
        IReadOnlyList<IReadOnlyList<Term?>>? lists = null,
        CancellationToken cancellation = default,
        object? state = null)
    {
        var context = new QueryContext(closure, _slots, _subqueries, cancellation)
        {
            View = _view,
            Parameters = parameters.ToArray(),
            Lists = lists ?? [],
            State = state,
        };
        foreach (var (slot, canonical) in _constants)
        {
            var term = slot.Operand is Parameter parameter ? context.Parameter(parameter.Index) : ((Constant)slot.Operand).Term;
            context.Fix(slot, context.Intern(term, canonical) is not TermId.None and var id ? id : Cell.Nothing);
        }

        return new QueryCursor(context, _root.Start(context), _columns);
    }

    /// <summary>The steps, one on each line, in the order in which a row passes them.</summary>
    public override string ToString() => Nesting.WithEnoughStack(() => PlanPrinter.Print(_root));

    private static long SizeOf(Closure closure) => (long)closure.Facts.Limit + closure.NamedGraphs.Memberships.Limit;
}
