using Idem.Engine.Algebra;
using Idem.Engine.Evaluation.Steps;
using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation.Planning;

// The operators that run another pipeline for each row, or once for all of them.
internal sealed partial class PipelinePlanner
{
    private void AddUnion(Union union, Scope scope)
    {
        ChooseGraph(scope);
        var branches = new List<Pipeline>();
        for (var pending = new Stack<Pattern>([union]); pending.TryPop(out var pattern);)
        {
            if (pattern is Union { Branches: var nested })
            {
                for (int index = nested.Length - 1; index >= 0; index--)
                    pending.Push(nested[index]);
            }
            else
            {
                var branch = InnerWithLookups();
                branches.Add(branch.Run(() => branch.AddOrHash(pattern, scope)));
            }
        }

        Append(new UnionStep([.. branches]), union, scope);
    }

    private void AddOptional(LeftJoin join, Scope scope) => AddOptional(join.Right, scope, right =>
    {
        var filters = right.Defer(join.Condition, VariablesOf(join.Right).Possible.Contains, scope);
        right.Then(() => right.AddOrHash(join.Right, scope), () => filters.ForEach(right.AddFilterNow));
    });

    private void AddOptional(Pattern pattern, Scope scope, Action<PipelinePlanner> plan)
    {
        ChooseGraph(scope);
        var inner = Inner();
        Append(new OptionalStep(inner.Run(() => plan(inner))));
        _repeats = true;
        foreach (var variable in VariablesOf(pattern).Possible)
            NoteBound(scope.SlotOf(variable), certainly: false);
    }

    private void AddLateral(Lateral lateral, Scope scope)
    {
        if (lateral.Optional)
            AddOptional(lateral.Right, scope, AddRight);
        else
            AddRight(this);

        void AddRight(PipelinePlanner planner)
        {
            var right = VariablesOf(lateral.Right);
            Variable[] shared = [.. right.Mentioned.Where(VariablesOf(lateral.Left).Possible.Contains)];
            var inner = planner.Substitute(shared, scope);
            planner.Then(
                () => planner.Add(lateral.Right, inner),
                () => planner.Reveal(shared.Where(right.Possible.Contains), inner, scope));
        }
    }

    private void AddMinus(Minus minus, Scope scope)
    {
        var (left, right) = (VariablesOf(minus.Left), VariablesOf(minus.Right));
        Variable[] shared = [.. right.Possible.Where(variable => left.Possible.Contains(variable) && !scope.IsFixed(variable))];
        if (shared.Length == 0)
            return;

        ChooseGraph(scope);
        var inner = Inner();
        bool alwaysOverlap = shared.Any(variable =>
            left.Certain.Contains(variable) && right.Certain.Contains(variable) && !scope.Substituted.ContainsKey(variable));
        Slot?[] substitutes = [.. shared.Select(scope.Substituted.GetValueOrDefault)];
        Append(new MinusStep(inner.Run(() =>
        {
            if (alwaysOverlap)
                inner.AddOrHash(minus.Right, scope);
            else
                inner.Append(inner.HashJoin(minus.Right, shared, scope) with { Overlap = substitutes });
        })));
    }

    private void AddHashJoin(Pattern pattern, Scope scope)
    {
        // The columns that the row binds come first, since only the first few can be keys.
        var columns = VariablesOf(pattern).Possible
            .Where(variable => !scope.IsFixed(variable))
            .OrderByDescending(variable => MayBeBound(variable, scope))
            .ThenBy(variable => variable.Name, StringComparer.Ordinal);
        Append(HashJoin(pattern, [.. columns], scope), pattern, scope);
    }

    private HashJoinStep HashJoin(Pattern pattern, Variable[] columns, Scope scope)
    {
        ChooseGraph(scope);
        var mentioned = VariablesOf(pattern).Mentioned;
        var planner = Inner();
        var inner = planner.Hide(mentioned, scope);
        planner._repeats = false;
        return new HashJoinStep(
            planner.Run(pattern, inner),
            [.. columns.Select(inner.SlotOf)],
            [.. columns.Select(scope.SlotOf)],
            Reads: [.. mentioned.Select(scope.Substituted.GetValueOrDefault).Append(scope.Graph).OfType<Slot>()]);
    }

    /// <summary>A hash join on extra columns, in which unbound is a value like any other.</summary>
    private void AddProbe(Probe probe, Scope scope)
    {
        ChooseGraph(scope);
        var input = VariablesOf(probe.Input);
        var planner = Inner();
        var inner = planner.Hide(input.Mentioned.Union(probe.Keys), scope with { Substituted = scope.Substituted.Clear() });
        planner._repeats = false;
        var pipeline = planner.Run(probe.Input, inner);
        Append(
            new HashJoinStep(
                pipeline,
                [.. probe.Keys.Select(key => planner.BindKey(key, inner)), .. SlotsOf(input.Possible, inner)],
                [.. probe.Values.Select(value => BindKey(value, scope)), .. SlotsOf(input.Possible, scope)],
                Reads: scope.Graph is null ? [] : [scope.Graph]),
            probe,
            scope);
    }

    private Slot BindKey(Expr value, Scope scope)
    {
        var key = scope.SlotOf(_query.Layout.NewVariable("key"));
        Append(new BindStep(key, Compile(value, scope)) { Canonical = _query.ComparesCliques, Otherwise = Cell.Nothing });
        return key;
    }
}
