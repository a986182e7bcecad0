using Idem.Engine.Expressions.Values;

namespace Idem.Engine.Expressions.Functions;

/// <summary>YEAR to TZ. Each also takes a date, a time or another type that has the part; HOURS of a date is an error.</summary>
internal static class DateFunctions
{
    public static Value Part(Builtin part, in Value value)
    {
        if (value.Kind != ValueKind.Moment)
            return default;

        var moment = value.Moment;
        return part switch
        {
            Builtin.Year when moment.Has('Y') => Value.Of(moment.Date.Year),
            Builtin.Month when moment.Has('M') => Value.Of(moment.Date.Month),
            Builtin.Day when moment.Has('D') => Value.Of(moment.Date.Day),
            Builtin.Hours when moment.Has('t') => Value.Of(moment.Hour),
            Builtin.Minutes when moment.Has('t') => Value.Of(moment.Minute),
            Builtin.Seconds when moment.Has('t') => Value.Of(moment.Second.To(NumericKind.Decimal)),
            Builtin.Timezone when moment.Zone is { } minutes => Value.Of(Duration.OfSeconds(minutes * 60)),
            Builtin.Tz => Value.Of(new Literal(moment.ZoneText)),
            _ => default,
        };
    }
}
