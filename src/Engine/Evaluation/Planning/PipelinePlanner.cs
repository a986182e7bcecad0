using System.Collections.Immutable;
using Idem.Engine.Algebra;
using Idem.Engine.Evaluation.Steps;
using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation.Planning;

/// <summary>
/// Turns a pattern into one pipeline. Adding a pattern always means: join the rows so far with the pattern's own answer.
/// Bindings pass sideways into it, except those that it must not see, for which it gets slots of its own.
/// </summary>
/// <remarks>
/// The first input of an operator goes into the same pipeline, by way of an agenda, so a chain of any length needs no recursion.
/// Nothing here knows about cliques: <see cref="ExpandPlacement"/> sees to them afterwards.
/// </remarks>
internal sealed partial class PipelinePlanner
{
    private readonly QueryPlanning _query;
    private readonly Pipeline _pipeline = new();
    private readonly Stack<Action> _agenda = [];

    // The slots that are bound, and those that may be bound other than by substitution, after the steps so far.
    private ImmutableHashSet<Slot> _certain = [];
    private ImmutableHashSet<Slot> _possible = [];

    // Whether the next step may be reached by more than one row.
    private bool _repeats;

    private PipelinePlanner(QueryPlanning query) => _query = query;

    public static Pipeline Plan(QueryPlanning query, Pattern pattern) => new PipelinePlanner(query).Run(pattern, query.RootScope);

    /// <summary>A planner for a pipeline that runs on each row of this one.</summary>
    private PipelinePlanner Inner() => new(_query) { _certain = _certain, _possible = _possible, _repeats = _repeats };

    private Pipeline Run(Pattern pattern, Scope scope) => Run(() => Add(pattern, scope));

    private Pipeline Run(Action plan)
    {
        Nesting.Check();
        _agenda.Push(plan);
        while (_agenda.TryPop(out var next))
        {
            _query.Cancellation.ThrowIfCancellationRequested();
            next();
            AddReadyFilters();
        }

        return _pipeline;
    }

    /// <summary>Puts work on the agenda, to be done in this order and before whatever is there already.</summary>
    private void Then(params ReadOnlySpan<Action> work)
    {
        for (int index = work.Length - 1; index >= 0; index--)
            _agenda.Push(work[index]);
    }

    private void Add(Pattern pattern, Scope scope)
    {
        switch (pattern)
        {
            case Join or TriplePattern or PathPattern or InGraph:
                AddJoin(pattern, scope);
                break;
            case Filter filter:
                AddFilter(filter, scope);
                break;
            case LeftJoin join:
                var read = VariablesOf(join.Right).Mentioned.Union(_query.Analysis.MentionedIn(join.Condition));
                AddAfter(join.Left, join, read, scope, inner => AddOptional(join, inner));
                break;
            case Lateral lateral:
                AddAfter(lateral.Left, lateral, VariablesOf(lateral.Right).Mentioned, scope, inner => AddLateral(lateral, inner));
                break;
            case Minus minus:
                AddAfter(minus.Left, minus, VariablesOf(minus.Right).Possible, scope, inner => AddMinus(minus, inner));
                break;
            case Extend extend:
                AddAfter(extend.Input, extend, _query.Analysis.MentionedIn(extend.Value), scope, inner => AddBind(extend, inner));
                break;
            case Union union:
                AddUnion(union, scope);
                break;
            case Project project:
                AddProject(project, scope);
                break;
            case Group or OrderBy or Distinct or Slice:
                AddModifier(pattern, scope);
                break;
            case Probe probe:
                AddProbe(probe, scope);
                break;
            default:
                AddTable(pattern, scope);
                break;
        }
    }

    /// <summary>Adds an operator's input, and then its own steps, which read some variables.</summary>
    private void AddAfter(Pattern input, Pattern whole, IEnumerable<Variable> read, Scope scope, Action<Scope> addSteps)
    {
        var hidden = Unsafe(read, input, scope);
        var inner = Hide(hidden, scope);
        Then(
            () => Add(input, inner),
            () => addSteps(inner),
            () => Reveal(hidden.Where(VariablesOf(whole).Possible.Contains), inner, scope));
    }

    /// <summary>
    /// SPARQL evaluates from the inside out, so an operator must see a variable only as its own input binds it.
    /// An outer value is safe to pass in only if the input would bind the variable anyway.
    /// </summary>
    private Variable[] Unsafe(IEnumerable<Variable> read, Pattern input, Scope scope)
    {
        var certain = VariablesOf(input).Certain;
        return [.. read.Where(variable => !certain.Contains(variable) && IsBoundOutside(variable, scope))];
    }

    private bool IsBoundOutside(Variable variable, Scope scope) => _possible.Contains(scope.SlotOf(variable)) && !scope.IsFixed(variable);

    /// <summary>Gives variables new slots, which hold nothing but what is substituted for them.</summary>
    private Scope Hide(IEnumerable<Variable> variables, Scope scope)
    {
        var renamed = scope.Renamed;
        foreach (var variable in variables.Where(variable => !scope.IsFixed(variable)))
        {
            var slot = NewSlotFor(variable, scope);
            renamed = renamed.SetItem(variable, slot);
            if (scope.Substituted.TryGetValue(variable, out var value))
                Append(new UnifyStep(slot, value, EndsSource: false));
        }

        return renamed == scope.Renamed ? scope : scope with { Renamed = renamed };
    }

    /// <summary>Joins the hidden slots of variables with their outer ones.</summary>
    private void Reveal(IEnumerable<Variable> variables, Scope inner, Scope outer)
    {
        foreach (var variable in variables)
        {
            var (source, target) = (inner.SlotOf(variable), outer.SlotOf(variable));
            if (source != target)
                Append(new UnifyStep(target, source, EndsSource: true), target, _certain.Contains(source));
        }
    }

    /// <summary>Makes the present values of variables constants, for EXISTS or the right side of a lateral join.</summary>
    private Scope Substitute(IEnumerable<Variable> variables, Scope scope)
    {
        var inner = scope;
        foreach (var variable in variables.Where(variable => MayBeBound(variable, scope)))
        {
            var value = scope.SlotOf(variable);
            inner = inner with { Substituted = inner.Substituted.SetItem(variable, value) };
            if (!_certain.Contains(value))
            {
                var copy = NewSlotFor(variable, scope);
                inner = inner with { Renamed = inner.Renamed.SetItem(variable, copy) };
                Append(new UnifyStep(copy, value, EndsSource: false));
            }
        }

        return inner;
    }

    private bool MayBeBound(Variable variable, Scope scope) =>
        _possible.Contains(scope.SlotOf(variable)) || scope.Substituted.ContainsKey(variable);

    private Slot NewSlotFor(Variable variable, Scope scope) =>
        _query.Layout.NewSlot(variable, scope.SlotOf(variable).Primes + (MayBeBound(variable, scope) ? 1 : 0));

    private PatternVariables VariablesOf(Pattern pattern) => _query.Analysis.Of(pattern);

    /// <summary>The slots of variables in the order of their names, so that a plan does not depend on hashing.</summary>
    private static Slot[] SlotsOf(IEnumerable<Variable> variables, Scope scope) =>
        [.. variables.OrderBy(variable => variable.Name, StringComparer.Ordinal).Select(scope.SlotOf)];

    private void Append(Step step) => _pipeline.Steps.Add(step);

    private void Append(Step step, Slot binds, bool certainly)
    {
        Append(step);
        NoteBound(binds, certainly);
    }

    /// <summary>Appends a step that gives the rows of a pattern.</summary>
    private void Append(Step step, Pattern pattern, Scope scope)
    {
        Append(step);
        _repeats = true;
        var (certain, possible, _) = VariablesOf(pattern);
        foreach (var variable in possible)
            NoteBound(scope.SlotOf(variable), certain.Contains(variable));
    }

    private void NoteBound(Slot slot, bool certainly)
    {
        _possible = _possible.Add(slot);
        if (certainly && !_certain.Contains(slot))
        {
            _certain = _certain.Add(slot);
            WakeFilters(slot);
        }
    }
}
