namespace Idem.Engine.Expressions.Values;

/// <summary>The four arithmetic operators: SPARQL's on numbers, and XPath's on dates, times and durations.</summary>
internal static class Arithmetic
{
    public static Value Apply(Builtin operation, in Value left, in Value right)
    {
        if (left.Kind != ValueKind.Number || right.Kind != ValueKind.Number)
            return ApplyToTimes(operation, left, right);

        return Value.Of(operation switch
        {
            Builtin.Add => left.Number + right.Number,
            Builtin.Subtract => left.Number - right.Number,
            Builtin.Multiply => left.Number * right.Number,
            _ => left.Number / right.Number,
        });
    }

    private static Value ApplyToTimes(Builtin operation, in Value left, in Value right) => (left.Kind, operation, right.Kind) switch
    {
        (ValueKind.Moment, Builtin.Subtract, ValueKind.Moment) when left.Moment.Type == right.Moment.Type && CanMove(left.Moment) =>
            Value.Of(Duration.OfSeconds(left.Moment.Instant - right.Moment.Instant)),
        (ValueKind.Moment, Builtin.Add, ValueKind.Duration) => Move(left.Moment, right.Duration),
        (ValueKind.Duration, Builtin.Add, ValueKind.Moment) => Move(right.Moment, left.Duration),
        (ValueKind.Moment, Builtin.Subtract, ValueKind.Duration) => Move(left.Moment, right.Duration.Negate()),
        (ValueKind.Duration, Builtin.Add, ValueKind.Duration) => Sum(left.Duration, right.Duration),
        (ValueKind.Duration, Builtin.Subtract, ValueKind.Duration) => Sum(left.Duration, right.Duration.Negate()),
        (ValueKind.Duration, Builtin.Multiply or Builtin.Divide, ValueKind.Number) => Scale(left.Duration, operation, right),
        (ValueKind.Number, Builtin.Multiply, ValueKind.Duration) => Scale(right.Duration, operation, left),
        (ValueKind.Duration, Builtin.Divide, ValueKind.Duration) => Ratio(left.Duration, right.Duration),
        _ => default,
    };

    private static bool CanMove(Moment moment) => moment.Type is XsdType.DateTime or XsdType.Date or XsdType.Time;

    private static Value Move(Moment moment, Duration duration) => CanMove(moment) ? Value.Of(moment.Add(duration)) : default;

    private static Value Sum(Duration left, Duration right) =>
        Value.Of(Duration.Create(
            left.Type == right.Type ? left.Type : XsdType.Duration, left.Months + right.Months, left.Seconds + right.Seconds));

    private static Value Scale(Duration duration, Builtin operation, in Value factor)
    {
        var exact = Value.Of(factor.Number.To(NumericKind.Decimal));
        var (months, seconds) = (Apply(operation, Value.Of(duration.Months), exact), Apply(operation, Value.Of(duration.Seconds), exact));
        return months.Kind == ValueKind.None ? default : Value.Of(Duration.Create(duration.Type, months.Number, seconds.Number));
    }

    private static Value Ratio(Duration left, Duration right) =>
        left.Months == 0 && right.Months == 0 ? Value.Of(left.Seconds / right.Seconds)
        : left.Seconds.Sign == 0 && right.Seconds.Sign == 0 ? Value.Of((Numeric)left.Months / right.Months)
        : default;
}
