using Idem.Engine.Algebra;
using Idem.Engine.Evaluation.Steps;
using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation.Planning;

// Joins, and the patterns that read the graph.
internal sealed partial class PipelinePlanner
{
    // A part with more variables than this is ordered by some of them.
    private const int MostVariablesOfPart = 64;

    private void AddJoin(Pattern join, Scope scope)
    {
        var innerNodes = new List<Variable>();
        var filters = new List<PendingFilter>();
        var patterns = Flatten(join, scope, innerNodes, filters);
        var parts = patterns.ConvertAll(pattern => PartFor(pattern, scope));
        parts.InsertRange(0, LookupsFor(patterns, scope));
        var ordered = _query.Optimises ? JoinOrder.Choose(parts, slot => IsLikelyBound(slot, scope)) : parts;
        Then([.. ordered.Select(part => part.Add), Finish]);

        void Finish()
        {
            filters.ForEach(AddFilterNow);
            if (innerNodes.Count > 0)
                Append(new ProjectStep(Kept: null, SlotsOf(innerNodes, scope)));
        }
    }

    /// <summary>The parts of nested joins and of paths, with the filters taken off that may as well apply to the whole.</summary>
    private List<Pattern> Flatten(Pattern join, Scope scope, List<Variable> innerNodes, List<PendingFilter> filters)
    {
        var parts = new List<Pattern>();
        for (var pending = new Stack<Pattern>([join]); pending.TryPop(out var pattern);)
        {
            switch (pattern)
            {
                case Join nested:
                    for (int index = nested.Parts.Length - 1; index >= 0; index--)
                        pending.Push(nested.Parts[index]);
                    break;
                case PathPattern { Path: not RepeatedPath } path:
                    pending.Push(Unfold(path, innerNodes));
                    break;
                case Filter filter when CanLift(filter):
                    filters.AddRange(Defer(filter.Condition, VariablesOf(filter.Input).Certain.Contains, scope));
                    pending.Push(filter.Input);
                    break;
                default:
                    parts.Add(pattern);
                    break;
            }
        }

        return parts;
    }

    /// <summary>One step of SPARQL's translation of paths into patterns.</summary>
    private Pattern Unfold(PathPattern pattern, List<Variable> innerNodes)
    {
        var (subject, path, @object) = pattern;
        switch (path)
        {
            case LinkPath link:
                return new TriplePattern(subject, new Constant(link.Predicate), @object);
            case InversePath inverse:
                return new PathPattern(@object, inverse.Path, subject);
            case AlternativePath alternative:
                return new Union([.. alternative.Choices.Select(choice => new PathPattern(subject, choice, @object))]);
            case SequencePath { Steps: var steps }:
                Variable[] between = [.. steps.Skip(1).Select(_ => _query.Layout.NewVariable("node"))];
                Operand[] nodes = [subject, .. between, @object];
                innerNodes.AddRange(between);
                return new Join([.. steps.Select((step, index) => new PathPattern(nodes[index], step, nodes[index + 1]))]);
            default:
                var predicate = _query.Layout.NewVariable("predicate");
                var excluded = ((NegatedPath)path).Excluded.Select(iri => new Constant(iri));
                return new Filter(new TriplePattern(subject, predicate, @object), new Call(Builtin.NotIn, [predicate, .. excluded]));
        }
    }

    private JoinPart PartFor(Pattern pattern, Scope scope) => new(
        Binds: [.. VariablesOf(pattern).Possible.Take(MostVariablesOfPart).Select(scope.SlotOf)],
        Reads: [],
        Rows: isBound => _query.Estimates.Rows(pattern, scope, variable => isBound(scope.SlotOf(variable))),
        Add: () => AddPart(pattern, scope));

    private bool IsLikelyBound(Slot slot, Scope scope) =>
        _possible.Contains(slot) || (slot.Operand is Variable variable && scope.Substituted.ContainsKey(variable));

    private void AddPart(Pattern pattern, Scope scope)
    {
        switch (pattern)
        {
            case TriplePattern triple:
                AddScan(triple, scope);
                break;
            case PathPattern path:
                AddPath(path, scope);
                break;
            case InGraph graph:
                AddGraph(graph, scope);
                break;
            default:
                AddOrHash(pattern, scope);
                break;
        }
    }

    /// <summary>Adds a pattern by nested loops, or by a hash join if the variables that it shares would reach no index in it.</summary>
    private void AddOrHash(Pattern pattern, Scope scope)
    {
        if (_repeats
            && pattern is not (Group or OrderBy or Distinct or Slice)
            && !_query.Estimates.IsDriven(pattern, variable => MayBeBound(variable, scope))
            && VariablesOf(pattern).Possible.Any(variable => IsBoundOutside(variable, scope))
            && !IsCorrelated(pattern, scope))
        {
            AddHashJoin(pattern, scope);
        }
        else
        {
            Add(pattern, scope);
        }
    }

    private bool IsCorrelated(Pattern pattern, Scope scope) => scope.Substituted.Keys.Any(VariablesOf(pattern).Mentioned.Contains);

    private void AddScan(TriplePattern triple, Scope scope)
    {
        Slot[] slots = [scope.Resolve(triple.Subject), scope.Resolve(triple.Predicate), scope.Resolve(triple.Object)];
        Append(new ScanStep(slots[0], slots[1], slots[2], scope.Graph, scope.Source) { Binds = Uncertain(slots) }, triple, scope);
        if (scope.Graph is { } graph)
            NoteBound(graph, certainly: true);
    }

    private void AddPath(PathPattern pattern, Scope scope)
    {
        ChooseGraph(scope);
        Slot[] ends = [scope.Resolve(pattern.Subject), scope.Resolve(pattern.Object)];
        var step = new PathStep(ends[0], pattern.Path, ends[1], scope.Graph, scope.Source)
        {
            Forward = new PathAutomaton(pattern.Path, backward: false, SlotOfPredicate),
            Backward = new PathAutomaton(pattern.Path, backward: true, SlotOfPredicate),
            Binds = Uncertain(ends),
            Constants = [.. ends.Select(AsConstant).OfType<Slot>()],
        };
        Append(step, pattern, scope);

        Slot SlotOfPredicate(Iri predicate) => scope.Resolve(new Constant(predicate));

        Slot? AsConstant(Slot end) => end.Operand is Variable variable ? scope.Substituted.GetValueOrDefault(variable) : end;
    }

    private Slot[] Uncertain(Slot[] slots) => Array.FindAll(slots, slot => slot.IsVariable && !_certain.Contains(slot));

    /// <summary>The graph has a slot apart from its variable, which the pattern inside must not see bound.</summary>
    private void AddGraph(InGraph pattern, Scope scope)
    {
        var name = pattern.Name as Variable;
        var graph = name is null ? _query.Layout.SlotOf(pattern.Name) : _query.Layout.NewSlot(name, scope.SlotOf(name).Primes + 1);
        var inner = scope with { Source = _query.Graphs.Named, Graph = graph };
        if (name is not null && MayBeBound(name, scope))
            Append(new UnifyStep(graph, scope.SlotOf(name), EndsSource: false));
        if (name is null || MayBeBound(name, scope))
            Append(new GraphStep(graph, _query.Graphs.Named), graph, certainly: true);

        Then(() => Add(pattern.Input, inner), () =>
        {
            ChooseGraph(inner);
            if (name is not null)
                Append(new UnifyStep(scope.SlotOf(name), graph, EndsSource: true), scope.SlotOf(name), certainly: true);
        });
    }

    /// <summary>A scan finds the graphs of its own matches. Any other step that reads a graph needs one to have been chosen.</summary>
    private void ChooseGraph(Scope scope)
    {
        if (scope.Graph is { } graph && !_certain.Contains(graph))
        {
            Append(new GraphStep(graph, _query.Graphs.Named), graph, certainly: true);
            _repeats = true;
        }
    }

    private void AddTable(Pattern pattern, Scope scope)
    {
        bool canonical = _query.ComparesCliques;
        Step step = pattern switch
        {
            Values values => new ValuesStep([.. values.Variables.Select(scope.SlotOf)], values.Rows, canonical)
            {
                AlwaysBound = SlotsOf(VariablesOf(values).Certain, scope),
            },
            ListParameter list => new ListStep(scope.SlotOf(list.Target), list.Index, canonical, Distinct: false),
            IdRows rows => new FunctionStep(scope.SlotOf(rows.Target), rows, [.. rows.Arguments.Select(value => Compile(value, scope))]),
            _ => throw new NotSupportedException($"{pattern.GetType().Name} is no operator of the algebra."),
        };
        Append(step, pattern, scope);
    }
}
