using System.Linq.Expressions;
using Idem.Linq.Parsing;
using Remotion.Linq;
using Remotion.Linq.Clauses;
using Remotion.Linq.Clauses.Expressions;
using Remotion.Linq.Parsing;

namespace Idem.Linq.Translation;

// A query model: its from, join, where, orderby and select clauses, then its operators in turn.
internal sealed partial class Translator
{
    private Expression TranslateModel(QueryModel model)
    {
        var source = Visit(model.MainFromClause.FromExpression);
        var operators = model.ResultOperators.Cast<Operator>().ToList();
        if (source is GroupValue { Grouping: { } grouping } && operators is [var only]
            && AggregateOfGroup(grouping, model, only) is { } aggregate)
            return aggregate;

        bool isBare = model.BodyClauses.Count == 0 && model.SelectClause.Selector is QuerySourceReferenceExpression reference
            && reference.ReferencedQuerySource == model.MainFromClause;
        var value = isBare && operators.Count > 0
            ? source
            : new SequenceValue(model.SelectClause.GetOutputDataInfo().DataType, _ => Clauses(model, source), model.ToString);
        return operators.Aggregate(value, (input, next) => Operate(Settled(input), next));
    }

    /// <summary>
    /// Each condition is applied to the last source that it reads, before that is joined, so that it can pick the way in.
    /// </summary>
    private Sequence Clauses(QueryModel model, Expression source)
    {
        var conditions = ConditionsBySource(model);
        var rows = compilation.Open(source, NameOf(model.MainFromClause));
        var inner = With(model.MainFromClause, rows.Element);
        rows = rows.Where(inner.VisitAll(conditions[model.MainFromClause]));
        foreach (var clause in model.BodyClauses)
        {
            switch (clause)
            {
                case AdditionalFromClause from:
                    var items = compilation.Open(inner.Visit(from.FromExpression), NameOf(from));
                    inner = inner.With(from, items.Element);
                    rows = rows.SelectMany(items.Where(inner.VisitAll(conditions[from])));
                    break;
                case JoinClause join:
                    var matches = inner.Matches(join, conditions[join]);
                    inner = inner.With(join, matches.Element);
                    rows = rows.SelectMany(matches);
                    break;
                case GroupJoinClause group:
                    var before = inner;
                    inner = inner.With(
                        group, new SequenceValue(group.ItemType, _ => before.Matches(group.JoinClause, []), () => group.ItemName));
                    rows = rows.Where(inner.VisitAll(conditions[group]));
                    break;
                case OrderByClause sort:
                    rows = rows.OrderBy([.. sort.Orderings.SelectMany(key =>
                        compilation.SortKeys(inner.Visit(key.Expression), key.OrderingDirection == OrderingDirection.Desc))]);
                    break;
            }
        }

        return rows.Select(inner.Visit(model.SelectClause.Selector));
    }

    private Sequence Matches(JoinClause join, IEnumerable<Expression> conditions)
    {
        var rows = compilation.Open(Visit(join.InnerSequence), NameOf(join));
        var inner = With(join, rows.Element);
        return rows.Where(
            [.. inner.VisitAll(conditions), .. Comparisons.KeysMatch(
                compilation, inner.Visit(join.InnerKeySelector), Visit(join.OuterKeySelector))]);
    }

    /// <summary>
    /// <c>g.Where(...).Select(...).Sum()</c> and its like, as an aggregate of the grouping itself. Null for any other form.
    /// </summary>
    private Expression? AggregateOfGroup(Grouping grouping, QueryModel model, Operator aggregate)
    {
        if (!Aggregates.Has(aggregate.Name) || !model.BodyClauses.All(clause => clause is WhereClause)
            || !aggregate.Arguments.All(IsLambda))
            return null;

        var inner = With(model.MainFromClause, grouping.Element);
        var conditions = inner.VisitAll(model.BodyClauses.Select(clause => ((WhereClause)clause).Predicate));
        var value = inner.Visit(model.SelectClause.Selector);
        bool counts = Aggregates.IsCount(aggregate.Name);
        if (aggregate.Arguments is [var lambda])
            value = Apply(lambda, value);
        if (counts && aggregate.Arguments.Length > 0)
            conditions.Add(value);

        value = counts ? Expression.Constant(true) : value;
        var argument = conditions.Count > 0
            ? Expression.Condition(Chains.Join(conditions, ExpressionType.AndAlso), value, Composites.Absent(value.Type))
            : counts ? null : value;
        return grouping.TryAggregate(aggregate.Name, argument, aggregate.Method.ReturnType);
    }

    private List<Expression> VisitAll(IEnumerable<Expression> expressions) => [.. expressions.Select(expression => Visit(expression))];

    private static string NameOf(IQuerySource source) => source.ItemName.StartsWith('<') ? "x" : source.ItemName;

    private static ILookup<IQuerySource, Expression> ConditionsBySource(QueryModel model)
    {
        List<IQuerySource> sources = [model.MainFromClause, .. model.BodyClauses.OfType<IQuerySource>()];
        return model.BodyClauses.OfType<WhereClause>()
            .SelectMany(where => Chains.OperandsOf(where.Predicate, ExpressionType.AndAlso))
            .ToLookup(
                condition => sources.Count == 1 ? sources[0] : sources.FindLast(new SourceFinder(condition).Found.Contains) ?? sources[0]);
    }

    private sealed class SourceFinder : RelinqExpressionVisitor
    {
        public SourceFinder(Expression condition) => Visit(condition);

        public HashSet<IQuerySource> Found { get; } = [];

        protected override Expression VisitQuerySourceReference(QuerySourceReferenceExpression expression)
        {
            Found.Add(expression.ReferencedQuerySource);
            return expression;
        }

        protected override Expression VisitSubQuery(SubQueryExpression expression)
        {
            expression.QueryModel.TransformExpressions(Visit);
            return expression;
        }
    }
}
