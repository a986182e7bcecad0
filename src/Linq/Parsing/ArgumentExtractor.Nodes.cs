using System.Linq.Expressions;

namespace Idem.Linq.Parsing;

// Conditions that the arguments decide, and what else tells two nodes of one kind and type apart.
internal sealed partial class ArgumentExtractor
{
    /// <summary>
    /// Settles the operands of <c>&amp;&amp;</c> and <c>||</c> that no row affects. So <c>name == null || p.Name == name</c> can use
    /// an index, and <c>filter == null || p.Name == filter.Name</c> does not read a null filter.
    /// </summary>
    protected override Expression VisitBinary(BinaryExpression node)
    {
        if (!Chains.IsLogical(node))
            return base.VisitBinary(node);

        bool decisive = node.NodeType == ExpressionType.OrElse;
        var operands = Chains.OperandsOf(node, node.NodeType);
        List<Expression> kept = [];
        Note(operands.Count);
        foreach (var operand in operands)
        {
            if (Settle(operand) is not { } truth)
                kept.Add(Visit(operand));
            else if (truth == decisive)
                return Rewrites ? Expression.Constant(decisive) : node;
        }

        return Rewrites ? Chains.Join(kept, node.NodeType) : node;
    }

    protected override Expression VisitConditional(ConditionalExpression node)
    {
        if (Settle(node.Test) is not { } truth)
            return base.VisitConditional(node);

        var chosen = Visit(truth ? node.IfTrue : node.IfFalse);
        return Rewrites ? chosen : node;
    }

    protected override MemberBinding VisitMemberBinding(MemberBinding node)
    {
        Note((int)node.BindingType, node.Member);
        Note((node as MemberListBinding)?.Initializers.Count ?? (node as MemberMemberBinding)?.Bindings.Count ?? 0);
        return base.VisitMemberBinding(node);
    }

    protected override ElementInit VisitElementInit(ElementInit node)
    {
        Note(0, node.AddMethod);
        return base.VisitElementInit(node);
    }

    // The constructor call of an initialiser must stay one, whatever its type.
    protected override Expression VisitMemberInit(MemberInitExpression node) =>
        node.Update(VisitConstruction(node.NewExpression), Visit(node.Bindings, VisitMemberBinding));

    protected override Expression VisitListInit(ListInitExpression node) =>
        node.Update(VisitConstruction(node.NewExpression), Visit(node.Initializers, VisitElementInit));

    private NewExpression VisitConstruction(NewExpression node)
    {
        NoteDetails(node);
        return (NewExpression)VisitNew(node);
    }

    private bool? Settle(Expression condition)
    {
        bool? truth = _closed.IsClosed(condition) ? (bool)Evaluate(condition)! : null;
        Note(truth switch { null => -1, false => -2, true => -3 });
        return truth;
    }

    private void NoteDetails(Expression node)
    {
        (int Count, object? Identity) details = node switch
        {
            MemberExpression member => (0, member.Member),
            BinaryExpression binary => (0, binary.Method),
            UnaryExpression unary => (0, unary.Method),
            NewExpression creation => (0, creation.Constructor),
            NewArrayExpression array => (array.Expressions.Count, null),
            MemberInitExpression initialiser => (initialiser.Bindings.Count, null),
            ListInitExpression list => (list.Initializers.Count, null),
            TypeBinaryExpression test => (0, test.TypeOperand),
            IndexExpression item => (item.Arguments.Count, item.Indexer),
            ConstantExpression or MethodCallExpression or LambdaExpression or ParameterExpression
                or ConditionalExpression or InvocationExpression or DefaultExpression => default,
            _ => throw Untranslatable.Because(node, $"A query cannot hold a node of the kind {node.NodeType}."),
        };
        if (details != default)
            Note(details.Count, details.Identity);
    }
}
