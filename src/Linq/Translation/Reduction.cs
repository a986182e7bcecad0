using System.Linq.Expressions;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;

namespace Idem.Linq.Translation;

/// <summary>How one value is taken from some rows.</summary>
internal enum Pick
{
    /// <summary>The one row of an aggregate. It is missing only where the aggregate has no value.</summary>
    Total,
    First,
    Single,

    /// <summary>The first row, whose absence means that an index was out of range.</summary>
    Indexed,
}

/// <summary>
/// An operator that gives one value. At the end of a query it is run as it stands, and throws as LINQ to Objects does;
/// inside a lambda it becomes a sub-query, whose value is absent where that would throw.
/// </summary>
/// <param name="rows">The rows to pick from.</param>
/// <param name="pick">How.</param>
/// <param name="type">The type of the value.</param>
/// <param name="fallback">The value where there is no row, if that is no error.</param>
internal sealed class Reduction(Sequence rows, Pick pick, Type type, Expression? fallback = null) : Leaf(type)
{
    public Sequence Rows => rows;

    public Pick Pick => pick;

    public Expression? Fallback => fallback;

    /// <summary>The element of the first row, as an expression of the query around it.</summary>
    public Expression AsValue()
    {
        var compilation = rows.Compilation;
        var first = pick == Pick.Total ? rows : rows.Take(1);
        var element = compilation.AsEntity(rows.Element);
        var otherwise = fallback ?? Composites.Absent(Type);
        bool isSingle = element is EntityValue || (ValueConverter.For(element.Type) is not null && element is Shape);
        var value = Composites.MapShapes(element, shape => FromFirst(first, shape));
        return pick == Pick.Total || (isSingle && Composites.IsNull(otherwise))
            ? value
            : compilation.AsEntity(Composites.Choose(rows.Any(), value, otherwise, Type));
    }

    private static Shape FromFirst(Sequence first, Shape shape) => shape switch
    {
        EntityValue entity => entity.At(first.Scalar(entity.Term), isOptional: true),
        NameValue name => new NameValue((EntityValue)FromFirst(first, name.Owner), name.Member),
        GroupValue group =>
            new GroupValue(group.Type, Composites.MapShapes(group.Key, key => FromFirst(first, key)), Within(first, group), null),
        SequenceValue sequence => new SequenceValue(sequence.Type, Within(first, sequence), sequence.ToString),
        _ => new TermValue(first.Scalar(first.Compilation.Value(shape)), shape.Type),
    };

    // The nested sequence reads the variables of the first row, so that row is found again in front of it.
    private static Func<string, Sequence> Within(Sequence first, SequenceValue nested) => itemName =>
        (first with { Start = first.Compilation.VariableCount }).SelectMany(nested.Open(itemName));
}
