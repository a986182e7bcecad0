using System.Collections.Immutable;
using System.Linq.Expressions;
using Idem.Linq.Parsing;
using Remotion.Linq.Clauses.Expressions;

namespace Idem.Linq.Translation;

/// <summary>
/// Evaluates an expression symbolically. What comes from the graph is replaced by <see cref="Shape"/>s, and the rest stays C#.
/// This part is the scope; the others are members and methods, the clauses of a query, and its operators.
/// </summary>
/// <param name="compilation">The query.</param>
/// <param name="scope">What each range variable and each parameter of a lambda stands for.</param>
internal sealed partial class Translator(Compilation compilation, ImmutableDictionary<object, Expression> scope) : ExpressionVisitor
{
    /// <summary>A whole query: a <see cref="SequenceValue"/>, a <see cref="Reduction"/> or a condition.</summary>
    public static Expression Translate(Compilation compilation, Expression query)
    {
        var translator = new Translator(compilation, []);
        return query is SubQueryExpression outermost ? translator.TranslateModel(outermost.QueryModel) : translator.Visit(query);
    }

    protected override Expression VisitExtension(Expression node) => node switch
    {
        QuerySourceReferenceExpression reference => As(scope[reference.ReferencedQuerySource], node.Type),
        SubQueryExpression subquery => As(Settled(TranslateModel(subquery.QueryModel)), node.Type),
        QueryRoot root =>
            new SequenceValue(root.Type, itemName => compilation.Instances(compilation.Model[root.Entity], itemName), root.ToString),
        _ => base.VisitExtension(node),
    };

    protected override Expression VisitParameter(ParameterExpression node) =>
        scope.TryGetValue(node, out var value) ? As(value, node.Type) : node;

    // Predicate builders combine lambdas by invoking them.
    protected override Expression VisitInvocation(InvocationExpression node) =>
        node.Expression is LambdaExpression or UnaryExpression { NodeType: ExpressionType.Quote }
            ? Apply(node.Expression, [.. Visit(node.Arguments)])
            : base.VisitInvocation(node);

    protected override Expression VisitConditional(ConditionalExpression node) =>
        compilation.AsEntity(Composites.Choose(Visit(node.Test), Visit(node.IfTrue), Visit(node.IfFalse), node.Type));

    protected override Expression VisitBinary(BinaryExpression node)
    {
        if (node.NodeType == ExpressionType.OrElse && Chains.IsLogical(node))
            return Chains.Join(Membership.Merge(Chains.OperandsOf(node, node.NodeType).Select(operand => Visit(operand))), node.NodeType);

        var (left, right) = (Visit(node.Left), Visit(node.Right));
        return (node.NodeType, left) switch
        {
            (ExpressionType.Equal or ExpressionType.NotEqual, _) when Equality(node, left, right) is { } equal =>
                node.NodeType == ExpressionType.Equal ? equal : Expression.Not(equal),
            (ExpressionType.Coalesce, EntityValue entity) =>
                compilation.AsEntity(Expression.Condition(EntityTest.IsNull(entity), right, left, node.Type)),
            (ExpressionType.Coalesce, SequenceValue) => As(left, node.Type),
            (ExpressionType.ArrayIndex, SequenceValue items) => ElementAt(items.Open(), right, node.Type, null).AsValue(),
            _ => node.Update(left, node.Conversion, right),
        };
    }

    protected override Expression VisitUnary(UnaryExpression node) => (node.NodeType, Visit(node.Operand)) switch
    {
        (ExpressionType.Convert or ExpressionType.TypeAs, EntityValue entity) when node.Method is null => Cast(entity, node.Type),
        (ExpressionType.Convert or ExpressionType.TypeAs, SequenceValue items) when Mapping.CollectionType.For(node.Type) is not null =>
            items.As(node.Type),
        (ExpressionType.ArrayLength, SequenceValue items) => Aggregates.Of(items.Open(), nameof(Enumerable.Count), node.Type).AsValue(),
        var (_, operand) => node.Update(operand),
    };

    protected override Expression VisitTypeBinary(TypeBinaryExpression node) =>
        Visit(node.Expression) is var operand && operand is EntityValue entity
            ? EntityTest.Is(entity, node.TypeOperand)
            : node.Update(operand);

    private static Expression Settled(Expression value) => value is Reduction reduction ? reduction.AsValue() : value;

    /// <summary>A value with the type that the expression around it expects.</summary>
    private static Expression As(Expression value, Type type) => value switch
    {
        _ when value.Type == type => value,
        EntityValue entity => type.IsAssignableFrom(entity.Type) ? entity : entity.As(type),
        SequenceValue items when type != typeof(object) => items.As(type),
        _ => !value.Type.IsValueType && type.IsAssignableFrom(value.Type) ? value : Expression.Convert(value, type),
    };

    /// <summary>C#'s <c>as</c>. A cast that fails gives null too.</summary>
    private EntityValue Cast(EntityValue entity, Type type) => type.IsAssignableFrom(entity.Type)
        ? entity
        : ((EntityValue)compilation.AsEntity(Expression.Condition(EntityTest.Is(entity, type), entity, Composites.Absent(entity.Type))))
            .As(type);

    // Records compare by their parts; anonymous types and other classes by reference.
    private Expression? Equality(BinaryExpression node, Expression left, Expression right) =>
        Comparisons.Special(compilation, left, right)
        ?? (node.Method is not null && Composites.IsComposite(left) && Composites.IsComposite(right) && !Composites.IsNull(right)
            ? Comparisons.AreEqual(compilation, left, right)
            : null);

    private Translator With(object name, Expression value) => new(compilation, scope.SetItem(name, value));

    private Expression Apply(Expression function, params Expression[] arguments)
    {
        var lambda = QueryParser.LambdaOf(function);
        var inner = lambda.Parameters.Zip(arguments).Aggregate(this, (translator, pair) => translator.With(pair.First, pair.Second));
        return inner.Visit(lambda.Body);
    }
}
