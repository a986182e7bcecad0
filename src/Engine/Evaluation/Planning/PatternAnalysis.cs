using System.Collections.Immutable;
using Idem.Engine.Algebra;
using Idem.Engine.Evaluation.Computations;
using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation.Planning;

/// <summary>The variables of a pattern.</summary>
/// <param name="Certain">Those that every row binds.</param>
/// <param name="Possible">Those that some row may bind.</param>
/// <param name="Mentioned">Those that occur anywhere in it.</param>
internal sealed record PatternVariables(
    ImmutableHashSet<Variable> Certain, ImmutableHashSet<Variable> Possible, ImmutableHashSet<Variable> Mentioned);

/// <summary>Finds the variables of patterns, once for each. The sets share their structure, so a long chain costs little.</summary>
internal sealed class PatternAnalysis
{
    private static readonly PatternVariables None = new([], [], []);

    private readonly Dictionary<Pattern, PatternVariables> _known = new(ReferenceEqualityComparer.Instance);

    /// <summary>Whether a pattern that has been analysed uses GRAPH.</summary>
    public bool HasNamedGraphs { get; private set; }

    /// <summary>The input along which patterns form long chains.</summary>
    public static Pattern? FirstInput(Pattern pattern) => pattern switch
    {
        Join { Parts: [var first, ..] } => first,
        Union { Branches: [var first, ..] } => first,
        LeftJoin join => join.Left,
        Lateral lateral => lateral.Left,
        Minus minus => minus.Left,
        Filter filter => filter.Input,
        Extend extend => extend.Input,
        InGraph graph => graph.Input,
        Group group => group.Input,
        OrderBy order => order.Input,
        Project project => project.Input,
        Distinct distinct => distinct.Input,
        Slice slice => slice.Input,
        Probe probe => probe.Input,
        _ => null,
    };

    public PatternVariables Of(Pattern pattern)
    {
        if (_known.TryGetValue(pattern, out var variables))
            return variables;

        Nesting.Check();
        var chain = new Stack<Pattern>();
        for (var link = pattern; link is not null && !_known.ContainsKey(link); link = FirstInput(link))
            chain.Push(link);
        while (chain.TryPop(out var link))
            _known[link] = Analyse(link, FirstInput(link) is { } input ? _known[input] : None);
        return _known[pattern];
    }

    /// <summary>The variables that occur in an expression, or in a pattern inside it.</summary>
    public ImmutableHashSet<Variable> MentionedIn(Expr? expr)
    {
        ImmutableHashSet<Variable> mentioned = [];
        foreach (var node in expr is null ? [] : ComputationBuilder.Nodes(expr))
        {
            mentioned = node switch
            {
                Variable variable => mentioned.Add(variable),
                Exists exists => Unite(mentioned, Of(exists.Pattern).Mentioned),
                Scalar scalar => Unite(mentioned, Of(scalar.Pattern).Mentioned).Add(scalar.Value),
                Nested nested => Unite(mentioned, Of(nested.Pattern).Mentioned).Union(nested.Columns),
                _ => mentioned,
            };
        }

        return mentioned;
    }

    private static ImmutableHashSet<Variable> Unite(ImmutableHashSet<Variable> left, ImmutableHashSet<Variable> right) =>
        left.Count < right.Count ? right.Union(left) : left.Union(right);

    private static ImmutableHashSet<Variable> Common(ImmutableHashSet<Variable> left, ImmutableHashSet<Variable> right) =>
        left.Count < right.Count ? right.Intersect(left) : left.Intersect(right);

    private static PatternVariables Binding(params Operand[] operands)
    {
        ImmutableHashSet<Variable> variables = [.. operands.OfType<Variable>()];
        return new(variables, variables, variables);
    }

    private static PatternVariables Both(PatternVariables left, PatternVariables right) =>
        Optionally(left, right) with { Certain = Unite(left.Certain, right.Certain) };

    private static PatternVariables Either(PatternVariables left, PatternVariables right) =>
        Optionally(left, right) with { Certain = Common(left.Certain, right.Certain) };

    private static PatternVariables Optionally(PatternVariables left, PatternVariables right) =>
        new(left.Certain, Unite(left.Possible, right.Possible), Unite(left.Mentioned, right.Mentioned));

    private static PatternVariables Keeping(PatternVariables input, ImmutableArray<Variable> kept) =>
        new(input.Certain.Intersect(kept), input.Possible.Intersect(kept), input.Mentioned.Union(kept));

    private PatternVariables Analyse(Pattern pattern, PatternVariables input)
    {
        HasNamedGraphs |= pattern is InGraph;
        return pattern switch
        {
            TriplePattern triple => Binding(triple.Subject, triple.Predicate, triple.Object),
            PathPattern path => Binding(path.Subject, path.Object),
            Join join => join.Parts.Skip(1).Select(Of).Aggregate(input, Both),
            Union union => union.Branches.Skip(1).Select(Of).Aggregate(input, Either),
            LeftJoin join => Reading(Optionally(input, Of(join.Right)), join.Condition),
            Lateral lateral => lateral.Optional ? Optionally(input, Of(lateral.Right)) : Both(input, Of(lateral.Right)),
            Minus minus => input with { Mentioned = Unite(input.Mentioned, Of(minus.Right).Mentioned) },
            Filter filter => Reading(input, filter.Condition),
            Extend extend when extend.Value is Constant || (extend.Value is Variable source && input.Certain.Contains(source)) =>
                Both(input, Binding(extend.Target)),
            Extend extend => Reading(Optionally(input, Binding(extend.Target)), extend.Value),
            Values values => Binding([.. values.Variables]) with
            {
                Certain = [.. values.Variables.Where((_, column) => values.Rows.All(row => row[column] is not null))],
            },
            ListParameter list => Optionally(None, Binding(list.Target)),
            IdRows rows => Reading(Optionally(None, Binding(rows.Target)), rows.Arguments),
            InGraph graph => Both(input, Binding(graph.Name)),
            Group group => Reading(
                Optionally(Keeping(input, group.Keys), Binding([.. group.Aggregates.Select(aggregate => aggregate.Target)])),
                group.Aggregates.Select(aggregate => aggregate.Argument)),
            OrderBy order => Reading(input, order.Keys.Select(key => key.Value)),
            Project project => Keeping(input, project.Variables),
            Distinct distinct => input with { Mentioned = input.Mentioned.Union(distinct.Keys ?? []) },
            Slice slice => Reading(input, slice.Offset, slice.Limit),
            Probe probe => Reading(input with { Mentioned = input.Possible }, probe.Values),
            _ => throw new NotSupportedException($"{pattern.GetType().Name} is no operator of the algebra."),
        };
    }

    private PatternVariables Reading(PatternVariables input, params IEnumerable<Expr?> expressions) =>
        input with { Mentioned = expressions.Select(MentionedIn).Aggregate(input.Mentioned, Unite) };
}
