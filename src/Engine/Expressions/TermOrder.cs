using Idem.Engine.Expressions.Values;
using Idem.Engine.Terms;

namespace Idem.Engine.Expressions;

/// <summary>
/// The order of ORDER BY, MIN and MAX. It agrees with <c>&lt;</c> wherever that is true, and only equal terms tie,
/// so a sorted result never depends on the order of the input.
/// </summary>
internal sealed class TermOrder : IComparer<Term?>
{
    public static TermOrder Instance { get; } = new();

    public int Compare(Term? x, Term? y) => new OrderKey(x).CompareTo(new OrderKey(y));
}

/// <summary>A term that has been read once, to be compared many times in the <see cref="TermOrder"/>.</summary>
internal readonly struct OrderKey : IComparable<OrderKey>
{
    private const long SecondsPerAverageMonth = 2_629_746;

    private readonly ValueKind _kind;

    // The value rounded, which keeps the order. Only ties need the exact values.
    private readonly double _rough;

    public OrderKey(Term? term)
    {
        var value = Value.Of(term);
        Term = term;
        _kind = value.Kind is ValueKind.TaggedString ? ValueKind.String : value.Kind;
        _rough = IsMeasured ? Measure(value).ToDouble() : 0;
    }

    public Term? Term { get; }

    private bool IsMeasured => _kind is ValueKind.Number or ValueKind.Boolean or ValueKind.Moment or ValueKind.Duration;

    public int CompareTo(OrderKey other)
    {
        int order = _kind != other._kind ? (int)_kind - (int)other._kind : _rough.CompareTo(other._rough);
        if (order != 0 || Term == other.Term)
            return order;
        if (IsMeasured && (order = CompareExactly(Measure(Value.Of(Term)), Measure(Value.Of(other.Term)))) != 0)
            return order;
        return CompareSpelling(Term!, other.Term!);
    }

    private static Numeric Measure(in Value value) => value.Kind switch
    {
        ValueKind.Moment => value.Moment.Instant,
        ValueKind.Duration => ((Numeric)value.Duration.Months * SecondsPerAverageMonth) + value.Duration.Seconds,
        _ => value.Number,
    };

    // Among numbers that round to one double, the exact ones come first: promoting them would not be transitive.
    private static int CompareExactly(Numeric left, Numeric right) =>
        left.IsExact && right.IsExact ? Numeric.Compare(left, right)!.Value : right.IsExact.CompareTo(left.IsExact);

    private static int CompareSpelling(Term left, Term right)
    {
        int order = TermText.CompareCodePoints(left.Value, right.Value);
        if (order != 0 || (left, right) is not (Literal first, Literal second))
            return order;

        order = string.Compare(first.Language, second.Language, StringComparison.OrdinalIgnoreCase);
        return order != 0 ? order : TermText.CompareCodePoints(first.Datatype.Value, second.Datatype.Value);
    }
}
