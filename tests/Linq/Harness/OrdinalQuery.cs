using System.Collections;
using System.Linq.Expressions;

namespace Idem.Linq.Tests;

/// <summary>LINQ to Objects, with strings in ordinal order: the oracle.</summary>
public sealed class OrdinalQuery : ExpressionVisitor, IQueryProvider
{
    private static readonly OrdinalQuery Instance = new();
    private static readonly IQueryProvider Objects = Array.Empty<int>().AsQueryable().Provider;

    public static IQueryable<T> Over<T>(IEnumerable<T> items) => Instance.CreateQuery<T>(items.AsQueryable().Expression);

    public IQueryable<T> CreateQuery<T>(Expression expression) => new Rows<T>(expression);

    public IQueryable CreateQuery(Expression expression) => throw new NotSupportedException();

    public TResult Execute<TResult>(Expression expression) => Objects.Execute<TResult>(Visit(expression));

    public object Execute(Expression expression) => throw new NotSupportedException();

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        node = (MethodCallExpression)base.VisitMethodCall(node);
        var (owner, name, types) = (node.Method.DeclaringType!, node.Method.Name, node.Method.GetGenericArguments());
        if (types is not [.., var last] || last != typeof(string) || node.Arguments[^1].Type.IsAssignableTo(typeof(IComparer<string>)))
            return node;

        var ordinal = Expression.Constant(StringComparer.Ordinal, typeof(IComparer<string>));
        return name switch
        {
            "Min" or "Max" when types.Length == 2 =>
                Expression.Call(owner, name, [last], Expression.Call(owner, "Select", types, [.. node.Arguments]), ordinal),
            "Min" or "Max" or "MinBy" or "MaxBy" or "Order" or "OrderDescending"
                or "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending" =>
                Expression.Call(owner, name, types, [.. node.Arguments, ordinal]),
            _ => node,
        };
    }

    private sealed class Rows<T>(Expression expression) : IOrderedQueryable<T>
    {
        public Type ElementType => typeof(T);

        public Expression Expression => expression;

        public IQueryProvider Provider => Instance;

        public IEnumerator<T> GetEnumerator() => Objects.CreateQuery<T>(Instance.Visit(expression)).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
