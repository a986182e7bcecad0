using System.Collections.Immutable;
using Idem.Engine.Evaluation.Computations;
using Idem.Engine.Evaluation.Steps;

namespace Idem.Engine.Evaluation.Planning;

/// <summary>
/// The pass that makes a plan right over rewritten facts (section 5 of the paper). It follows which variables may be compact,
/// puts an <see cref="ExpandStep"/> just before the first step that tells their names apart, and lets each
/// <see cref="ProjectStep"/> count the names of those that it drops.
/// </summary>
/// <remarks>
/// OPTIONAL, MINUS, EXISTS and the modifiers decide once for a whole compact row. That is right only if nothing inside them treats
/// its names differently, so every variable that they do single out is expanded before them.
/// </remarks>
internal sealed class ExpandPlacement
{
    // The variables whose names have been told apart, within the nearest step that decides for a whole row.
    private readonly HashSet<Slot> _singledOut;
    private readonly List<Step> _steps = [];

    // What has been bound within that step: the variables that may hold a whole clique, and those that may hold one name of several.
    private ImmutableHashSet<Slot> _compact = [];
    private ImmutableHashSet<Slot> _exact = [];

    // Whether the row is one solution, with nothing but bindings since it was made so.
    private bool _isSingle;

    private ExpandPlacement(HashSet<Slot> singledOut) => _singledOut = singledOut;

    public static void Run(Pipeline root, Slot[] columns) => new ExpandPlacement([]).Place(root, end => end.Expand(columns));

    // One order for every expansion and slice, so that the pages of an answer fit together.
    private static Slot[] Ordered(IEnumerable<Slot> slots) => [.. slots.OrderBy(slot => slot.ToString(), StringComparer.Ordinal)];

    private ExpandPlacement Place(Pipeline pipeline, Action<ExpandPlacement>? finish = null)
    {
        Nesting.Check();
        foreach (var step in pipeline.Steps)
        {
            Append(Place(step));
            _isSingle &= step is BindStep;
        }

        finish?.Invoke(this);
        pipeline.Steps = _steps;
        return this;
    }

    private void Append(Step step)
    {
        if (step is ProjectStep outer && _steps is [.., ProjectStep inner])
            _steps[^1] = new ProjectStep(outer.Kept ?? inner.Kept, Ordered(inner.Dropped.Concat(outer.Dropped)));
        else
            _steps.Add(step);
    }

    /// <summary>Adds what a step needs before it, notes what it binds, and returns the step as it is to run.</summary>
    private Step Place(Step step)
    {
        switch (step)
        {
            case ScanStep scan:
                Match(scan.Source.IsCompact, [scan.Subject, scan.Object], scan.Binds, exact: [scan.Predicate, scan.Graph]);
                break;
            case PathStep path:
                Match(path.Source.IsCompact, [path.Subject, path.Object], path.Binds, exact: []);
                if (path.Forward.AllowsZeroLength)
                    BindName([path.Subject, path.Object], always: []);
                break;
            case FilterStep { Condition.Compared: { } compared }:
                PrepareComparison(compared.Left, compared.Right);
                break;
            case FilterStep filter:
                Prepare(filter.Condition);
                break;
            case BindStep bind:
                Prepare(bind.Value);
                BindName([bind.Target], always: []);
                break;
            case FunctionStep function:
                Array.ForEach(function.Arguments, Prepare);
                BindName([function.Target], always: []);
                break;
            case ValuesStep values:
                BindName(values.Targets, values.AlwaysBound);
                break;
            case ListStep list:
                BindName([list.Target], always: []);
                break;
            case LookupStep lookup:
                Expand(lookup.Values);
                BindName([lookup.Target], lookup.AlwaysBinds ? [lookup.Target] : []);
                break;
            case UnifyStep { EndsSource: false } copy:
                Expand([copy.Source]);
                BindName([copy.Target], always: []);
                break;
            case UnifyStep move:
                Transfer(this, move.Source, move.Target);
                _compact = _compact.Remove(move.Source);
                break;
            case ProjectStep project:
                return Project(project.Kept, project.Dropped);
            case UnionStep union:
                PlaceUnion(union);
                break;
            case NestedStep nested:
                return PlaceNested(nested);
        }

        return step;
    }

    private NestedStep PlaceNested(NestedStep step)
    {
        switch (step)
        {
            case MinusStep:
                Enclose(step.Input);
                return step;
            case HashJoinStep join:
                var table = Enclose(join.Input);
                for (int column = 0; column < join.Sources.Length; column++)
                    Transfer(table, join.Sources[column], join.Targets[column]);
                return step;
            case DistinctStep distinct:
                Adopt(Enclose(step.Input, end => end.Expand(end._compact.Except(distinct.Keys).Concat(end.Mixed(distinct.Keys)))));
                return step;
            case SortStep sort:
                Adopt(Enclose(step.Input, end => end.PrepareSort(sort)));
                return step;
            case GroupStep group:
                Adopt(Enclose(step.Input, end => step = end.PrepareGroup(group)));
                BindName([.. group.Aggregations.Select(aggregation => aggregation.Target)], always: []);
                return step;
            case SliceStep slice:
                foreach (var count in slice.Page.Computations)
                    Prepare(count);
                var page = Enclose(step.Input);
                Adopt(page);
                _exact = _exact.Union(page._compact);
                return slice with { Compact = Ordered(page._compact) };
            default:
                Adopt(Enclose(step.Input));
                return step;
        }
    }

    private void PlaceUnion(UnionStep union)
    {
        var branches = Array.ConvertAll(union.Branches, branch => new ExpandPlacement(_singledOut) { _compact = _compact }.Place(branch));
        _compact = [];
        Array.ForEach(branches, Adopt);
    }

    /// <summary>Places the pipeline of a step that decides for a whole row, and expands here what it singles out.</summary>
    private ExpandPlacement Enclose(Pipeline pipeline, Action<ExpandPlacement>? finish = null)
    {
        var inner = new ExpandPlacement([]).Place(pipeline, finish);
        Expand(inner._singledOut);
        return inner;
    }

    private void Adopt(ExpandPlacement inner) => (_compact, _exact) = (_compact.Union(inner._compact), _exact.Union(inner._exact));

    private void Expand(IEnumerable<Slot> slots)
    {
        var expanded = new List<Slot>();
        foreach (var slot in slots.Where(slot => slot.IsVariable))
        {
            _singledOut.Add(slot);
            if (_compact.Contains(slot))
            {
                expanded.Add(slot);
                (_compact, _exact) = (_compact.Remove(slot), _exact.Add(slot));
            }
        }

        if (expanded.Count > 0)
            _steps.Add(new ExpandStep(Ordered(expanded)));
    }

    /// <summary>Notes that a step binds single names. It narrows a compact variable, which therefore need not be expanded.</summary>
    private void BindName(Slot[] slots, Slot[] always)
    {
        _singledOut.UnionWith(slots);
        (_compact, _exact) = (_compact.Except(always), _exact.Union(slots));
    }

    private void Match(bool isCompact, Slot[] nodes, Slot[] binds, Slot?[] exact)
    {
        Slot[] names = [.. exact.Concat(isCompact ? [] : nodes).OfType<Slot>()];
        Expand(names);
        BindName(names, always: []);
        _compact = _compact.Union(binds.Except(names));
    }

    private void Transfer(ExpandPlacement from, Slot source, Slot target)
    {
        if (from._exact.Contains(source) || !from._compact.Contains(source))
            BindName([target], always: []);
        if (from._compact.Contains(source))
            _compact = _compact.Add(target);
    }

    private ProjectStep Project(Slot[]? kept, IEnumerable<Slot> dropped)
    {
        var step = new ProjectStep(kept, Ordered(dropped.Where(_compact.Contains)));
        _compact = _compact.Except(step.Dropped);
        return step;
    }

    /// <summary>The variables that are compact in some rows and exact in others, so that different cells may share a name.</summary>
    private IEnumerable<Slot> Mixed(Slot[] slots) => slots.Where(slot => _compact.Contains(slot) && _exact.Contains(slot));

    private void Prepare(Computation computation)
    {
        if (computation.IsVolatile)
            MakeSingle();
        Expand(computation.Names);
        foreach (var subquery in computation.Subqueries)
            Enclose(subquery.Pipeline, end => end.Expand(subquery.Outputs));
    }

    private void PrepareComparison(Slot left, Slot right)
    {
        Slot[] sides = [left, right];
        if (Ordered(sides.Distinct().Where(_compact.Contains)) is [_, ..] compact)
            _steps.Add(new ExpandStep(compact) { Compared = (left, right) });
        BindName(sides, always: []);
    }

    private void MakeSingle()
    {
        if (_isSingle)
            return;

        Expand(_compact);
        _steps.Add(new RepeatStep());
        _isSingle = true;
    }

    private void PrepareSort(SortStep sort)
    {
        if (sort.TellsRowsApart)
            MakeSingle();
        foreach (var key in sort.Keys)
        {
            if (sort.Page is { } page && key is { Comparer: null, Value.Slot: { } slot } && _compact.Contains(slot))
            {
                _steps.Add(new ExpandTopStep(slot, key.Descending, page));
                BindName([slot], always: [slot]);
            }

            Prepare(key.Value);
        }
    }

    private GroupStep PrepareGroup(GroupStep group)
    {
        foreach (var aggregation in group.Aggregations)
        {
            if (aggregation.Argument is { } argument)
                Prepare(argument);
            else if (aggregation.Aggregate.Distinct)
                Expand(Mixed(aggregation.Counted));
        }

        Expand(Mixed(group.Keys));
        var project = Project(group.Keys, _compact.Except(group.Keys));
        if (project.Dropped.Length > 0)
            Append(project);
        var aggregations = group.Aggregations.Select(each => each with { Compact = [.. each.Counted.Intersect(project.Dropped)] });
        return group with { Aggregations = [.. aggregations] };
    }
}
