using System.Linq.Expressions;
using Idem.Engine.Expressions;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;

namespace Idem.Linq.Translation;

/// <summary>Equality and membership, recognised in the forms that mean more than their C#: entities, ids, and given values.</summary>
internal static class Comparisons
{
    /// <summary>What <c>left == right</c> means, or null if it means just what C# says.</summary>
    public static Expression? Special(Compilation compilation, Expression left, Expression right) =>
        OneWay(compilation, left, right) ?? OneWay(compilation, right, left);

    /// <summary>Equality as <c>Equals</c> has it: by parts for anonymous types, records and tuples, and null equals null.</summary>
    public static Expression AreEqual(Compilation compilation, Expression left, Expression right)
    {
        (left, right) = (compilation.AsEntity(left), compilation.AsEntity(right));
        if (Special(compilation, left, right) is { } special)
            return special;
        if (ValueConverter.For(left.Type) is { } type && type == ValueConverter.For(right.Type))
            return left.Type == right.Type ? Expression.Equal(left, right) : Expression.Equal(Nullable(left), Nullable(right));
        if (Composites.HasReferenceEquality(left))
            return Expression.Constant(false);

        var (lefts, rights) = (Composites.PartsOf(left), Composites.PartsOf(right));
        if (Composites.IsComposite(left) && Composites.IsComposite(right)
            && Composites.HasValueEquality(left) && lefts.Count == rights.Count)
            return Chains.Join([.. lefts.Zip(rights, (first, second) => AreEqual(compilation, first, second))], ExpressionType.AndAlso);
        return Expression.Call(
            typeof(object), nameof(Equals), null, Expression.Convert(left, typeof(object)), Expression.Convert(right, typeof(object)));

        static Expression Nullable(Expression value) => Expression.Convert(value, RowCompiler.Lifted(value.Type));
    }

    /// <summary>As a join compares its keys: a key that is null matches nothing.</summary>
    public static Expression[] KeysMatch(Compilation compilation, Expression inner, Expression outer)
    {
        var equal = AreEqual(compilation, inner, outer);
        if (Composites.IsComposite(inner) || equal is SameEntity { Left.IsOptional: false } or SameEntity { Right.IsOptional: false })
            return [equal];

        var boxed = Expression.Convert(inner, typeof(object));
        return [Expression.Not(
            Special(compilation, inner, Expression.Constant(null)) ?? Expression.ReferenceEqual(boxed, Expression.Constant(null))), equal];
    }

    /// <summary><c>Contains</c>, on a sequence of the graph or on a list that was given.</summary>
    public static Expression Contains(Compilation compilation, Expression source, Expression item)
    {
        source = Lowering.Unboxed(source);
        if (source is Argument { HasOwnEquality: false } list && TargetOf(item) is { } target)
            return new Membership(compilation, target, [], [list]);
        if (source is NameValue aliases && item is Argument name)
            return new Membership(compilation, aliases.Owner, [name], [], byAnyName: true);
        if (source is Argument or NameValue)
            return Expression.Call(
                typeof(Enumerable), nameof(Enumerable.Contains), [CollectionType.ItemTypeOf(source.Type)!], source, item);

        var rows = compilation.Open(source).WithoutOrder();
        return rows.Where(AreEqual(compilation, rows.Element, item)).Any();
    }

    private static Expression? OneWay(Compilation compilation, Expression left, Expression right)
    {
        var value = Lowering.Unboxed(left);
        if (Composites.IsNull(right))
        {
            return value switch
            {
                EntityValue entity => EntityTest.IsNull(entity),
                SequenceValue or NewExpression or MemberInitExpression => Expression.Constant(false),
                ConditionalExpression choice when Composites.IsComposite(choice) =>
                    Expression.Condition(choice.Test, IsNull(choice.IfTrue), IsNull(choice.IfFalse)),
                _ => null,
            };
        }

        return (TargetOf(left), Lowering.Unboxed(right)) switch
        {
            (EntityValue entity, var other) when TargetOf(other) is EntityValue second => new SameEntity(entity, second),
            (EntityValue or PropertyValue or TermValue { Source: not null }, Argument given)
                when given.Type != typeof(object) || value is EntityValue =>
                new Membership(compilation, TargetOf(left)!, [given], []),
            (EntityValue entity, MethodCallExpression or MemberExpression)
                when value is EntityValue && compilation.Model.IsMapped(right.Type) =>
                new SameEntity(entity, EntityOf(compilation, right)),
            _ => null,
        };

        Expression IsNull(Expression branch) =>
            Composites.IsNull(branch)
                ? Expression.Constant(true)
                : OneWay(compilation, branch, right) ?? Expression.ReferenceEqual(branch, right);
    }

    /// <summary>The entity that an object stands for, such as an item of a given list. One without an id equals nothing.</summary>
    private static EntityValue EntityOf(Compilation compilation, Expression given)
    {
        var (model, byClique) = (compilation.Model, compilation.View == GraphView.Entities);
        var name = compilation.Function<object?>(given, (run, value) => value is null
            ? 0
            : run.Context.Intern(Names.ToTerm(model[value.GetType()].Id?.Get(value)) ?? Literals.False, byClique));
        return new EntityValue(name, model[given.Type], given.ToString()) { IsOptional = true };
    }

    /// <summary>The entity or value that is compared, without the conversions that change no value. An id stands for its entity.</summary>
    private static Expression? TargetOf(Expression value) => value switch
    {
        EntityValue => value,
        NameValue { IsId: true } id => id.Owner,
        UnaryExpression { NodeType: ExpressionType.Convert, Method: null } cast when cast.Operand is EntityValue || IsWidening(cast) =>
            TargetOf(cast.Operand),
        _ => ValueConverter.For(value.Type) is null ? null : value,
    };

    private static bool IsWidening(UnaryExpression cast)
    {
        var (from, to) = (ValueConverter.For(cast.Operand.Type)?.Type, ValueConverter.For(cast.Type)?.Type);
        return from is not null && (from == to || (Type.GetTypeCode(from), Type.GetTypeCode(to)) switch
        {
            ( >= TypeCode.Char and <= TypeCode.Int32, TypeCode.Int32) or ( >= TypeCode.Char and <= TypeCode.Int64, TypeCode.Int64) => true,
            var (first, second) => from.IsEnum && first == second,
        });
    }
}
