using System.Linq.Expressions;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;

namespace Idem.Linq.Translation;

// The operators that give a sequence.
internal sealed partial class Translator
{
    private Expression Operate(Expression source, Operator call)
    {
        if (QueryParser.TakesIndex(call.Method))
            throw Untranslatable.Because(call.ToString(), "The engine does not number rows.");

        var type = call.Method.ReturnType;
        return call.IsTerminal ? Reduce(source, call) : call.Name switch
        {
            nameof(Enumerable.AsEnumerable) or nameof(Queryable.AsQueryable) or nameof(Enumerable.ToList) or nameof(Enumerable.ToArray)
                when source is SequenceValue items => items.As(type),
            _ => new SequenceValue(type, itemName => Transform(source, call, itemName), () => $"{source}.{call}"),
        };
    }

    private Sequence Transform(Expression source, Operator call, string itemName)
    {
        var arguments = call.Arguments;
        var itemType = CollectionType.ItemTypeOf(call.Method.ReturnType)!;
        return call.Name switch
        {
            nameof(Enumerable.AsEnumerable) or nameof(Queryable.AsQueryable) or nameof(Enumerable.ToList) or nameof(Enumerable.ToArray) =>
                Rows(),
            nameof(Enumerable.Skip) => Rows().Skip(Visit(arguments[0])),
            nameof(Enumerable.Take) => Rows().Take(Visit(arguments[0])),
            nameof(Enumerable.SkipLast) => Rows().Reverse().Skip(Visit(arguments[0])).Reverse(),
            nameof(Enumerable.TakeLast) => Rows().Reverse().Take(Visit(arguments[0])).Reverse(),
            nameof(Enumerable.Reverse) => Rows().Reverse(),
            nameof(Enumerable.DefaultIfEmpty) => Rows().DefaultIfEmpty(arguments is [var fallback] ? Visit(fallback) : DefaultOf(itemType)),
            nameof(Enumerable.OfType) => OfType(Rows(), itemType),
            nameof(Enumerable.Cast) =>
                Map(Rows(), item => item is EntityValue entity ? Cast(entity, itemType) : As(Lowering.Unboxed(item), itemType)),
            nameof(Enumerable.Distinct) or nameof(Enumerable.DistinctBy) => Distinct(Rows()),
            nameof(Enumerable.Concat) => Both(),
            nameof(Enumerable.Union) or nameof(Enumerable.UnionBy) => Distinct(Both()),
            nameof(Enumerable.Append) => SetOperators.Concat(compilation, [Rows, () => Sequence.Of(compilation, Visit(arguments[0]))]),
            nameof(Enumerable.Prepend) => SetOperators.Concat(compilation, [() => Sequence.Of(compilation, Visit(arguments[0])), Rows]),
            nameof(Enumerable.Intersect) or nameof(Enumerable.IntersectBy) => Compare(Rows(), keepsShared: true),
            nameof(Enumerable.Except) or nameof(Enumerable.ExceptBy) => Compare(Rows(), keepsShared: false),
            nameof(Enumerable.GroupBy) => GroupBy(source, call, itemType),
            nameof(Enumerable.CountBy) => CountBy(source, arguments[0], itemType),
            nameof(Enumerable.LeftJoin) =>
                OuterJoin(source, Visit(arguments[0]), arguments[1], arguments[2], (kept, other) => Apply(arguments[3], kept, other)),
            nameof(Enumerable.RightJoin) =>
                OuterJoin(Visit(arguments[0]), source, arguments[2], arguments[1], (kept, other) => Apply(arguments[3], other, kept)),
            nameof(QueryOperators.Include) or nameof(QueryOperators.ThenInclude) => Includes.Add(Rows(), call, Apply),
            _ => throw Untranslatable.Because(call.ToString(), $"The operator {call.Name} is not translated."),
        };

        Sequence Rows() => compilation.Open(source, itemName);

        Sequence Both() => SetOperators.Concat(compilation, [Rows, () => compilation.Open(Visit(arguments[0]), itemName)]);

        Expression KeyOf(Sequence rows) => arguments.FirstOrDefault(IsLambda) is { } key ? Apply(key, rows.Element) : rows.Element;

        Sequence Distinct(Sequence rows) => rows.Distinct(KeyOf(rows));

        Sequence Compare(Sequence rows, bool keepsShared) => rows.Compare(KeyOf(rows), Visit(arguments[0]), keepsShared);
    }

    private static bool IsLambda(Expression argument) => argument is LambdaExpression or UnaryExpression { NodeType: ExpressionType.Quote };

    private static Sequence Map(Sequence rows, Func<Expression, Expression> select) => rows.Select(select(rows.Element));

    private static Sequence OfType(Sequence rows, Type type) => rows.Element is EntityValue entity
        ? rows.Where(EntityTest.Is(entity, type)).Select(entity.As(type))
        : rows.Where(Expression.TypeIs(Expression.Convert(rows.Element, typeof(object)), type))
            .Select(As(Lowering.Unboxed(rows.Element), type));

    private Sequence OuterJoin(
        Expression kept, Expression other, Expression keptKey, Expression otherKey, Func<Expression, Expression, Expression> select)
    {
        var rows = compilation.Open(kept, NameIn(keptKey));
        var others = compilation.Open(other, NameIn(otherKey));
        var matches = others.Where(Comparisons.KeysMatch(compilation, Apply(otherKey, others.Element), Apply(keptKey, rows.Element)))
            .DefaultIfEmpty(DefaultOf(QueryParser.LambdaOf(otherKey).Parameters[0].Type));
        return rows.SelectMany(matches).Select(select(rows.Element, matches.Element));
    }

    private Sequence GroupBy(Expression source, Operator call, Type itemType)
    {
        var lambdas = call.Arguments.Where(IsLambda).Select(QueryParser.LambdaOf).ToList();
        var result = lambdas.Find(lambda => lambda.Parameters.Count == 2);
        var element = lambdas.Skip(1).FirstOrDefault(lambda => lambda != result);
        var groups = Groups(source, lambdas[0], element, result?.Parameters[1].Type ?? itemType);
        return result is null ? groups : groups.Select(Apply(result, ((GroupValue)groups.Element).Key, groups.Element));
    }

    private Sequence CountBy(Expression source, Expression key, Type pairType)
    {
        var groups = Groups(source, key, null, typeof(object));
        var group = (GroupValue)groups.Element;
        var count = group.Grouping!.TryAggregate(nameof(Enumerable.Count), null, typeof(int))!;
        return groups.Select(Expression.New(pairType.GetConstructors()[0], As(group.Key, pairType.GenericTypeArguments[0]), count));
    }

    private Sequence Groups(Expression source, Expression key, Expression? element, Type groupType) => Grouping.GroupBy(
        () =>
        {
            var rows = compilation.Open(source, NameIn(key));
            return (element is null ? rows : rows.Select(Apply(element, rows.Element)), Apply(key, rows.Element));
        },
        groupType);

    private static string NameIn(Expression lambda) => QueryParser.LambdaOf(lambda).Parameters[0].Name ?? "x";
}
