using System.Collections.Immutable;
using System.Linq.Expressions;
using Idem.Linq.Mapping;

namespace Idem.Linq.Parsing;

/// <summary>Writes the methods of lists, arrays and spans as the LINQ operators that mean the same.</summary>
internal static class Synonyms
{
    /// <summary>The operator, or the call itself if it has no synonym.</summary>
    public static MethodCallExpression AsOperator(MethodCallExpression call)
    {
        var owner = call.Method.DeclaringType!;
        return owner == typeof(MemoryExtensions) ? OfSpan(call)
            : owner == typeof(ImmutableArrayExtensions) ? OfImmutableArray(call)
            : owner == typeof(Enumerable) ? OfKeyedCollection(call)
            : owner == typeof(Array) && call is { Object: null, Arguments: [var array, LambdaExpression each] } ? OfList(call, array, each)
            : IsList(owner) && call is { Object: { } list, Arguments: [LambdaExpression test] } ? OfList(call, list, test)
            : call;
    }

    /// <summary>Whether this is one of the ways to write a list with no items.</summary>
    public static bool IsEmptyList(Expression node) => node switch
    {
        MethodCallExpression { Method: { Name: nameof(Array.Empty), DeclaringType: var owner } } =>
            owner == typeof(Array) || owner == typeof(Enumerable),
        _ => node is NewExpression { Arguments: [] } && IsList(node.Type),
    };

    private static bool IsList(Type type) => type.IsGenericType && type.GetGenericTypeDefinition() is var open
        && (open == typeof(List<>) || open == typeof(ImmutableList<>));

    // C# 14 binds array.Contains(x) to MemoryExtensions, with a comparer of null where the items are not IEquatable.
    private static MethodCallExpression OfSpan(MethodCallExpression call)
    {
        if (call.Method is not { Name: nameof(Enumerable.Contains) or nameof(Enumerable.SequenceEqual), IsGenericMethod: true })
            return call;

        var arguments = call.Arguments.Where((argument, at) => at < 2 || argument is not ConstantExpression { Value: null })
            .Select(argument => !argument.Type.IsByRefLike
                ? argument
                : (argument as MethodCallExpression)?.Arguments[0] ?? ((UnaryExpression)argument).Operand);
        return Call(call.Method.Name, call.Method.GetGenericArguments(), [.. arguments]);
    }

    private static MethodCallExpression OfImmutableArray(MethodCallExpression call)
    {
        string name = call.Method.Name;
        if (name is nameof(Enumerable.Aggregate) or nameof(Enumerable.SequenceEqual) or nameof(Enumerable.ToDictionary))
            return call;

        var items = typeof(IEnumerable<>).MakeGenericType(CollectionType.ItemTypeOf(call.Arguments[0].Type)!);
        return Call(name, call.Method.GetGenericArguments(), [Expression.Convert(call.Arguments[0], items), .. call.Arguments.Skip(1)]);
    }

    private static MethodCallExpression OfList(MethodCallExpression call, Expression list, LambdaExpression written)
    {
        var lambda = Expression.Lambda(written.Body, written.Parameters);
        Type[] item = [lambda.Parameters[0].Type];
        string? collect = call.Type.IsArray ? nameof(Enumerable.ToArray) : call.Type.Name == "List`1" ? nameof(Enumerable.ToList) : null;
        return call.Method.Name switch
        {
            nameof(List<>.Exists) => Call(nameof(Enumerable.Any), item, list, lambda),
            nameof(List<>.TrueForAll) => Call(nameof(Enumerable.All), item, list, lambda),
            nameof(List<>.Find) => Call(nameof(Enumerable.FirstOrDefault), item, list, lambda),
            nameof(List<>.FindLast) => Call(nameof(Enumerable.LastOrDefault), item, list, lambda),
            nameof(List<>.FindAll) when collect is not null => Call(collect, item, Call(nameof(Enumerable.Where), item, list, lambda)),
            nameof(List<>.ConvertAll) when collect is not null => Call(collect, [written.ReturnType], Select(list, lambda)),
            _ => call,
        };
    }

    // The keys and values are selected first, so that they can follow references like any other projection.
    private static MethodCallExpression OfKeyedCollection(MethodCallExpression call)
    {
        if (call.Method.Name is not (nameof(Enumerable.ToDictionary) or nameof(Enumerable.ToLookup))
            || call.Arguments is not [var source, LambdaExpression key, ..] || key.Parameters[0].Type.Name == "KeyValuePair`2")
        {
            return call;
        }

        var item = Expression.Parameter(key.Parameters[0].Type, key.Parameters[0].Name);
        bool selectsValues = call.Method.GetGenericArguments().Length == 3;
        Expression[] parts = [Expression.Invoke(key, item), selectsValues ? Expression.Invoke(call.Arguments[2], item) : item];
        var pair = Expression.Parameter(typeof(KeyValuePair<,>).MakeGenericType(parts[0].Type, parts[1].Type), "pair");
        var pairs = Select(source, Expression.Lambda(Expression.New(pair.Type.GetConstructors()[0], parts), item));
        return Call(
            call.Method.Name,
            [pair.Type, parts[0].Type, parts[1].Type],
            [pairs, Part(nameof(KeyValuePair<,>.Key)), Part(nameof(KeyValuePair<,>.Value)), .. call.Arguments.Skip(selectsValues ? 3 : 2)]);

        LambdaExpression Part(string name) => Expression.Lambda(Expression.Property(pair, name), pair);
    }

    private static MethodCallExpression Select(Expression source, LambdaExpression selector) =>
        Call(nameof(Enumerable.Select), [selector.Parameters[0].Type, selector.ReturnType], source, selector);

    private static MethodCallExpression Call(string name, Type[] types, params Expression[] arguments) =>
        Expression.Call(typeof(Enumerable), name, types, arguments);
}
