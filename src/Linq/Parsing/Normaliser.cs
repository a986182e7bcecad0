using System.Linq.Expressions;
using System.Reflection;
using Idem.Linq.Mapping;

namespace Idem.Linq.Parsing;

/// <summary>Rewrites the forms that re-linq does not know, or would misread, into ones that it does.</summary>
internal sealed class Normaliser : ExpressionVisitor
{
    private static readonly MethodInfo ToUpper = typeof(string).GetMethod(nameof(string.ToUpperInvariant))!;

    // The parameters of lambdas that run as they are, on objects.
    private readonly HashSet<ParameterExpression> _plainParameters = [];

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        node = WithoutSpans(node);
        if (!QueryParser.IsOperator(node.Method))
        {
            // List<T>.Exists and its like are translated, and so are the steps of a traversal.
            bool runsAsItIs = node.Method.IsStatic && node.Method.DeclaringType != typeof(Traverse);
            return node.Update(Visit(node.Object), node.Arguments.Select(argument => runsAsItIs ? VisitPlain(argument) : Visit(argument)));
        }

        var source = Visit(node.Arguments[0]);
        bool isEnumerable = node.Method.DeclaringType == typeof(Enumerable);
        if (isEnumerable && (IsPlainValue(source) || node.Arguments.Any(IsOpaqueFunction) || QueryParser.TakesIndex(node.Method)))
            return new PlainCall(node.Update(null, [source, .. node.Arguments.Skip(1).Select(VisitPlain)]));

        node = node.Update(null, [source, .. node.Arguments.Skip(1).Select(argument => Visit(argument))]);
        return AsContains(node) ?? WithoutComparer(WithKeySelector(node));
    }

    private Expression VisitPlain(Expression argument)
    {
        _plainParameters.UnionWith((argument as LambdaExpression)?.Parameters ?? []);
        return Visit(argument);
    }

    // C# 14 binds array.Contains(x) to MemoryExtensions, with a comparer of null where the items are not IEquatable.
    private static MethodCallExpression WithoutSpans(MethodCallExpression node)
    {
        if (node.Method.DeclaringType != typeof(MemoryExtensions)
            || node.Method is not { Name: nameof(Enumerable.Contains) or nameof(Enumerable.SequenceEqual), IsGenericMethod: true })
        {
            return node;
        }

        var arguments = node.Arguments.Where((argument, at) => at < 2 || argument is not ConstantExpression { Value: null }).Select(argument =>
            argument.Type.IsByRefLike ? (argument as MethodCallExpression)?.Arguments[0] ?? ((UnaryExpression)argument).Operand : argument);
        return Expression.Call(typeof(Enumerable), node.Method.Name, node.Method.GetGenericArguments(), [.. arguments]);
    }

    private bool IsPlainValue(Expression source) => source switch
    {
        PlainCall => true,
        _ when RootOf(source) is ParameterExpression parameter && _plainParameters.Contains(parameter) => true,
        MethodCallExpression { Method: var method } => !QueryParser.IsOperator(method) && method.DeclaringType != typeof(Traverse),
        _ => source.Type == typeof(string),
    };

    private static Expression? RootOf(Expression? path) => path is MemberExpression member ? RootOf(member.Expression) : path;

    private static bool IsOpaqueFunction(Expression argument) => argument is not LambdaExpression && argument.Type.IsSubclassOf(typeof(Delegate));

    // ids.Any(id => id == p.Id) is ids.Contains(p.Id), which matches aliases and uses the index.
    private static MethodCallExpression? AsContains(MethodCallExpression node)
    {
        if (node is not { Method.Name: nameof(Enumerable.Any), Arguments: [Argument { HasOwnEquality: false } list, LambdaExpression test] }
            || test.Body is not BinaryExpression { NodeType: ExpressionType.Equal } equal)
        {
            return null;
        }

        var item = test.Parameters[0];
        var other = equal.Left == item ? equal.Right : equal.Right == item ? equal.Left : null;
        return RootOf(other) is ParameterExpression root && root != item && other!.Type == item.Type
            ? Expression.Call(typeof(Enumerable), nameof(Enumerable.Contains), [item.Type], list, other)
            : null;
    }

    // Order() is OrderBy(x => x).
    private static MethodCallExpression WithKeySelector(MethodCallExpression node)
    {
        if (node.Method.Name is not (nameof(Enumerable.Order) or nameof(Enumerable.OrderDescending)))
            return node;

        var item = Expression.Parameter(CollectionType.ItemTypeOf(node.Type)!, "x");
        string name = node.Method.Name.Replace(nameof(Enumerable.Order), nameof(Enumerable.OrderBy), StringComparison.Ordinal);
        return Expression.Call(
            node.Method.DeclaringType!, name, [item.Type, item.Type], [node.Arguments[0], Expression.Lambda(item, item), .. node.Arguments.Skip(1)]);
    }

    // Strings are ordinal here anyway, and ignoring their case is comparing them in upper case.
    private static MethodCallExpression WithoutComparer(MethodCallExpression node)
    {
        var method = node.Method;
        if (!QueryParser.IsComparer(method.GetParameters()[^1].ParameterType) || node.Arguments[^1] is not ConstantExpression { Value: var comparer })
            return node;

        var arguments = node.Arguments.SkipLast(1).ToArray();
        if (comparer == StringComparer.OrdinalIgnoreCase && node.Type.Name.StartsWith("IOrdered", StringComparison.Ordinal))
        {
            var key = QueryParser.LambdaOf(arguments[1]);
            arguments[1] = Expression.Lambda(Expression.Call(key.Body, ToUpper), key.Parameters);
        }
        else if (comparer is not null && comparer != StringComparer.Ordinal)
        {
            return node;
        }

        // This one has no overload without the comparer.
        return method.Name is nameof(Enumerable.CountBy)
            ? node.Update(null, [.. arguments, Expression.Constant(null, method.GetParameters()[^1].ParameterType)])
            : Expression.Call(method.DeclaringType!, method.Name, method.GetGenericArguments(), arguments);
    }
}
