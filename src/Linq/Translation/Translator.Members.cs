using System.Linq.Expressions;
using System.Reflection;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;

namespace Idem.Linq.Translation;

// Members of entities, groups and new objects, and the methods that are more than a function of values.
internal sealed partial class Translator
{
    protected override Expression VisitMember(MemberExpression node) =>
        node.Expression is null ? node : As(Member(Visit(node.Expression), node.Member, node.Type), node.Type);

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        var method = node.Method;
        if (method.DeclaringType == typeof(Traverse))
            return Traversal(node);

        var instance = Visit(node.Object);
        if (instance is SequenceValue list && ListMethod(list, node) is { } translated)
            return translated;

        var arguments = Visit(node.Arguments);
        Expression[] operands = instance is null ? [.. arguments] : [instance, .. arguments];
        return (method.Name, operands) switch
        {
            (nameof(Equals) or nameof(ReferenceEquals), [var left, var right]) when Equatable(left, right) is { } equal => equal,
            (nameof(Equals), [var left, var right, Argument { Type.Name: nameof(StringComparison) } comparison])
                when Comparisons.Special(compilation, left, right) is { } equal && IsOrdinal(comparison) => equal,
            (nameof(Enumerable.Contains), [Argument { HasOwnEquality: false } or NameValue { IsId: false }, var item])
                when instance is not null && instance.Type != typeof(string)
                    && CollectionType.ItemTypeOf(instance.Type) == method.GetParameters()[0].ParameterType =>
                Comparisons.Contains(compilation, instance, item),
            (nameof(string.Join), [{ Type.Name: nameof(String) } separator, SequenceValue items])
                when method.DeclaringType == typeof(string) =>
                Joined(separator, items) ?? node.Update(instance, arguments),
            (nameof(string.Concat), [SequenceValue items]) when method.DeclaringType == typeof(string) =>
                Joined(Expression.Constant(""), items) ?? node.Update(instance, arguments),
            (nameof(GetType), [EntityValue entity]) => new EntityClass(entity),
            (nameof(ValueTuple.Create), _) when method.DeclaringType?.Name is nameof(Tuple) or nameof(ValueTuple) or nameof(KeyValuePair) =>
                node.Type.GetConstructor([.. method.GetParameters().Select(parameter => parameter.ParameterType)]) is { } constructor
                    ? Expression.New(constructor, arguments)
                    : node.Update(instance, arguments),
            _ => node.Update(instance, arguments),
        };
    }

    private bool IsOrdinal(Argument comparison) =>
        compilation.Assume(comparison, run => run.Arguments[comparison.Index] is StringComparison.Ordinal);

    private Expression Member(Expression owner, MemberInfo member, Type type)
    {
        switch (compilation.AsEntity(owner))
        {
            case EntityValue entity:
                return MappedMember(entity, member.Name) ?? Expression.MakeMemberAccess(entity, member);
            case GroupValue group when member.Name == nameof(IGrouping<,>.Key):
                return group.Key;
            case SequenceValue items when member.Name is nameof(List<>.Count) or nameof(Array.Length):
                return Aggregates.Of(items.Open(), nameof(Enumerable.Count), type).AsValue();
            case ConditionalExpression choice when Composites.IsComposite(choice):
                return compilation.AsEntity(Composites.Choose(choice.Test, OfBranch(choice.IfTrue), OfBranch(choice.IfFalse), type));
            case ParameterExpression loaded when compilation.Model.IsReference(loaded.Type, member.Name):
                throw Untranslatable.Because(
                    $"{loaded}.{member.Name}",
                    "Its lambda belongs to a method that runs on loaded objects, whose references are not loaded.",
                    "Select what you need before that method.");
            default:
                return Composites.Part(Lowering.Unboxed(owner), member) ?? Expression.MakeMemberAccess(owner, member);
        }

        Expression OfBranch(Expression branch) =>
            Composites.IsNull(branch) ? Composites.Absent(type)
            : branch is DefaultExpression ? DefaultOf(type)
            : As(Member(branch, member, type), type);
    }

    private static Expression DefaultOf(Type type) => RowCompiler.Lifted(type) == type ? Composites.Absent(type) : Expression.Default(type);

    private EntityType TypeOf(EntityValue entity) =>
        entity.Type.IsSubclassOf(entity.Declared.ClrType) ? compilation.Model[entity.Type] : entity.Declared;

    private Expression? MappedMember(EntityValue entity, string name)
    {
        var type = TypeOf(entity);
        return Array.Find(type.Members, member => member.Name == name) switch
        {
            null => null,
            PropertyMap { Collection: not null } collection =>
                new SequenceValue(collection.Type, itemName => compilation.Members(entity, collection, itemName), () => $"{entity}.{name}"),
            PropertyMap { Target: not null } reference => entity.Follow(reference, compilation),
            PropertyMap property => new PropertyValue(entity, property),
            var names => new NameValue(entity, names),
        };
    }

    private Expression? Equatable(Expression left, Expression right)
    {
        (left, right) = (Lowering.Unboxed(left), Lowering.Unboxed(right));
        return Composites.IsComposite(left) && Composites.IsComposite(right) && !Composites.IsNull(right)
            ? Comparisons.AreEqual(compilation, left, right)
            : left is EntityValue || right is EntityValue || ValueConverter.For(left.Type) == ValueConverter.For(right.Type)
                ? Comparisons.Special(compilation, left, right)
                : null;
    }

    private Expression? ListMethod(SequenceValue list, MethodCallExpression call) => (call.Method.Name, call.Arguments) switch
    {
        (nameof(List<>.Contains), [var item]) => Comparisons.Contains(compilation, list, Visit(item)),
        (nameof(List<>.ToArray), []) => list.As(call.Type),
        ("get_Item", [var index]) => ElementAt(list.Open(), Visit(index), call.Type, null).AsValue(),
        _ => null,
    };

    /// <summary>
    /// <c>string.Join</c> over single values, in the engine: each gets the separator in front, and the first one is cut off.
    /// </summary>
    private MethodCallExpression? Joined(Expression separator, SequenceValue items)
    {
        var rows = items.Open();
        if (ValueConverter.For(rows.Element.Type) is null || !PureMethods.RunsInEngine(rows.Element))
            return null;

        var concat = typeof(string).GetMethod(nameof(string.Concat), [typeof(string), typeof(string)])!;
        var pieces = rows.Select(Expression.Call(concat, separator, PureMethods.AsText(rows.Element)));
        return Expression.Call(
            typeof(PureMethods), nameof(PureMethods.WithoutPrefix), null,
            Aggregates.Of(pieces, Aggregates.Concat, typeof(string)).AsValue(), separator);
    }

    private SequenceValue Traversal(MethodCallExpression call)
    {
        if (compilation.AsEntity(Visit(call.Arguments[0])) is not EntityValue origin || call.Arguments[1] is not LambdaExpression step)
            throw Untranslatable.Because(call, "It must start from an entity of the query, and take a lambda.");

        var steps = Includes.Resolve(TypeOf(origin), Includes.PathOf(step), step);
        return steps.TrueForAll(property => property.Target is not null) && step.Body is MemberExpression
            ? new SequenceValue(
                call.Type,
                itemName => compilation.Reachable(origin, steps, call.Method.Name == nameof(Traverse.ZeroOrMore), itemName),
                call.ToString)
            : throw Untranslatable.Because(
                step, "A step must be a path of references, such as x => x.Manager.", "Filter the result instead.");
    }
}
