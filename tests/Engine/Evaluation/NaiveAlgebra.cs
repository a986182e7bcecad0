using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using Solution = System.Collections.Immutable.ImmutableDictionary<Idem.Engine.Expressions.Variable, Idem.Term>;

namespace Idem.Engine.Tests.Evaluation;

/// <summary>
/// The algebra as SPARQL defines it: from the inside out, over plain triples, with no index, no plan and no clique.
/// Substitution is a solution, <c>given</c>, that every row of every pattern extends.
/// </summary>
internal sealed record NaiveAlgebra(HashSet<Triple> Graph, Dictionary<Term, HashSet<Triple>> NamedGraphs, Term?[] Parameters, Term?[] List)
{
    private const int MostRows = 1_500;

    /// <summary>Applied to every term that the query brings.</summary>
    public Func<Term, Term> Rename { get; init; } = term => term;

    /// <exception cref="OverflowException">The query is too large for this evaluator.</exception>
    public List<Solution> Evaluate(Pattern pattern, Solution given)
    {
        var rows = Rows(pattern, given).Take(MostRows).ToList();
        return rows.Count < MostRows ? rows : throw new OverflowException();
    }

    private static Solution? Bind(Solution? row, Variable variable, Term? term) =>
        row is null || term is null ? row : row.GetValueOrDefault(variable, term) == term ? row.SetItem(variable, term) : null;

    private static Solution? Merge(Solution left, Solution right) =>
        right.Aggregate((Solution?)left, (row, pair) => Bind(row, pair.Key, pair.Value));

    private static IEnumerable<Solution> Join(IEnumerable<Solution> left, List<Solution> right) =>
        left.SelectMany(first => right.Select(second => Merge(first, second))).OfType<Solution>();

    private static Solution Keep(Solution row, IEnumerable<Variable> variables, Solution given) =>
        given.SetItems(row.Where(pair => variables.Contains(pair.Key)));

    private static string Key(Solution row, IEnumerable<Variable>? variables = null) =>
        string.Join(' ', (variables ?? RandomQueries.All).Select(variable => row.GetValueOrDefault(variable)?.ToString() ?? "-"));

    private IEnumerable<Solution> Rows(Pattern pattern, Solution given)
    {
        return (pattern switch
        {
            TriplePattern(var s, var p, var o) =>
                Graph.Select(triple => Match(Match(Match(given, s, triple.Subject), p, triple.Predicate), o, triple.Object)),
            PathPattern path => new NaivePaths(Graph, Rename).Pairs(path.Path, Value(path.Subject, given), Value(path.Object, given))
                .Select(pair => Match(Match(given, path.Subject, pair.From), path.Object, pair.To)),
            Join join => join.Parts.Select(Of).Aggregate((IEnumerable<Solution>)[given], Join),
            Union union => union.Branches.SelectMany(Of),
            LeftJoin join when Of(join.Right) is var right =>
                Of(join.Left).SelectMany(left => Join([left], right).Where(row => Holds(join.Condition, row)).DefaultIfEmpty(left)),
            Lateral { Optional: true } lateral => Of(lateral.Left).SelectMany(left => Evaluate(lateral.Right, left).DefaultIfEmpty(left)),
            Lateral lateral => Of(lateral.Left).SelectMany(left => Evaluate(lateral.Right, left)),
            Minus minus when Of(minus.Right) is var right =>
                Of(minus.Left).Where(left =>
                    !right.Exists(row => Merge(left, row) is not null && row.Keys.Except(given.Keys).Any(left.ContainsKey))),
            Filter filter => Of(filter.Input).Where(row => Holds(filter.Condition, row)),
            Extend extend => Of(extend.Input).Select(row => Bind(row, extend.Target, Value(extend.Value, row))),
            Values values => values.Rows.Select(terms =>
                values.Variables.Zip(terms).Aggregate((Solution?)given, (row, cell) => Bind(row, cell.First, Given(cell.Second)))),
            ListParameter list => List.Select(term => Bind(given, list.Target, Given(term))),
            InGraph graph => NamedGraphs.SelectMany(named =>
                (this with { Graph = named.Value }).Evaluate(graph.Input, given).Select(row => Match(row, graph.Name, named.Key))),
            Group { Keys: [] } group => [Aggregate(group, given, Of(group.Input))],
            Group group => Of(group.Input).GroupBy(row => Key(row, group.Keys))
                .Select(rows => Aggregate(group, Keep(rows.First(), group.Keys, given), [.. rows])),
            OrderBy order => order.Keys.Aggregate(
                Of(order.Input).OrderBy(_ => 0),
                (rows, key) => rows.CreateOrderedEnumerable(row => Value(key.Value, row), TermOrder.Instance, key.Descending)),
            Project project => Of(project.Input).Select(row => Keep(row, project.Variables, given)),
            Distinct distinct => Of(distinct.Input).DistinctBy(row => Key(row, distinct.Keys)),
            Slice slice => Of(slice.Input).Skip(Number(slice.Offset) ?? 0).Take(Number(slice.Limit) ?? int.MaxValue),
            Probe probe => Evaluate(probe.Input, Solution.Empty)
                .Where(row => probe.Keys.Zip(probe.Values).All(pair => Value(pair.First, row) == Value(pair.Second, given)))
                .Select(row => Merge(given, row)),
            _ => throw new NotSupportedException(),
        }).OfType<Solution>();

        List<Solution> Of(Pattern input) => Evaluate(input, given);

        int? Number(Expr? count) => count is null ? null : ((Literal)Value(count, given)!).GetValue<int>();
    }

    private Solution? Aggregate(Group group, Solution? keys, List<Solution> rows) => group.Aggregates.Aggregate(keys, (result, aggregate) =>
    {
        var accumulator = Accumulators.Create(aggregate, new GraphLimits());
        foreach (var row in aggregate is { Argument: null, Distinct: true } ? rows.DistinctBy(row => Key(row)) : rows)
            accumulator.Add(aggregate.Argument is null ? null : Value(aggregate.Argument, row), 1);
        return Bind(result, aggregate.Target, accumulator.Result);
    });

    private Solution? Match(Solution? row, Operand operand, Term term) =>
        operand is Variable variable ? Bind(row, variable, term) : Value(operand, Solution.Empty) == term ? row : null;

    private Term? Given(Term? term) => term is null ? null : Rename(term);

    private bool Holds(Expr? condition, Solution row) => condition is null || Ground(condition, row).Holds(new NoBindings());

    private Term? Value(Expr expr, Solution row) => expr switch
    {
        Variable variable => row.GetValueOrDefault(variable),
        Constant constant => Rename(constant.Term),
        Parameter parameter => Given(Parameters[parameter.Index]),
        Exists exists => Literals.Of(Evaluate(exists.Pattern, row).Count > 0),
        Scalar scalar => Evaluate(scalar.Pattern, row).FirstOrDefault()?.GetValueOrDefault(scalar.Value),
        _ => Ground(expr, row).Evaluate(new NoBindings()),
    };

    /// <summary>The expression with the value of each leaf in its place. A variable that stays is unbound.</summary>
    private CompiledExpr Ground(Expr expr, Solution row) => new ExprCompiler(new KnowledgeGraphOptions(), _ => -1).Compile(
        expr.Rewrite(node => node is Call ? null : Value(node, row) is { } term ? new Constant(term) : new Variable("unbound")));

    private sealed class NoBindings : Bindings
    {
        public override Term? this[int slot] => null;
    }
}
