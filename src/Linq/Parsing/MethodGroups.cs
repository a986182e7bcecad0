using System.Linq.Expressions;
using System.Reflection;

namespace Idem.Linq.Parsing;

/// <summary>Writes a method of .NET that is passed by name, as in <c>p.Tags.Any(wanted.Contains)</c>, as a lambda that calls it.</summary>
internal static class MethodGroups
{
    /// <summary>Null unless the node is what C# compiles such a name to.</summary>
    public static LambdaExpression? AsLambda(Expression node) =>
        node is UnaryExpression { Operand: MethodCallExpression { Method.Name: nameof(MethodInfo.CreateDelegate) } creation }
        && creation is { Object: ConstantExpression { Value: MethodInfo method }, Arguments: [_, var target] }
            ? AsLambda(node.Type, method, target is ConstantExpression { Value: null } ? null : target)
            : null;

    /// <summary>Null for the user's own methods, which stay delegates.</summary>
    public static LambdaExpression? AsLambda(Type function, MethodInfo method, Expression? target)
    {
        if (method.DeclaringType?.Namespace?.Split('.')[0] != nameof(System) || (target is null && !method.IsStatic))
            return null;

        var parameters = Array.ConvertAll(
            function.GetMethod(nameof(Action.Invoke))!.GetParameters(), parameter => Expression.Parameter(parameter.ParameterType, "x"));
        if (target is UnaryExpression { NodeType: ExpressionType.Convert } boxed && boxed.Type == typeof(object))
            target = boxed.Operand;
        var call = !method.IsStatic ? Expression.Call(target, method, parameters)
            : target is null ? Expression.Call(method, parameters)
            : Expression.Call(method, [target, .. parameters]);
        return Expression.Lambda(function, call, parameters);
    }
}
