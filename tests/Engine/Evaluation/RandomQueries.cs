using System.Collections.Immutable;
using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using static Idem.Engine.Tests.Evaluation.Build;

namespace Idem.Engine.Tests.Evaluation;

/// <summary>
/// Draws queries from the whole algebra, over so few variables that scopes collide all the time. Whatever depends on the order
/// of rows is put above a total order, so that each query has one right answer.
/// </summary>
internal sealed class RandomQueries(int seed, bool namedGraphs, string[] predicates)
{
    public static readonly ImmutableArray<Variable> All = Vars("?w ?x ?y ?z");

    private readonly Random _random = new(seed);

    public Term?[] Parameters() => [NextTerm(), OneIn(6) ? null : NextTerm()];

    public Term?[] List() => [.. Many(0, 12, () => OneIn(30) ? null : NextTerm())];

    public ImmutableArray<Variable> Columns() => OneIn(2) ? All : SomeVariables();

    public Pattern Pattern(int depth) => _random.Next(depth <= 0 ? 6 : 30) switch
    {
        < 3 => Triple(),
        3 => new PathPattern(Node(), Path(2), Node()),
        4 => OneIn(4) ? new ListParameter(NextVariable(), 0) : Values(),
        5 => new Join(Many<Pattern>(0, 3, Triple)),
        < 10 => new Join(Many(2, 3, () => Pattern(depth - 1))),
        < 13 => new LeftJoin(Pattern(depth - 1), Pattern(depth - 1), OneIn(3) ? Condition(depth - 1) : null),
        < 15 => new Union(Many(2, 3, () => Pattern(depth - 1))),
        < 17 => new Minus(Pattern(depth - 1), Pattern(depth - 1)),
        < 21 => new Filter(Pattern(depth - 1), Condition(depth - 1)),
        21 => new Extend(Pattern(depth - 1), NextVariable(), Value(depth - 1)),
        22 => new Project(Pattern(depth - 1), SomeVariables()),
        23 => new Distinct(new Project(Pattern(depth - 1), SomeVariables())),
        24 => Grouped(Pattern(depth - 1)),
        25 => OneIn(3) ? new Distinct(Sorted(Pattern(depth - 1)), SomeVariables()) : Paged(Pattern(depth - 1)),
        26 => new Lateral(Pattern(depth - 1), Pattern(depth - 1), Optional: OneIn(2)),
        27 when OneIn(2) => new Lateral(Pattern(depth - 1), new Probe(Pattern(depth - 1), [NextVariable()], [NextVariable()]), OneIn(2)),
        27 => new Group(Page(Pattern(depth - 1), _random.Next(6), _random.Next(12)), [], [CountRows(NextVariable())]),
        _ when namedGraphs => new InGraph(OneIn(3) ? Word(Pick(RandomData.GraphNames)) : NextVariable(), Pattern(depth - 1)),
        _ => new Join([Triple(), Pattern(depth - 1)]),
    };

    /// <summary>A total order of what it keeps.</summary>
    public OrderBy Sorted(Pattern input)
    {
        Variable[] variables = [.. SomeVariables()];
        _random.Shuffle(variables);
        return new OrderBy(new Project(input, [.. variables]), [.. variables.Select(key => new SortKey(key, Descending: OneIn(2)))]);
    }

    public Slice Paged(Pattern input)
    {
        var sorted = Sorted(input);
        Pattern rows = OneIn(3) ? new Distinct(new Project(sorted, OneIn(2) ? All : SomeVariables())) : sorted;
        return Page(rows, _random.Next(3), OneIn(4) ? null : _random.Next(OneIn(2) ? 3 : 8));
    }

    private static Aggregate CountRows(Variable target) => new(target, AggregateFunction.Count, null);

    private TriplePattern Triple() =>
        new(Node(), OneIn(6) ? NextVariable() : Word(OneIn(8) ? "sameAs" : Pick(predicates)), Node());

    private Values Values()
    {
        ImmutableArray<Variable> variables = [.. Many(1, 2, NextVariable).Distinct()];
        return new Values(variables, Many(1, OneIn(3) ? 14 : 3, Row));

        ImmutableArray<Term?> Row() => [.. variables.Select(_ => OneIn(8) ? null : NextTerm())];
    }

    private PropertyPath Path(int depth) => _random.Next(depth == 0 ? 4 : 12) switch
    {
        < 3 => new LinkPath(Name(OneIn(8) ? "sameAs" : Pick(predicates))),
        3 => new NegatedPath(Many(1, 2, () => Name(Pick(predicates)))),
        4 => new InversePath(Path(depth - 1)),
        5 or 6 => new SequencePath(Many(2, 3, () => Path(depth - 1))),
        7 => new AlternativePath(Many(2, 2, () => Path(depth - 1))),
        8 => new RepeatedPath(Path(depth - 1), AllowsZero: true, AllowsMany: false),
        _ => new RepeatedPath(Path(depth - 1), AllowsZero: OneIn(2), AllowsMany: true),
    };

    private Group Grouped(Pattern input)
    {
        var keys = Many(0, 2, NextVariable).Distinct().ToImmutableArray();
        return new Group(input, keys, [.. All.Except(keys).Where(_ => OneIn(2)).Select(target => _random.Next(6) switch
        {
            0 or 1 => new Aggregate(target, AggregateFunction.Count, null, OneIn(2)),
            2 or 3 => new Aggregate(target, AggregateFunction.Count, NextVariable(), OneIn(2)),
            4 => new Aggregate(target, OneIn(2) ? AggregateFunction.Min : AggregateFunction.Max, NextVariable()),
            _ => new Aggregate(target, AggregateFunction.Sum, new Call(Builtin.If, [Condition(0), Word("1"), Word("10")]), OneIn(3)),
        })]);
    }

    private Expr Condition(int depth) => _random.Next(depth <= 0 ? 9 : 16) switch
    {
        < 3 => new Call(Pick([Builtin.Equal, Builtin.SameTerm, Builtin.NotEqual]), [NextVariable(), OneIn(2) ? NextVariable() : Given()]),
        3 => new Call(OneIn(3) ? Builtin.NotIn : Builtin.In, [NextVariable(), .. Many(0, 10, Given)]),
        4 => new Call(Builtin.Not, [new Call(Builtin.Bound, [NextVariable()])]),
        5 => new Call(Pick([Builtin.Bound, Builtin.IsIri, Builtin.IsLiteral, Builtin.IsBlank]), [NextVariable()]),
        6 => new Call(Builtin.Less, [new Call(Builtin.Str, [NextVariable()]), new Constant(new Literal(Name("c").Value))]),
        7 => new Exists(new ListParameter(NextVariable(), 0)),
        8 => new Call(Builtin.Or, Many<Expr>(2, 3, () => new Call(Builtin.Equal, [Var("?x"), Given()]))),
        < 11 => new Call(OneIn(2) ? Builtin.And : Builtin.Or, [Condition(depth - 1), Condition(depth - 1)]),
        < 14 => new Exists(Pattern(depth - 1)),
        _ => new Call(Builtin.Not, [new Exists(Pattern(depth - 1))]),
    };

    private Expr Value(int depth) => _random.Next(6) switch
    {
        0 => NextVariable(),
        1 => Given(),
        2 => new Call(Builtin.Str, [NextVariable()]),
        3 => new Call(Builtin.Coalesce, [NextVariable(), Given()]),
        4 => new Scalar(Sorted(Pattern(depth)), NextVariable()),
        _ => Condition(depth),
    };

    private Operand Node() => OneIn(6) ? Given() : NextVariable();

    private Operand Given() => OneIn(5) ? new Parameter(_random.Next(2)) : new Constant(NextTerm());

    private Term NextTerm() => TermOf(OneIn(12) ? Pick(["absent", "p"]) : Pick(OneIn(4) ? RandomData.Literals : RandomData.Nodes));

    private Variable NextVariable() => All[_random.Next(OneIn(2) ? 1 : 0, OneIn(2) ? 3 : 4)];

    private ImmutableArray<Variable> SomeVariables() => [.. All.Where(_ => !OneIn(3))];

    private ImmutableArray<T> Many<T>(int least, int most, Func<T> next) =>
        [.. Enumerable.Range(0, _random.Next(least, most + 1)).Select(_ => next())];

    private T Pick<T>(T[] choices) => choices[_random.Next(choices.Length)];

    private bool OneIn(int odds) => _random.Next(odds) == 0;
}
