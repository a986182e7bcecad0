namespace Idem.Engine.Expressions.Values;

/// <summary>A day of the Gregorian calendar, extended both ways. As in XSD 1.1, there is a year 0.</summary>
internal readonly record struct CivilDate(long Year, int Month, int Day)
{
    /// <summary>The furthest year from 0. Its seconds still fit a <see cref="long"/>.</summary>
    public const long MaxYear = 99_999_999_999;

    // The calendar repeats every 400 years, so any year can borrow one that DateOnly knows.
    private const int CycleYears = 400;
    private const int CycleDays = 146_097;

    public bool IsValid => Math.Abs(Year) <= MaxYear && Month is >= 1 and <= 12 && Day >= 1 && Day <= DaysInMonth;

    /// <summary>The days since 0001-01-01.</summary>
    public long DayNumber => (Cycle * CycleDays) + new DateOnly(YearOfCycle, Month, Day).DayNumber;

    private long Cycle => FloorDivide(Year - 1, CycleYears);

    private int YearOfCycle => (int)(Year - (Cycle * CycleYears));

    private int DaysInMonth => DateTime.DaysInMonth(YearOfCycle, Month);

    public static CivilDate FromDayNumber(long days)
    {
        long cycle = FloorDivide(days, CycleDays);
        var (year, month, day) = DateOnly.FromDayNumber((int)(days - (cycle * CycleDays)));
        return new((cycle * CycleYears) + year, month, day);
    }

    public static long FloorDivide(long dividend, long divisor) => (dividend / divisor) - (dividend % divisor < 0 ? 1 : 0);

    /// <summary>The same day of another month, or that month's last.</summary>
    public CivilDate AddMonths(long months)
    {
        long total = (Year * 12) + Month - 1 + months;
        long year = FloorDivide(total, 12);
        var first = new CivilDate(year, (int)(total - (year * 12)) + 1, 1);
        return first with { Day = Math.Min(Day, first.DaysInMonth) };
    }
}
