using System.Linq.Expressions;

namespace Idem.Linq.Parsing;

/// <summary>Chains of <c>&amp;&amp;</c> or of <c>||</c>, which programs build to any length.</summary>
internal static class Chains
{
    public static bool IsLogical(Expression node) =>
        node is BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.OrElse, Method: null } && node.Type == typeof(bool);

    /// <summary>The operands from left to right, found without recursion.</summary>
    public static List<Expression> OperandsOf(Expression chain, ExpressionType link)
    {
        List<Expression> operands = [];
        var pending = new Stack<Expression>([chain]);
        while (pending.TryPop(out var node))
        {
            if (node.NodeType == link && IsLogical(node))
            {
                pending.Push(((BinaryExpression)node).Right);
                pending.Push(((BinaryExpression)node).Left);
            }
            else
            {
                operands.Add(node);
            }
        }

        return operands;
    }

    /// <summary>A balanced tree, which has the same meaning as the chain and is shallow enough for any visitor.</summary>
    public static Expression Join(IReadOnlyList<Expression> operands, ExpressionType link)
    {
        return operands.Count == 0 ? Expression.Constant(link == ExpressionType.AndAlso) : Part(0, operands.Count);

        Expression Part(int start, int count) =>
            count == 1
                ? operands[start]
                : Expression.MakeBinary(link, Part(start, count / 2), Part(start + (count / 2), count - (count / 2)));
    }
}
