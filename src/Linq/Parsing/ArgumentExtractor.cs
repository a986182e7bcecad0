using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Idem.Linq.Mapping;

namespace Idem.Linq.Parsing;

/// <summary>
/// Splits a query into its shape and its arguments. This walk is all that a cached query pays, so it builds no tree;
/// on a miss, <see cref="Parameterise"/> walks again with the values that the first walk found.
/// </summary>
internal sealed partial class ArgumentExtractor : ExpressionVisitor
{
    /// <summary>How deep a query's expression tree may be. A chain of <c>||</c> or <c>&amp;&amp;</c> is one level, however long.</summary>
    public const int MaxDepth = 2 * GraphLimits.MaxNesting;

    private readonly ClosedExpressions _closed = new();
    private readonly List<object?> _evaluated = [];
    private readonly List<object?> _arguments = [];
    private readonly List<(ParameterExpression Written, ParameterExpression Fresh)> _parameters = [];
    private readonly Expression _query;
    private readonly IGraphSource _source;
    private Queue<object?>? _replay;
    private int _depth;

    /// <exception cref="InsufficientExecutionStackException">The caller should try again on a larger stack.</exception>
    public ArgumentExtractor(Expression query, IGraphSource source)
    {
        (_query, _source) = (query, source);
        Visit(query);
        Arguments = [.. _arguments];
    }

    public QueryShape Shape { get; } = new();

    public object?[] Arguments { get; }

    public GraphView View { get; private set; } = GraphView.Entities;

    public bool Tracks { get; private set; } = true;

    private bool Rewrites => _replay is not null;

    /// <summary>The query with an <see cref="Argument"/> for each value, and with captured queries and predicates written out.</summary>
    public Expression Parameterise()
    {
        _replay = new Queue<object?>(_evaluated);
        _arguments.Clear();
        return Visit(_query);
    }

    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(node))]
    public override Expression? Visit(Expression? node) => node is null ? null : Visit(node, isOperand: false);

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        Note(0, node.Method);
        if (node.Method.DeclaringType == typeof(QueryOperators) && TakeSetting(node.Method.Name))
            return Visit(node.Arguments[0]) is var source && Rewrites ? source : node;
        if (node.Method.DeclaringType == typeof(QueryOperators) && node.Arguments[1] is ConstantExpression { Value: string path })
        {
            Note(0, path);
            return node.Update(null, [Visit(node.Arguments[0]), node.Arguments[1]]);
        }

        var instance = node.Object is null ? null : Visit(node.Object, isOperand: true);
        var arguments = Rewrites ? new Expression[node.Arguments.Count] : null;
        for (int at = 0; at < ((IArgumentProvider)node).ArgumentCount; at++)
        {
            var argument = Visit(((IArgumentProvider)node).GetArgument(at), isOperand: true);
            arguments?[at] = argument;
        }

        return arguments is null ? node : node.Update(instance, arguments);
    }

    protected override Expression VisitLambda<T>(Expression<T> node)
    {
        // Trees built by hand may use one parameter in several lambdas, which re-linq would confuse.
        int outer = _parameters.Count;
        foreach (var parameter in node.Parameters)
            _parameters.Add((parameter, Rewrites ? Expression.Parameter(parameter.Type, parameter.Name) : parameter));
        var body = Visit(node.Body);
        var result = Rewrites ? node.Update(body, _parameters.Skip(outer).Select(parameter => parameter.Fresh)) : node;
        _parameters.RemoveRange(outer, _parameters.Count - outer);
        return result;
    }

    protected override Expression VisitParameter(ParameterExpression node)
    {
        int at = _parameters.Count - 1;
        while (at >= 0 && _parameters[at].Written != node)
            at--;
        Note(at);
        return at >= 0 ? _parameters[at].Fresh : throw Untranslatable.Because(node, "No lambda declares this parameter.");
    }

    private Expression Visit(Expression node, bool isOperand)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (++_depth > MaxDepth)
            throw new LimitExceededException($"The query nests more than {MaxDepth} operators and expressions inside each other.");

        node = MethodGroups.AsLambda(node) ?? node;
        Note((int)node.NodeType, node.Type);
        NoteDetails(node);
        var result = node is ConstantExpression { Value: IQueryable { Provider: IGraphQueryProvider } query } && query.Expression == node
            ? Root(query)
            : IsValue(node, isOperand) ? Capture(node)
            : base.Visit(node)!;
        _depth--;
        return result;
    }

    private bool IsValue(Expression node, bool isOperand) => node switch
    {
        LambdaExpression or ParameterExpression or UnaryExpression { NodeType: ExpressionType.Quote } => false,
        BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.OrElse } => false,
        MethodCallExpression { Method.DeclaringType: var owner } when owner == typeof(Queryable) || owner == typeof(QueryOperators) =>
            false,
        MethodCallExpression when Synonyms.IsEmptyList(node) => false,

        // Each row gets objects of its own, and a composite value keeps its parts in sight.
        NewExpression or MemberInitExpression or ListInitExpression or NewArrayExpression
            when !isOperand && ValueConverter.For(node.Type) is null => false,
        _ => _closed.IsClosed(node),
    };

    private Expression Capture(Expression node)
    {
        object? value = Evaluate(node);
        var inlined = value switch
        {
            IQueryable { Provider: IGraphQueryProvider } query when node.Type != typeof(object) => query.Expression,
            LambdaExpression lambda => Expression.Quote(lambda),
            Delegate { Target: null } function => MethodGroups.AsLambda(function.GetType(), function.Method, null),
            _ => null,
        };
        if (inlined is not null)
            return Visit(inlined) is var written && Rewrites ? written : node;

        // What decides the translation is part of the shape.
        bool isFixed = value is null
            ? node is ConstantExpression or UnaryExpression { Operand: ConstantExpression }
            : value is StringComparer;
        Note(isFixed ? 1 : GivenCollection.HasOwnEquality(value) ? 2 : 3, isFixed ? value : null);
        if (!isFixed)
            _arguments.Add(value);
        return !Rewrites ? node
            : isFixed ? Expression.Constant(value, node.Type)
            : new Argument(_arguments.Count - 1, node.Type, NameOf(node), GivenCollection.HasOwnEquality(value));
    }

    // A plan serves every value, so it shows an argument by name or number.
    private string NameOf(Expression node) => node switch
    {
        UnaryExpression { NodeType: ExpressionType.Convert } cast => NameOf(cast.Operand),
        MemberExpression member => $"${member.Member.Name}",
        _ => $"${_arguments.Count - 1}",
    };

    private object? Evaluate(Expression node)
    {
        if (_replay is not null)
            return _replay.Dequeue();

        _evaluated.Add(ClosedExpressions.Evaluate(node));
        return _evaluated[^1];
    }

    private Expression Root(IQueryable query)
    {
        if (((IGraphQueryProvider)query.Provider).Source != _source)
            throw Untranslatable.Because(
                query.Expression, "It reads another graph or snapshot than the rest of the query.", "Call ToList() on it first.");

        Note(0, query.ElementType);
        return Rewrites ? new QueryRoot(query.ElementType, query.Expression.Type) : query.Expression;
    }

    private bool TakeSetting(string name)
    {
        GraphView? view = name switch
        {
            nameof(QueryOperators.ExpandSameAs) => GraphView.All,
            nameof(QueryOperators.AssertedOnly) => GraphView.Explicit,
            _ => null,
        };

        // Asserted triples have no equality to expand.
        if (view is not null && View != GraphView.Explicit)
            View = view.Value;
        Tracks &= name != nameof(QueryOperators.AsNoTracking);
        return view is not null || name == nameof(QueryOperators.AsNoTracking);
    }

    private void Note(int number, object? identity = null)
    {
        if (!Rewrites)
            Shape.Add(number, identity);
    }
}
