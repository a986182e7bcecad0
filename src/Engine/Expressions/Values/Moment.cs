using System.Globalization;
using Idem.Engine.Terms;

namespace Idem.Engine.Expressions.Values;

/// <summary>A value of <c>xsd:dateTime</c>, or of a type that has only some of its parts.</summary>
/// <param name="Type">Which parts it has. The others are those of 1972-01-01T00:00:00, in a leap year.</param>
/// <param name="Local">The seconds since 0001-01-01T00:00:00 on its own clock.</param>
/// <param name="Zone">The minutes by which that clock is ahead of UTC, if it says.</param>
internal readonly record struct Moment(XsdType Type, Numeric Local, int? Zone)
{
    public const int SecondsPerDay = 86_400;
    public const int MaxZone = 14 * 60;

    private static readonly CivilDate Default = new(1972, 1, 1);

    /// <summary>Its place on the time line. Without a zone it is taken as UTC, whatever the machine's zone is.</summary>
    public Numeric Instant => Zone is { } zone and not 0 ? Local - (zone * 60L) : Local;

    public CivilDate Date => CivilDate.FromDayNumber(DayNumber);

    public int Hour => SecondOfDay / 3600;

    public int Minute => SecondOfDay / 60 % 60;

    public Numeric Second => Local - (WholeSeconds - (SecondOfDay % 60));

    public string ZoneText => Zone switch
    {
        null => "",
        0 => "Z",
        int zone =>
            string.Create(CultureInfo.InvariantCulture, $"{(zone < 0 ? '-' : '+')}{Math.Abs(zone) / 60:00}:{Math.Abs(zone) % 60:00}"),
    };

    private long WholeSeconds => Local.Floor().TryGetInt64(out long seconds) ? seconds : long.MaxValue;

    private long DayNumber => CivilDate.FloorDivide(WholeSeconds, SecondsPerDay);

    private int SecondOfDay => (int)(WholeSeconds - (DayNumber * SecondsPerDay));

    // Y is the year, M the month, D the day and t the time of day; the rest is as written.
    private string Layout => LayoutOf(Type);

    public static Moment? Parse(ReadOnlySpan<char> text, XsdType type)
    {
        var reader = new LexicalReader(text);
        var (date, time) = (Default, default(Numeric));
        foreach (char part in LayoutOf(type))
        {
            if (part == 'Y')
                date = date with { Year = reader.Year() };
            else if (part == 'M')
                date = date with { Month = reader.TwoDigits(12) };
            else if (part == 'D')
                date = date with { Day = reader.TwoDigits(31) };
            else if (part == 't')
                time = reader.TimeOfDay();
            else
                reader.Expect(part);
        }

        int? zone = reader.Zone();
        if (!reader.Succeeded || !date.IsValid || (type == XsdType.DateTimeStamp && zone is null))
            return null;

        var moment = new Moment(type == XsdType.DateTimeStamp ? XsdType.DateTime : type, time + (date.DayNumber * SecondsPerDay), zone);
        if (Numeric.Compare(time, SecondsPerDay) < 0)
            return moment;

        // 24:00:00 is the start of the next day.
        return type == XsdType.Time ? moment.As(type) : moment.Date.IsValid ? moment : null;
    }

    public bool Has(char part) => Layout.Contains(part, StringComparison.Ordinal);

    /// <summary>Keeps the parts that another type has.</summary>
    public Moment As(XsdType type)
    {
        var (date, target) = (Date, this with { Type = type });
        var kept = new CivilDate(
            target.Has('Y') ? date.Year : Default.Year, target.Has('M') ? date.Month : 1, target.Has('D') ? date.Day : 1);
        var time = target.Has('t') ? Local - (DayNumber * SecondsPerDay) : 0;
        return target with { Local = time + (kept.DayNumber * SecondsPerDay) };
    }

    /// <summary>Adds the months and then the seconds. Null if that leaves the calendar.</summary>
    public Moment? Add(Duration duration)
    {
        var date = Date.AddMonths(duration.Months);
        if (!date.IsValid)
            return null;

        var sum = this with { Local = Local + ((date.DayNumber - DayNumber) * SecondsPerDay) + duration.Seconds };
        return sum.Date.IsValid ? sum.As(Type) : null;
    }

    public Literal ToLiteral() =>
        new(ToString(), Type switch
        {
            XsdType.DateTime => Xsd.DateTime,
            XsdType.Date => Xsd.Date,
            XsdType.Time => Xsd.Time,
            _ => PartialType(),
        });

    public override string ToString()
    {
        var (date, culture) = (Date, CultureInfo.InvariantCulture);
        string second = (Numeric.Compare(Second, 10) < 0 ? "0" : "") + Second.ToPlainString();
        string time = string.Create(culture, $"{Hour:00}:{Minute:00}:{second}");
        return string.Concat(Layout.Select(part => part switch
        {
            'Y' => date.Year.ToString("0000", culture),
            'M' => date.Month.ToString("00", culture),
            'D' => date.Day.ToString("00", culture),
            't' => time,
            _ => part.ToString(),
        })) + ZoneText;
    }

    private static string LayoutOf(XsdType type) => type switch
    {
        XsdType.Date => "Y-M-D",
        XsdType.Time => "t",
        XsdType.GYear => "Y",
        XsdType.GYearMonth => "Y-M",
        XsdType.GMonth => "--M",
        XsdType.GMonthDay => "--M-D",
        XsdType.GDay => "---D",
        _ => "Y-M-DTt",
    };

    private Iri PartialType() => new($"{Xsd.Namespace}g{(Has('Y') ? "Year" : "")}{(Has('M') ? "Month" : "")}{(Has('D') ? "Day" : "")}");
}
