using System.Linq.Expressions;
using Idem.Linq.Parsing;

namespace Idem.Linq.Translation;

// The operators that give one value.
internal sealed partial class Translator
{
    private Expression Reduce(Expression source, Operator call)
    {
        var type = call.Method.ReturnType;
        var lambda = call.Arguments.FirstOrDefault(IsLambda);
        var fallback = !call.Name.EndsWith("OrDefault", StringComparison.Ordinal) ? null
            : call.Method.GetParameters()[^1].Name == "defaultValue" ? Visit(call.Arguments[^1])
            : DefaultOf(type);
        return call.Name switch
        {
            nameof(Enumerable.Any) => Matching(source, lambda).Any(),
            nameof(Enumerable.All) => All(source, lambda!),
            nameof(Enumerable.Contains) => Comparisons.Contains(compilation, source, Visit(call.Arguments[0])),
            nameof(Enumerable.Count) or nameof(Enumerable.LongCount) => Aggregates.Of(Matching(source, lambda), call.Name, type),
            _ when Aggregates.Has(call.Name) =>
                Aggregates.Of(
                    lambda is null ? compilation.Open(source) : Map(compilation.Open(source, NameIn(lambda)), item => Apply(lambda, item)),
                    call.Name,
                    type),
            nameof(Enumerable.First) or nameof(Enumerable.FirstOrDefault) =>
                new Reduction(Matching(source, lambda), Pick.First, type, fallback),
            nameof(Enumerable.Last) or nameof(Enumerable.LastOrDefault) =>
                new Reduction(Matching(source, lambda).Reverse(), Pick.First, type, fallback),
            nameof(Enumerable.Single) or nameof(Enumerable.SingleOrDefault) =>
                new Reduction(Matching(source, lambda), Pick.Single, type, fallback),
            nameof(Enumerable.ElementAt) or nameof(Enumerable.ElementAtOrDefault) =>
                ElementAt(compilation.Open(source), Visit(call.Arguments[0]), type, fallback),
            nameof(Enumerable.MinBy) or nameof(Enumerable.MaxBy) => Extreme(source, lambda!, call.Name == nameof(Enumerable.MaxBy), type),
            _ => throw Untranslatable.Because(call.ToString(), $"The operator {call.Name} is not translated."),
        };
    }

    private Sequence Matching(Expression source, Expression? predicate)
    {
        var rows = compilation.Open(source, predicate is null ? "x" : NameIn(predicate));
        return predicate is null ? rows : rows.Where(Apply(predicate, rows.Element));
    }

    private UnaryExpression All(Expression source, Expression predicate)
    {
        var rows = compilation.Open(source, NameIn(predicate));
        return Expression.Not(rows.Where(Expression.Not(Apply(predicate, rows.Element))).Any());
    }

    private static Reduction ElementAt(Sequence rows, Expression index, Type type, Expression? fallback)
    {
        var rest = rows.Skip(index);
        var inRange = Expression.Condition(
            Expression.GreaterThanOrEqual(index, Expression.Constant(0)), Expression.Constant(1), Expression.Constant(0));
        return new Reduction(rest.Take(inRange), Pick.Indexed, type, fallback);
    }

    // A null key is never the least, unless all are null.
    private Reduction Extreme(Expression source, Expression selector, bool greatest, Type type)
    {
        var rows = compilation.Open(source, NameIn(selector));
        var key = Apply(selector, rows.Element);
        rows = rows.OrderBy(compilation.SortKeys(key, descending: greatest));
        if (!greatest && !Composites.IsComposite(key))
            rows = rows.OrderBy(
                compilation.SortKeys(Expression.ReferenceEqual(Expression.Convert(key, typeof(object)), Expression.Constant(null)), false));
        return new Reduction(rows, Pick.First, type, RowCompiler.Lifted(type) == type ? Composites.Absent(type) : null);
    }
}
