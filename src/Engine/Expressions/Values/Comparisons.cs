using Idem.Engine.Terms;

namespace Idem.Engine.Expressions.Values;

/// <summary>The comparison operators of SPARQL. Null is a type error.</summary>
internal static class Comparisons
{
    public static bool? Apply(Builtin comparison, in Value left, in Value right)
    {
        if (left.Kind == ValueKind.Number && right.Kind == ValueKind.Number)
            return Numeric.Compare(left.Number, right.Number) is { } sign ? Accepts(comparison, sign) : comparison == Builtin.NotEqual;
        if (comparison is Builtin.Equal or Builtin.NotEqual)
            return comparison == Builtin.Equal ? AreEqual(left, right) : !AreEqual(left, right);
        return left.Kind == right.Kind && Order(left, right) is { } order ? Accepts(comparison, order) : null;
    }

    /// <summary>Whether a comparison holds between two values that are in this order.</summary>
    public static bool Accepts(Builtin comparison, int order) => comparison switch
    {
        Builtin.Equal => order == 0,
        Builtin.NotEqual => order != 0,
        Builtin.Less => order < 0,
        Builtin.LessOrEqual => order <= 0,
        Builtin.Greater => order > 0,
        _ => order >= 0,
    };

    /// <summary>Values of different known kinds differ. An opaque literal may mean anything but a resource or a tagged string.</summary>
    public static bool? AreEqual(in Value left, in Value right) => (left.Kind, right.Kind) switch
    {
        (ValueKind.Number, ValueKind.Number) or (ValueKind.Boolean, ValueKind.Boolean) => Numeric.Compare(left.Number, right.Number) == 0,
        (ValueKind.None, _) or (_, ValueKind.None) => null,
        (ValueKind.String, ValueKind.String) => left.Term!.Value == right.Term!.Value,
        (ValueKind.Moment, ValueKind.Moment) => AreEqual(left.Moment, right.Moment),
        (ValueKind.Duration, ValueKind.Duration) => Order(left.Duration, right.Duration) == 0,
        (ValueKind.Opaque, ValueKind.Opaque) => left.Term == right.Term ? true : null,
        (ValueKind.Iri or ValueKind.BlankNode or ValueKind.TaggedString, _) => left.Kind == right.Kind && left.Term == right.Term,
        (_, ValueKind.Iri or ValueKind.BlankNode or ValueKind.TaggedString) => false,
        (ValueKind.Opaque, _) or (_, ValueKind.Opaque) => null,
        _ => false,
    };

    private static int? Order(in Value left, in Value right) => left.Kind switch
    {
        ValueKind.Boolean => Numeric.Compare(left.Number, right.Number),
        ValueKind.String => TermText.CompareCodePoints(left.Term!.Value, right.Term!.Value),
        ValueKind.TaggedString when InOneLanguage(left.Term, right.Term) => TermText.CompareCodePoints(left.Term!.Value, right.Term!.Value),
        ValueKind.Moment when left.Moment.Type == right.Moment.Type => Numeric.Compare(left.Moment.Instant, right.Moment.Instant),
        ValueKind.Duration => Order(left.Duration, right.Duration),
        _ => null,
    };

    private static bool InOneLanguage(Term? left, Term? right) =>
        string.Equals(((Literal)left!).Language, ((Literal)right!).Language, StringComparison.OrdinalIgnoreCase);

    private static bool? AreEqual(Moment left, Moment right)
    {
        if (left.Type != right.Type)
            return false;

        // A date without a zone may or may not be the same day as a nearby one with a zone. The W3C tests ask for an error there.
        var distance = (left.Instant - right.Instant).Abs();
        bool unknown = left.Type == XsdType.Date && left.Zone.HasValue != right.Zone.HasValue
            && Numeric.Compare(distance, Moment.MaxZone * 60) <= 0;
        return unknown ? null : distance.Sign == 0;
    }

    /// <summary>A month has no fixed length, so XSD orders two durations only if they end in the same order from four given days.</summary>
    private static int? Order(Duration left, Duration right)
    {
        if (left.Months == right.Months)
            return Numeric.Compare(left.Seconds, right.Seconds);

        int? agreed = null;
        foreach (var start in (ReadOnlySpan<CivilDate>)[new(1696, 9, 1), new(1697, 2, 1), new(1903, 3, 1), new(1903, 7, 1)])
        {
            int? order = Numeric.Compare(End(start, left), End(start, right));
            if (order == 0 || order != (agreed ??= order))
                return null;
        }

        return agreed;

        static Numeric End(CivilDate start, Duration duration) =>
            ((Numeric)start.AddMonths(duration.Months).DayNumber * Moment.SecondsPerDay) + duration.Seconds;
    }
}
