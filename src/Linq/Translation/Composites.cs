using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using Idem.Engine.Expressions;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;

namespace Idem.Linq.Translation;

/// <summary>
/// Sees through the objects that a query builds: anonymous types, records, tuples and initialisers. The engine holds only their parts.
/// </summary>
internal static class Composites
{
    public static bool IsNull(Expression node) =>
        node is ConstantExpression { Value: null }
            || (node is UnaryExpression { NodeType: ExpressionType.Convert } cast && IsNull(cast.Operand));

    /// <summary>No value, even where the type has no null.</summary>
    public static Expression Absent(Type type) =>
        RowCompiler.Lifted(type) is var lifted && lifted == type
            ? Expression.Constant(null, type)
            : Expression.Convert(Expression.Constant(null, lifted), type);

    /// <summary>The expression that a member of a new object was given, or null if that cannot be told.</summary>
    public static Expression? Part(Expression whole, MemberInfo member)
    {
        if (whole is MemberInitExpression initialiser)
        {
            return initialiser.Bindings.OfType<MemberAssignment>().FirstOrDefault(binding => binding.Member.Name == member.Name)?.Expression
                ?? Part(initialiser.NewExpression, member);
        }

        if (whole is not NewExpression { Constructor: { } constructor } creation || !KeepsItsArguments(creation.Type, member))
            return null;

        var parameters = constructor.GetParameters();
        int at = Array.FindIndex(parameters, parameter => parameter.Name == member.Name) is >= 0 and var exact
            ? exact
            : Array.FindIndex(parameters, parameter => string.Equals(parameter.Name, member.Name, StringComparison.OrdinalIgnoreCase));
        return at < 0 ? null : creation.Arguments[at];
    }

    /// <summary>Whether two values of this expression are equal just when their parts are.</summary>
    public static bool HasValueEquality(Expression node) => node switch
    {
        _ when !IsComposite(node) => node is not SequenceValue,
        NewExpression creation => HasValueEquality(creation.Type) && creation.Arguments.All(HasValueEquality),
        MemberInitExpression initialiser => HasValueEquality(initialiser.NewExpression)
            && initialiser.Bindings.All(binding => binding is MemberAssignment assignment && HasValueEquality(assignment.Expression)),
        ConditionalExpression choice => HasValueEquality(choice.IfTrue) && HasValueEquality(choice.IfFalse),
        _ => true,
    };

    /// <summary>Whether each row makes an object that equals only itself.</summary>
    public static bool HasReferenceEquality(Expression node) =>
        IsComposite(node) && node is not ConditionalExpression
            && node.Type.GetMethod(nameof(Equals), [typeof(object)])?.DeclaringType == typeof(object);

    /// <summary>Rebuilds a value with each of its entities and single values replaced, always in the same order.</summary>
    public static Expression MapParts(Expression node, Func<Expression, Expression> replace) => node switch
    {
        _ when !IsComposite(node) => replace(node),
        NewExpression creation => creation.Update([.. creation.Arguments.Select(argument => MapParts(argument, replace))]),
        MemberInitExpression initialiser => initialiser.Update(
            (NewExpression)MapParts(initialiser.NewExpression, replace),
            [
                .. initialiser.Bindings.OrderBy(binding => binding.Member.Name, StringComparer.Ordinal).Select(binding =>
                    binding is MemberAssignment assignment
                        ? assignment.Update(MapParts(assignment.Expression, replace))
                        : throw Untranslatable.Because(node, "A nested initialiser cannot be compared or combined.")),
            ]),
        ConditionalExpression choice => choice.Update(
            replace(choice.Test),
            MapParts(choice.IfTrue, part => replace(Choose(choice.Test, part, Absent(part.Type), part.Type))),
            MapParts(choice.IfFalse, part => replace(Choose(choice.Test, Absent(part.Type), part, part.Type)))),
        _ => node,
    };

    public static List<Expression> PartsOf(Expression node)
    {
        List<Expression> parts = [];
        MapParts(node, part =>
        {
            parts.Add(part);
            return part;
        });
        return parts;
    }

    /// <summary><c>?:</c>, moved inside objects that are built in the same way on both sides.</summary>
    public static Expression Choose(Expression test, Expression ifTrue, Expression ifFalse, Type type) =>
        (ifTrue, ifFalse) is (NewExpression first, NewExpression second) && first.Constructor == second.Constructor && IsComposite(first)
            ? first.Update(first.Arguments.Zip(
                second.Arguments, (left, right) => Choose(test, left, right, left.Type == right.Type ? left.Type : typeof(object))))
            : Expression.Condition(test, ifTrue, ifFalse, type);

    public static List<Expr> InputsOf(Expression node)
    {
        List<Expr> inputs = [];
        MapShapes(node, shape =>
        {
            inputs.AddRange(shape.Inputs);
            return shape;
        });
        return inputs;
    }

    public static Expression MapShapes(Expression node, Func<Shape, Expression> replace) => new ShapeVisitor(replace).Visit(node);

    public static bool IsComposite(Expression node) =>
        ValueConverter.For(node.Type) is null && node switch
        {
            NewExpression or MemberInitExpression or DefaultExpression => true,
            ConditionalExpression choice => !IsEntityChoice(choice),
            _ => IsNull(node),
        };

    /// <summary>Whether a <c>?:</c> gives an entity or null, whichever way it goes.</summary>
    public static bool IsEntityChoice(ConditionalExpression choice) =>
        new[] { choice.IfTrue, choice.IfFalse } is var branches
        && branches.Any(IsEntity) && branches.All(branch => IsEntity(branch) || IsNull(branch));

    private static bool IsEntity(Expression node) =>
        node is EntityValue || (node is ConditionalExpression choice && IsEntityChoice(choice));

    // Anonymous types, records and tuples.
    private static bool HasValueEquality(Type type) =>
        type.IsAssignableTo(typeof(ITuple)) || type.IsDefined(typeof(CompilerGeneratedAttribute), inherit: false)
        || type.GetMethod(nameof(Equals), [type]) is { } equals
        && (equals.IsDefined(typeof(CompilerGeneratedAttribute)) || equals.DeclaringType == typeof(ValueType));

    // Any other constructor may do anything with what it is given.
    private static bool KeepsItsArguments(Type type, MemberInfo member) =>
        HasValueEquality(type) && (type.Namespace?.StartsWith("System", StringComparison.Ordinal) == true
            || type.IsDefined(typeof(CompilerGeneratedAttribute), inherit: false)
            || (member as PropertyInfo)?.GetMethod?.IsDefined(typeof(CompilerGeneratedAttribute)) == true);

    private sealed class ShapeVisitor(Func<Shape, Expression> replace) : ExpressionVisitor
    {
        protected override Expression VisitExtension(Expression node) => node is Shape shape ? replace(shape) : base.VisitExtension(node);
    }
}
