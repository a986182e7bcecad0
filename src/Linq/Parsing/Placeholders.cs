using System.Linq.Expressions;

namespace Idem.Linq.Parsing;

/// <summary>A node of our own that has no children, so that visitors pass it by.</summary>
internal abstract class Leaf(Type type) : Expression
{
    public sealed override ExpressionType NodeType => ExpressionType.Extension;

    public sealed override Type Type => type;

    protected sealed override Expression VisitChildren(ExpressionVisitor visitor) => this;
}

/// <summary>A value that is given when the query runs.</summary>
internal sealed class Argument(int index, Type type, string name, bool hasOwnEquality) : Leaf(type)
{
    public int Index => index;

    /// <inheritdoc cref="GivenCollection.HasOwnEquality"/>
    public bool HasOwnEquality => hasOwnEquality;

    public override string ToString() => name;
}

/// <summary><c>Query&lt;T&gt;()</c>.</summary>
internal sealed class QueryRoot(Type entity, Type type) : Leaf(type)
{
    public Type Entity => entity;

    public override string ToString() => $"Query<{entity.Name}>()";
}

/// <summary>
/// A call of <see cref="Enumerable"/> over a plain value, such as the parts of a string, hidden from re-linq to run as it is.
/// </summary>
internal sealed class PlainCall(MethodCallExpression call) : Expression
{
    public MethodCallExpression Written => call;

    public override ExpressionType NodeType => ExpressionType.Extension;

    public override Type Type => call.Type;

    public override string ToString() => call.ToString();

    // re-linq visits until nothing changes, so an unchanged node must stay the same object.
    protected override Expression VisitChildren(ExpressionVisitor visitor) =>
        call.Update(null, visitor.Visit(call.Arguments)) is var visited && visited == call ? this : new PlainCall(visited);
}

/// <summary>Our provider, as the parser needs to know it.</summary>
internal interface IGraphQueryProvider : IQueryProvider
{
    IGraphSource Source { get; }
}
