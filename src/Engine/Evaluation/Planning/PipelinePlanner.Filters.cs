using System.Collections.Immutable;
using Idem.Engine.Algebra;
using Idem.Engine.Evaluation.Computations;
using Idem.Engine.Evaluation.Steps;
using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation.Planning;

// Expressions. A filter is pushed down by being announced before its input, and added as soon as its variables are bound.
internal sealed partial class PipelinePlanner
{
    private readonly Dictionary<Slot, List<PendingFilter>> _waiting = [];
    private readonly List<PendingFilter> _ready = [];
    private readonly List<Lookup> _lookups = [];
    private int _conditions;

    private static IEnumerable<Expr> Conjuncts(Expr? condition)
    {
        for (var pending = new Stack<Expr>(condition is null ? [] : [condition]); pending.TryPop(out var expr);)
        {
            if (expr is not Call { Function: Builtin.And, Arguments: var parts })
            {
                yield return expr;
                continue;
            }

            for (int index = parts.Length - 1; index >= 0; index--)
                pending.Push(parts[index]);
        }
    }

    /// <summary>Filters directly above each other as one, the innermost first.</summary>
    private static Filter Combine(Filter filter)
    {
        var conditions = new Stack<Expr>([filter.Condition]);
        for (; filter.Input is Filter inner; filter = inner)
            conditions.Push(inner.Condition);
        return conditions.Count == 1 ? filter : filter with { Condition = new Call(Builtin.And, [.. conditions]) };
    }

    private void AddFilter(Filter filter, Scope scope)
    {
        filter = Combine(filter);

        // Filtering first leaves less to sort.
        if (_query.Optimises && filter.Input is OrderBy order)
        {
            Add(order with { Input = filter with { Input = order.Input } }, scope);
            return;
        }

        var input = VariablesOf(filter.Input);
        var hidden = Unsafe(_query.Analysis.MentionedIn(filter.Condition), filter.Input, scope);
        var inner = Hide(hidden, scope);
        var filters = Defer(filter.Condition, input.Possible.Contains, inner);
        Then(
            () => Add(filter.Input, inner),
            () => filters.ForEach(AddFilterNow),
            () => Reveal(hidden.Where(input.Possible.Contains), inner, scope));
    }

    /// <summary>Whether a filter on one part of a join means the same on the whole join.</summary>
    private bool CanLift(Filter filter) =>
        _query.Optimises
        && !ComputationBuilder.IsVolatile(filter.Condition)
        && _query.Analysis.MentionedIn(filter.Condition).All(VariablesOf(filter.Input).Certain.Contains);

    /// <summary>Announces the parts of a condition. Each waits for those of its variables that the input is going to bind.</summary>
    private List<PendingFilter> Defer(Expr? condition, Func<Variable, bool> inputBinds, Scope scope)
    {
        var filters = new List<PendingFilter>();
        _conditions++;
        foreach (var conjunct in Conjuncts(condition))
        {
            var needs = SlotsOf(_query.Analysis.MentionedIn(conjunct).Where(inputBinds), scope);
            var filter = new PendingFilter(this, conjunct, scope, new Queue<Slot>(needs)) { Turn = (-_conditions, filters.Count) };
            filters.Add(filter);
            if (!_query.Optimises || ComputationBuilder.IsVolatile(conjunct))
                continue;

            filter.Lookups = [.. Restriction.In(conjunct).Select(restriction => LookupFor(restriction, filter))];
            _lookups.AddRange(filter.Lookups);
            Wait(filter);
        }

        return filters;
    }

    private void Wait(PendingFilter filter)
    {
        while (filter.Needs.TryDequeue(out var slot))
        {
            if (!_certain.Contains(slot))
            {
                (_waiting.GetValueOrDefault(slot) ?? (_waiting[slot] = [])).Add(filter);
                return;
            }
        }

        _ready.Add(filter);
    }

    private void WakeFilters(Slot bound)
    {
        if (_waiting.Remove(bound, out var filters))
            filters.ForEach(Wait);
    }

    /// <summary>Adds the filters that can run now, in the order written: an earlier one may guard a later one.</summary>
    private void AddReadyFilters()
    {
        if (_ready.Count == 0)
            return;

        PendingFilter[] ready = [.. _ready.OrderBy(filter => filter.Turn)];
        _ready.Clear();
        Array.ForEach(ready, AddFilterNow);
    }

    private void AddFilterNow(PendingFilter filter)
    {
        if (filter.IsAdded)
            return;

        // A lookup in a bound variable tests it without expanding it.
        if (Array.Find(filter.Lookups, lookup => lookup.IsWholeTest && _certain.Contains(lookup.Target)) is { } test)
            AddLookup(test);
        else
            Append(new FilterStep(Compile(filter.Condition, filter.Scope)));
        filter.IsAdded = true;
    }

    private Lookup LookupFor(Restriction restriction, PendingFilter filter)
    {
        var place = new Place(this, filter.Scope);
        var target = filter.Scope.SlotOf(restriction.Variable);
        var values = Array.ConvertAll(restriction.Values, value => place.SlotOf(value, _query.ComparesCliques));
        return new Lookup(restriction, filter, target, values);
    }

    /// <summary>The lookups that could drive a join, as further parts of it.</summary>
    private IEnumerable<JoinPart> LookupsFor(List<Pattern> parts, Scope scope)
    {
        _lookups.RemoveAll(IsSpent);
        return _lookups
            .Where(lookup => scope.SlotOf(lookup.Restriction.Variable) == lookup.Target
                && parts.Exists(part => VariablesOf(part).Certain.Contains(lookup.Restriction.Variable)))
            .Select(lookup => new JoinPart([lookup.Target], lookup.Source is null ? [] : [lookup.Source], lookup.Rows, () =>
            {
                if (!IsSpent(lookup) && (lookup.Source is null || _certain.Contains(lookup.Source)))
                    AddLookup(lookup);
            }));
    }

    private bool IsSpent(Lookup lookup) => lookup.Filter.IsAdded || _certain.Contains(lookup.Target);

    private void AddLookup(Lookup lookup)
    {
        var (restriction, filter, target, values) = lookup;
        bool binds = restriction is { IsExact: true, List: null };
        Step step = restriction.List is { } list
            ? new ListStep(target, list, _query.ComparesCliques, Distinct: true)
            : new LookupStep(target, values, restriction.ByValue) { AlwaysBinds = binds };
        filter.IsAdded |= restriction.IsExact && filter.Owner == this;
        _repeats |= values.Length != 1 || restriction.ByValue;
        Append(step, target, binds);
    }

    /// <summary>A planner for a pipeline whose rows all go on to the filters pending here, so that it may use their lookups.</summary>
    private PipelinePlanner InnerWithLookups()
    {
        var inner = Inner();
        inner._lookups.AddRange(_lookups.Where(lookup => lookup.Source is null && !_possible.Contains(lookup.Target)));
        return inner;
    }

    private void AddBind(Extend extend, Scope scope)
    {
        var step = new BindStep(scope.SlotOf(extend.Target), Compile(extend.Value, scope))
        {
            Canonical = _query.ComparesCliques && extend.Value is not Variable,
        };
        Append(step, step.Target, VariablesOf(extend).Certain.Contains(extend.Target));
    }

    private Computation Compile(Expr expr, Scope scope) => ComputationBuilder.Compile(expr, new Place(this, scope));

    private sealed class Place(PipelinePlanner planner, Scope scope) : IExpressionPlace
    {
        public bool ComparesCliques => planner._query.ComparesCliques;

        public KnowledgeGraphOptions Options => planner._query.Options;

        public Slot SlotOf(Operand operand, bool canonical) =>
            operand is Variable variable ? scope.SlotOf(variable) : scope.Layout.SlotOf(operand, canonical);

        public Subquery Plan(string kind, Pattern pattern, ImmutableArray<Variable> outputs)
        {
            planner.ChooseGraph(scope);
            var subquery = planner.Inner();
            var inner = subquery.Substitute(planner.VariablesOf(pattern).Mentioned, scope);
            subquery._repeats = true;
            return new Subquery(kind, scope.Layout.NewSubquery(), subquery.Run(pattern, inner), [.. outputs.Select(inner.SlotOf)]);
        }
    }

    private sealed class PendingFilter(PipelinePlanner owner, Expr condition, Scope scope, Queue<Slot> needs)
    {
        public PipelinePlanner Owner => owner;

        public Expr Condition => condition;

        public Scope Scope => scope;

        public Queue<Slot> Needs => needs;

        /// <summary>Its place in the order written. A condition that is announced later lies further inside.</summary>
        public (int Condition, int Part) Turn { get; init; }

        public Lookup[] Lookups { get; set; } = [];

        public bool IsAdded { get; set; }
    }

    /// <summary>A restriction, with its operands resolved to slots.</summary>
    private sealed record Lookup(Restriction Restriction, PendingFilter Filter, Slot Target, Slot[] Values)
    {
        /// <summary>The variable that must be bound first, if any.</summary>
        public Slot? Source => Values is [{ IsVariable: true } source] ? source : null;

        /// <summary>Whether it can stand in for its filter wherever the target is bound.</summary>
        public bool IsWholeTest => Restriction.IsExact && Source is null;

        public double Rows(Func<Slot, bool> isBound) =>
            isBound(Target) ? Estimates.Check
            : Source is not null && !isBound(Source) ? double.PositiveInfinity
            : Restriction.List is null ? Values.Length
            : Estimates.ListLength;
    }
}
