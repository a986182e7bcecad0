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
        node = Synonyms.AsOperator(node);
        if (!QueryParser.IsOperator(node.Method))
        {
            bool runsAsItIs = node.Method.DeclaringType != typeof(Traverse);
            return node.Update(Visit(node.Object), node.Arguments.Select(argument => runsAsItIs ? VisitPlain(argument) : Visit(argument)));
        }

        var source = Visit(node.Arguments[0]);
        node = WithoutComparer(WithKeySelector(node));
        bool hasComparer = QueryParser.IsComparer(node.Method.GetParameters()[^1].ParameterType)
            && node.Arguments[^1] is not ConstantExpression { Value: null };
        if (node.Method.DeclaringType == typeof(Enumerable)
            && (IsPlainValue(source, node) || node.Arguments.Any(IsOpaqueFunction) || QueryParser.TakesIndex(node.Method) || hasComparer))
        {
            return new PlainCall(node.Update(null, [source, .. node.Arguments.Skip(1).Select(VisitPlain)]));
        }

        if (hasComparer)
            throw Untranslatable.Because(node, "The engine does not call comparers.", "Compare a key instead, such as x.ToUpper().");

        // re-linq takes any call in this place for an operator.
        if (source is MethodCallExpression producer && !QueryParser.IsOperator(producer.Method))
            source = Expression.Convert(source, source.Type);
        node = node.Update(null, [source, .. node.Arguments.Skip(1).Select(argument => Visit(argument))]);
        return AsContains(node) ?? node;
    }

    private Expression VisitPlain(Expression argument)
    {
        _plainParameters.UnionWith((argument as LambdaExpression)?.Parameters ?? []);
        return Visit(argument);
    }

    // Values such as the parts of a string become rows only if a sub-query needs them.
    private bool IsPlainValue(Expression source, MethodCallExpression use) => source switch
    {
        _ when RootOf(source) is ParameterExpression parameter && _plainParameters.Contains(parameter) => true,
        MethodCallExpression call when QueryParser.IsOperator(call.Method) || call.Method.DeclaringType == typeof(Traverse) => false,
        PlainCall or MethodCallExpression => !FeedsSubquery(source, use),
        _ => source.Type == typeof(string) && !FeedsSubquery(source, use),
    };

    private bool FeedsSubquery(Expression source, MethodCallExpression use)
    {
        if (new Finder(node => node is ParameterExpression plain && _plainParameters.Contains(plain)).FindsIn(source))
            return false;

        return ValueConverter.For(CollectionType.ItemTypeOf(source.Type) ?? typeof(object)) is not null
            && use.Arguments.OfType<LambdaExpression>().Any(lambda => new Finder(node => IsSubquery(node, lambda)).FindsIn(lambda));

        static bool IsSubquery(Expression node, LambdaExpression lambda) => node is QueryRoot
            || (node is MemberExpression member && member.Type != typeof(string) && CollectionType.ItemTypeOf(member.Type) is not null
                && RootOf(member) is ParameterExpression root && !lambda.Parameters.Contains(root));
    }

    private static Expression? RootOf(Expression? path) => path is MemberExpression member ? RootOf(member.Expression) : path;

    private static bool IsOpaqueFunction(Expression argument) =>
        argument is not LambdaExpression && argument.Type.IsSubclassOf(typeof(Delegate));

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
            node.Method.DeclaringType!, name, [item.Type, item.Type],
            [node.Arguments[0], Expression.Lambda(item, item), .. node.Arguments.Skip(1)]);
    }

    // Strings are ordinal here anyway, and ignoring their case is comparing them in upper case.
    private static MethodCallExpression WithoutComparer(MethodCallExpression node)
    {
        var method = node.Method;
        if (!QueryParser.IsComparer(method.GetParameters()[^1].ParameterType)
            || node.Arguments[^1] is not ConstantExpression { Value: var comparer })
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

    private sealed class Finder(Func<Expression, bool> isWanted) : ExpressionVisitor
    {
        private bool _found;

        public bool FindsIn(Expression tree)
        {
            Visit(tree);
            return _found;
        }

        public override Expression? Visit(Expression? node) => (_found |= node is not null && isWanted(node)) ? node : base.Visit(node);
    }
}
