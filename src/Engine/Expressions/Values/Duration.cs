using System.Globalization;
using Idem.Engine.Terms;

namespace Idem.Engine.Expressions.Values;

/// <summary>A value of <c>xsd:duration</c> or one of its two subtypes. Its months and seconds never differ in sign.</summary>
internal readonly record struct Duration(XsdType Type, long Months, Numeric Seconds)
{
    public static Duration? Parse(ReadOnlySpan<char> text, XsdType type)
    {
        var reader = new LexicalReader(text);
        int sign = reader.Accept('-') ? -1 : 1;
        reader.Expect('P');
        var months = type == XsdType.DayTimeDuration ? 0 : (reader.Quantity('Y') * 12) + reader.Quantity('M');
        var seconds = type == XsdType.YearMonthDuration ? 0 : reader.Quantity('D') * Moment.SecondsPerDay;
        if (type != XsdType.YearMonthDuration && reader.Accept('T'))
            seconds += (reader.Quantity('H') * 3600) + (reader.Quantity('M') * 60) + reader.Quantity('S');
        return reader.Succeeded && text[^1] is not ('P' or 'T') ? Create(type, months * sign, seconds * sign) : null;
    }

    /// <summary>Null unless the two parts agree in sign and are within the calendar's reach.</summary>
    public static Duration? Create(XsdType type, Numeric months, Numeric seconds)
    {
        const long MaxMonths = CivilDate.MaxYear * 24;
        return months.Round().TryGetInt64(out long whole) && whole is >= -MaxMonths and <= MaxMonths
            && seconds.To(NumericKind.Decimal) is { } exact && exact.Abs().Floor().TryGetInt64(out _)
            && Math.Sign(whole) * exact.Sign >= 0
            ? new Duration(type, whole, exact)
            : null;
    }

    public static Duration OfSeconds(Numeric seconds) => new(XsdType.DayTimeDuration, 0, seconds);

    public Duration Negate() => new(Type, -Months, -Seconds);

    public Literal ToLiteral() => new(ToString(), Type switch
    {
        XsdType.DayTimeDuration => Xsd.DayTimeDuration,
        XsdType.YearMonthDuration => Xsd.YearMonthDuration,
        _ => Xsd.Duration,
    });

    public override string ToString()
    {
        if (Months == 0 && Seconds.Sign == 0)
            return Type == XsdType.YearMonthDuration ? "P0M" : "PT0S";

        var (months, size) = (Math.Abs(Months), Seconds.Abs());
        size.Floor().TryGetInt64(out long whole);
        var seconds = size - (whole / 60 * 60);
        string date = Part(months / 12, 'Y') + Part(months % 12, 'M') + Part(whole / Moment.SecondsPerDay, 'D');
        string time = Part(whole / 3600 % 24, 'H') + Part(whole / 60 % 60, 'M') + (seconds.Sign == 0 ? "" : seconds.ToPlainString() + "S");
        return (Months < 0 || Seconds.Sign < 0 ? "-P" : "P") + date + (time.Length == 0 ? "" : "T") + time;

        static string Part(long count, char unit) => count == 0 ? "" : count.ToString(CultureInfo.InvariantCulture) + unit;
    }
}
