using Idem.Engine.Algebra;
using Idem.Engine.Evaluation.Computations;
using Idem.Engine.Evaluation.Steps;
using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation.Planning;

// The operators of a SELECT.
internal sealed partial class PipelinePlanner
{
    // The sort in this pipeline whose rows go straight to a slice, and that slice.
    private (OrderBy Sort, Page Page)? _top;

    /// <summary>The variables that <c>*</c> stands for: not those of blank nodes, nor helpers.</summary>
    private IEnumerable<Variable> Visible(Pattern pattern) =>
        VariablesOf(pattern).Possible.Where(variable => variable.Name is not (['.', ..] or ['_', ':', ..]));

    private void AddProject(Project project, Scope scope)
    {
        var input = VariablesOf(project.Input);
        var inner = Hide(input.Mentioned.Except(project.Variables), scope);
        var dropped = input.Possible.Except(project.Variables).Where(variable => !scope.IsFixed(variable));
        Then(
            () => Add(project.Input, inner),
            () => Append(new ProjectStep([.. project.Variables.Select(scope.SlotOf)], SlotsOf(dropped, inner))));
    }

    /// <summary>These look at all the rows of their input, so no binding may pass in. They run in place only if none would.</summary>
    private void AddModifier(Pattern pattern, Scope scope)
    {
        ChooseGraph(scope);
        if ((_repeats && !IsCorrelated(pattern, scope)) || VariablesOf(pattern).Mentioned.Any(variable => IsBoundOutside(variable, scope)))
        {
            AddHashJoin(pattern, scope);
            return;
        }

        // A lookup selects whole groups of rows, which only a slice or a choice among different rows would notice.
        var planner = pattern is Slice or Distinct { Keys: not null } ? Inner() : InnerWithLookups();
        planner._repeats = false;
        Step step = pattern switch
        {
            Group group => planner.PlanGroup(group, scope),
            OrderBy order => planner.PlanSort(order, ReferenceEquals(_top?.Sort, order) ? _top?.Page : null, scope),
            Distinct distinct => new DistinctStep(
                planner.Run(distinct.Input, scope), SlotsOf(distinct.Keys ?? Visible(distinct), scope)),
            _ => PlanSlice((Slice)pattern, planner, scope),
        };
        Append(step, pattern, scope);
    }

    /// <summary>Moves DISTINCT below a sort that reads only what is selected, so that a slice above can take the sort's top.</summary>
    private Pattern DistinctFirst(Pattern pattern) =>
        _query.Optimises
        && pattern is Distinct { Keys: null, Input: Project { Input: OrderBy order } project }
        && order.Keys.All(key => key.Value is Variable variable && Visible(project).Contains(variable))
        && Visible(project).Count() == VariablesOf(project).Possible.Count
            ? order with { Input = new Distinct(project with { Input = order.Input }) }
            : pattern;

    private GroupStep PlanGroup(Group group, Scope scope)
    {
        var inner = Hide(VariablesOf(group).Mentioned.Except(group.Keys), scope);
        var input = Run(group.Input, inner);
        return new GroupStep(input, [.. group.Keys.Select(scope.SlotOf)], [.. group.Aggregates.Select(Plan)]);

        Aggregation Plan(Aggregate aggregate)
        {
            var target = scope.SlotOf(aggregate.Target);
            return aggregate switch
            {
                { Function: AggregateFunction.Count, Argument: null } =>
                    new(target, aggregate, null, aggregate.Distinct ? SlotsOf(Visible(group.Input), inner) : []),
                { Function: AggregateFunction.Count, Argument: Variable counted } => new(target, aggregate, null, [inner.SlotOf(counted)]),
                _ => new(target, aggregate, Compile(aggregate.Argument ?? new Constant(Literals.True), inner), []),
            };
        }
    }

    private SortStep PlanSort(OrderBy order, Page? page, Scope scope)
    {
        var input = Run(order.Input, scope);
        return new SortStep(
            input,
            [.. order.Keys.Select(key => new SortColumn(Compile(key.Value, scope), key.Descending, key.Comparer))],
            SlotsOf(VariablesOf(order).Possible, scope),
            page)
        {
            TellsRowsApart = order.Keys.Any(key => ComputationBuilder.Nodes(key.Value).Any(node => node is IdCall { Arguments: [] })),
        };
    }

    private SliceStep PlanSlice(Slice slice, PipelinePlanner planner, Scope scope)
    {
        var page = new Page(CompileCount(slice.Offset), CompileCount(slice.Limit));
        var rows = DistinctFirst(slice.Input);
        var input = rows;
        while (input is Project || (input is Extend extend && IsNew(extend)))
            input = PatternAnalysis.FirstInput(input)!;
        if (_query.Optimises && slice.Limit is not null && input is OrderBy order)
            planner._top = (order, page);
        return new SliceStep(planner.Run(rows, scope), page);

        Computation? CompileCount(Expr? count) => count is null ? null : Compile(count, scope);

        // Binding a variable that may have a value is a join, and could drop a row.
        bool IsNew(Extend extend) =>
            !scope.Substituted.ContainsKey(extend.Target) && !VariablesOf(extend.Input).Possible.Contains(extend.Target);
    }
}
