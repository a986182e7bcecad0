using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Reflection;
using System.Text.RegularExpressions;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;
using Idem.Linq.Reading;

namespace Idem.Linq.Translation;

// Where C# would throw on null, a query goes on as if every dot were ?. and operators were lifted.
internal sealed partial class RowCompiler
{
    private static readonly Func<object?, object?, bool> SameValue = ValueConverter.Equality.Equals;

    private readonly HashSet<ParameterExpression> _declared = [];
    private bool _usesRegex;

    /// <summary>The code for a node, of exactly its type: a default stands in for a value that is absent.</summary>
    [return: NotNullIfNotNull(nameof(node))]
    public override Expression? Visit(Expression? node) => node is null ? null : Exactly(Lift(node), node.Type);

    protected override Expression VisitLambda<T>(Expression<T> node)
    {
        _declared.UnionWith(node.Parameters);
        return node.Update(Visit(node.Body), node.Parameters);
    }

    private static Expression Exactly(Expression code, Type type) =>
        IsLifted(code, type) ? Expression.Call(code, nameof(Nullable<>.GetValueOrDefault), null) : code;

    private static bool IsLifted(Expression code, Type type) => Nullable.GetUnderlyingType(code.Type) == type;

    private static Expression ToLifted(Expression code, Type type) =>
        code.Type == Lifted(type) ? code : Expression.Convert(code, Lifted(type));

    /// <summary>The code for a node, of its type or of that type made nullable.</summary>
    private Expression Lift(Expression node)
    {
        _size++;
        return node switch
        {
            Shape shape => shape.Read(this),
            Argument argument => Expression.Convert(
                Expression.ArrayIndex(Expression.Property(_run, nameof(QueryRun.Arguments)), Expression.Constant(argument.Index)),
                argument.Type),
            ParameterExpression parameter when !_declared.Contains(parameter) =>
                throw Untranslatable.Because(node, "A sub-query depends on it, but it belongs to a method that is not translated."),
            PlainCall plain => LiftCall(plain.Written),
            MethodCallExpression call => LiftCall(call),
            MemberExpression member => LiftMember(member),
            UnaryExpression { NodeType: not ExpressionType.Quote } unary => LiftUnary(unary),
            BinaryExpression binary => LiftBinary(binary),
            ConditionalExpression choice =>
                Expression.Condition(
                    Visit(choice.Test), ToLifted(Lift(choice.IfTrue), choice.Type), ToLifted(Lift(choice.IfFalse), choice.Type)),
            NewExpression { Constructor: { } constructor } creation when ValueConverter.For(node.Type) is not null =>
                UnlessNull(creation.Arguments, at => RefusesNull(constructor.GetParameters()[at]), node.Type, creation.Update),
            InvocationExpression when !onClient => throw Untranslatable.Because(node, "The engine does not call delegates."),
            _ => base.Visit(node)!,
        };
    }

    private Expression LiftMember(MemberExpression node)
    {
        if (node.Expression is EntityValue entity)
            RequireClient(node, $"{entity.Type.Name}.{node.Member.Name} is not mapped.");
        if (node.Expression is NewExpression or MemberInitExpression && !PureMethods.Has(node.Member))
            RequireClient(node, "The value of this member is known only once the object has been built.");
        if (node.Expression is null || Nullable.GetUnderlyingType(node.Expression.Type) is null)
            return node.Expression is null ? node : UnlessNull([node.Expression], _ => true, node.Type, values => node.Update(values[0]));
        return node.Member.Name == nameof(Nullable<>.Value) ? Lift(node.Expression) : node.Update(Visit(node.Expression));
    }

    private Expression LiftCall(MethodCallExpression written)
    {
        bool isPure = PureMethods.Has(written.Method);
        if (!isPure)
            RequireClient(written, $"The method {written.Method.DeclaringType?.Name}.{written.Method.Name} cannot run in the engine.");

        _declared.Add(_run);
        _usesRegex |= written.Method.DeclaringType == typeof(Regex);
        var call = isPure ? PureMethods.MakeInvariant(written, _run) : written;
        var parameters = call.Method.GetParameters();
        Expression[] operands = call.Object is null ? [.. call.Arguments] : [call.Object, .. call.Arguments];
        int first = operands.Length - parameters.Length;
        var code = UnlessNull(
            operands,
            at => at < first ? Nullable.GetUnderlyingType(call.Object!.Type) is null : isPure && RefusesNull(parameters[at - first]),
            call.Type,
            values => call.Update(first == 0 ? null : values[0], values[first..]));

        // What is absent does not start with, contain or match anything.
        return call.Type == typeof(bool) ? Exactly(code, typeof(bool)) : code;
    }

    private Expression LiftUnary(UnaryExpression node)
    {
        bool isCast = node.NodeType is ExpressionType.Convert or ExpressionType.ConvertChecked;
        if (isCast && Nullable.GetUnderlyingType(node.Operand.Type) is not null && node.Type.IsValueType)
            return Expression.MakeUnary(node.NodeType, Lift(node.Operand), Lifted(node.Type), node.Method);
        if (node.NodeType == ExpressionType.Not && node.Type == typeof(bool))
            return node.Update(Visit(node.Operand));

        bool needsValue = node.NodeType == ExpressionType.ArrayLength || Lifted(node.Operand.Type) != node.Operand.Type;
        return UnlessNull([node.Operand], _ => needsValue, node.Type, values => node.Update(values[0]));
    }

    private Expression LiftBinary(BinaryExpression node)
    {
        if (Chains.IsLogical(node))
            return node.Update(Visit(node.Left), null, Visit(node.Right));
        if (node.NodeType == ExpressionType.ArrayIndex)
            return UnlessNull([node.Left, node.Right], _ => true, node.Type, values => Expression.ArrayIndex(values[0], values[1]));
        if (node.Method?.Name == nameof(string.Concat))
            return node.Update(Visit(PureMethods.AsText(node.Left)), null, Visit(PureMethods.AsText(node.Right)));

        var (left, right) = (Lift(node.Left), Lift(node.Right));
        if (node is { NodeType: ExpressionType.Coalesce, Conversion: null })
            return Expression.Coalesce(ToLifted(left, node.Type), ToLifted(right, node.Type));
        if (node.NodeType is ExpressionType.Equal or ExpressionType.NotEqual && (left.Type == typeof(Uri) || left.Type == typeof(byte[])))
            return Expression.MakeBinary(
                node.NodeType, Expression.Invoke(Expression.Constant(SameValue), left, right), Expression.Constant(true));
        return IsLifted(left, node.Left.Type) || IsLifted(right, node.Right.Type)
            ? Expression.MakeBinary(node.NodeType, ToLifted(left, left.Type), ToLifted(right, right.Type), node.IsLiftedToNull, node.Method)
            : node.Update(left, node.Conversion, right);
    }

    private static bool RefusesNull(ParameterInfo parameter) =>
        new NullabilityInfoContext().Create(parameter).WriteState == NullabilityState.NotNull;

    /// <summary>Evaluates the operands in order, and gives null instead of the result if one that is needed is null.</summary>
    private Expression UnlessNull(
        IReadOnlyList<Expression> operands, Func<int, bool> isNeeded, Type type, Func<Expression[], Expression> apply)
    {
        List<ParameterExpression> variables = [];
        List<Expression> steps = [];
        List<Expression> tests = [];
        var values = new Expression[operands.Count];
        for (int at = 0; at < values.Length; at++)
        {
            var value = Lift(operands[at]);
            if (Lifted(value.Type) == value.Type && value is not (LambdaExpression or ConstantExpression)
                && !value.Type.IsByRefLike && isNeeded(at))
            {
                variables.Add(Expression.Variable(value.Type));
                steps.Add(Expression.Assign(variables[^1], value));
                value = variables[^1];
                tests.Add(value.Type.IsValueType
                    ? Expression.Property(value, nameof(Nullable<>.HasValue))
                    : Expression.ReferenceNotEqual(value, Expression.Constant(null)));
            }

            values[at] = Exactly(value, operands[at].Type);
        }

        return tests.Count == 0 ? apply(values) : Expression.Block(
            variables,
            [.. steps, Expression.Condition(
                Chains.Join(tests, ExpressionType.AndAlso), ToLifted(apply(values), type), Expression.Default(Lifted(type)))]);
    }
}
