using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Idem.Linq.Parsing;

/// <summary>Finds and evaluates the parts of a query that do not depend on its rows.</summary>
internal sealed class ClosedExpressions : ExpressionVisitor
{
    private const BindingFlags Unwrapped = BindingFlags.DoNotWrapExceptions;

    private List<ParameterExpression>? _declared;
    private bool _allowsQueries;
    private bool _isOpen;

    /// <summary>Evaluates the common forms by reflection, which is many times as fast as compiling them.</summary>
    public static object? Evaluate(Expression? node) => node switch
    {
        null => null,
        ConstantExpression constant => constant.Value,
        MemberExpression { Member: FieldInfo field } member => field.GetValue(Instance(member.Expression, node)),
        MemberExpression { Member: PropertyInfo property } member when !IsNullable(member.Expression) =>
            property.GetValue(Instance(member.Expression, node), Unwrapped, null, null, null),
        MethodCallExpression call when !IsNullable(call.Object) =>
            call.Method.Invoke(Instance(call.Object, node), Unwrapped, null, [.. call.Arguments.Select(Evaluate)], null),
        NewExpression { Constructor: { } constructor } creation =>
            constructor.Invoke(Unwrapped, null, [.. creation.Arguments.Select(Evaluate)], null),
        BinaryExpression { NodeType: ExpressionType.ArrayIndex } item =>
            ((Array)Instance(item.Left, node)!).GetValue((int)Evaluate(item.Right)!),
        UnaryExpression { NodeType: ExpressionType.Convert, Method: null } cast when cast.Type.IsAssignableFrom(cast.Operand.Type) =>
            Evaluate(cast.Operand),
        _ => Expression.Lambda<Func<object?>>(Expression.Convert(node, typeof(object))).Compile(preferInterpretation: true)(),
    };

    public static bool IsQuery(Type type) => type.IsAssignableTo(typeof(IQueryable));

    /// <summary>
    /// Whether a node has one value for the whole run. What is computed from a sub-query is left to the engine, which reads one snapshot;
    /// but a node that is itself a query is evaluated, to find the expression behind it.
    /// </summary>
    public bool IsClosed(Expression node)
    {
        (_isOpen, _allowsQueries) = (false, IsQuery(node.Type));
        _declared?.Clear();
        Visit(node);
        return !_isOpen;
    }

    public override Expression? Visit(Expression? node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        _isOpen = _isOpen || (node is not null && DiffersByRow(node));
        return _isOpen ? node : base.Visit(node);
    }

    protected override Expression VisitLambda<T>(Expression<T> node)
    {
        (_declared ??= []).AddRange(node.Parameters);
        Visit(node.Body);
        return node;
    }

    private static bool IsNullable(Expression? instance) => instance is not null && Nullable.GetUnderlyingType(instance.Type) is not null;

    private static object? Instance(Expression? instance, Expression use) => instance is null ? null : Evaluate(instance)
        ?? throw new InvalidOperationException(
            $"The query uses a member of '{(instance as MemberExpression)?.Member.Name ?? use.ToString()}', which is null.");

    private bool DiffersByRow(Expression node) => node switch
    {
        ParameterExpression parameter => _declared?.Contains(parameter) != true,
        MethodCallExpression { Method: var method } when method.DeclaringType == typeof(Random) || method.Name == nameof(Guid.NewGuid) =>
            true,
        _ => node.NodeType == ExpressionType.Extension || node.Type.IsByRefLike
            || (!_allowsQueries && node.Type.IsInterface && IsQuery(node.Type)),
    };
}
