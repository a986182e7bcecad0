using System.Linq.Expressions;
using System.Reflection;
using Remotion.Linq.Parsing.ExpressionVisitors;
using Remotion.Linq.Parsing.Structure;
using Remotion.Linq.Parsing.Structure.IntermediateModel;

namespace Idem.Linq.Parsing;

/// <summary>
/// Has re-linq fold chains of calls into query models. The operators of C#'s query syntax become clauses,
/// and every other one an <see cref="Operator"/> that keeps its lambdas.
/// </summary>
internal sealed class QueryParser : INodeTypeProvider
{
    private static readonly QueryParser Instance = new();

    private static readonly Dictionary<string, Type> Clauses = new()
    {
        [nameof(Queryable.Where)] = typeof(WhereExpressionNode),
        [nameof(Queryable.Select)] = typeof(SelectExpressionNode),
        [nameof(Queryable.SelectMany)] = typeof(SelectManyExpressionNode),
        [nameof(Queryable.OrderBy)] = typeof(OrderByExpressionNode),
        [nameof(Queryable.OrderByDescending)] = typeof(OrderByDescendingExpressionNode),
        [nameof(Queryable.ThenBy)] = typeof(ThenByExpressionNode),
        [nameof(Queryable.ThenByDescending)] = typeof(ThenByDescendingExpressionNode),
        [nameof(Queryable.Join)] = typeof(JoinExpressionNode),
        [nameof(Queryable.GroupJoin)] = typeof(GroupJoinExpressionNode),
    };

    // These work on a list that is already in memory, so the final Select can run them.
    private static readonly HashSet<string> InMemory =
    [
        nameof(Enumerable.ToDictionary), nameof(Enumerable.ToLookup), nameof(Enumerable.ToHashSet), nameof(Enumerable.Aggregate),
        nameof(Enumerable.Range), nameof(Enumerable.Repeat), nameof(Enumerable.Empty), nameof(Enumerable.SequenceEqual),
        nameof(Enumerable.Zip), nameof(Enumerable.Chunk), nameof(Enumerable.SkipWhile), nameof(Enumerable.TakeWhile),
        nameof(Enumerable.Index), nameof(Enumerable.AggregateBy), nameof(Enumerable.Shuffle),
    ];

    /// <summary>The query, with each chain of operators in it replaced by a sub-query.</summary>
    public static Expression Parse(Expression query)
    {
        try
        {
            return SubQueryFindingExpressionVisitor.Process(new Normaliser().Visit(query), Instance);
        }
        catch (NotSupportedException refusal)
        {
            throw Untranslatable.Because(query, refusal.Message);
        }
    }

    public static bool IsOperator(MethodInfo method) =>
        method.DeclaringType == typeof(Queryable) || method.DeclaringType == typeof(QueryOperators)
        || (method.DeclaringType == typeof(Enumerable) && !InMemory.Contains(method.Name));

    public static bool IsComparer(Type type) => type.Name is "IComparer`1" or "IEqualityComparer`1";

    /// <summary>Whether this is an overload whose lambda takes the position of an item.</summary>
    public static bool TakesIndex(MethodInfo method) =>
        method.IsGenericMethod && method.GetGenericMethodDefinition().GetParameters().Any(parameter => TakesIndex(parameter.ParameterType));

    public static LambdaExpression LambdaOf(Expression argument) =>
        (LambdaExpression)(argument is UnaryExpression { NodeType: ExpressionType.Quote } quote ? quote.Operand : argument);

    public bool IsRegistered(MethodInfo method) => IsOperator(method);

    public Type? GetNodeType(MethodInfo method)
    {
        if (!IsOperator(method))
            return null;

        bool isUsualOverload = !IsComparer(method.GetParameters()[^1].ParameterType) && !TakesIndex(method);
        return isUsualOverload && Clauses.TryGetValue(method.Name, out var clause) ? clause : typeof(OperatorNode);
    }

    private static bool TakesIndex(Type function) =>
        function.GenericTypeArguments is [var inner] && function.IsSubclassOf(typeof(Expression))
            ? TakesIndex(inner)
            : function.GenericTypeArguments is [_, var second, _] && second == typeof(int);
}
