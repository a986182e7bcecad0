using System.Globalization;

namespace Idem.Engine.Expressions.Values;

/// <summary>Reads the parts of a date, time or duration. A fault is remembered, so the caller checks once, at the end.</summary>
internal ref struct LexicalReader(ReadOnlySpan<char> text)
{
    private ReadOnlySpan<char> _rest = text;
    private bool _failed;

    public readonly bool Succeeded => !_failed && _rest.IsEmpty;

    public bool Accept(char expected)
    {
        bool found = _rest.StartsWith(expected);
        if (found)
            _rest = _rest[1..];
        return found;
    }

    public void Expect(char expected) => _failed |= !Accept(expected);

    public int TwoDigits(int most)
    {
        int value = Take(DigitsEnd(0)) is [var tens, var ones] ? ((tens - '0') * 10) + ones - '0' : int.MaxValue;
        _failed |= value > most;
        return Math.Min(value, most);
    }

    public long Year()
    {
        bool negative = Accept('-');
        var digits = Take(DigitsEnd(0));
        _failed |= digits.Length is < 4 or > 18 || (digits.Length > 4 && digits[0] == '0');
        return _failed ? 0 : long.Parse(digits, CultureInfo.InvariantCulture) * (negative ? -1 : 1);
    }

    /// <summary>The seconds since midnight; 24:00:00 is the next midnight.</summary>
    public Numeric TimeOfDay()
    {
        int hour = TwoDigits(24);
        Expect(':');
        int minute = TwoDigits(59);
        Expect(':');
        Numeric time = (hour * 3600) + (minute * 60) + TwoDigits(59);
        if (_rest.StartsWith('.'))
            time += Number(Take(DigitsEnd(1)));
        _failed |= hour == 24 && Numeric.Compare(time, Moment.SecondsPerDay) != 0;
        return time;
    }

    public int? Zone()
    {
        if (Accept('Z'))
            return 0;

        int sign = Accept('+') ? 1 : Accept('-') ? -1 : 0;
        if (sign == 0)
            return null;

        int minutes = TwoDigits(14) * 60;
        Expect(':');
        minutes += TwoDigits(59);
        _failed |= minutes > Moment.MaxZone;
        return sign * minutes;
    }

    /// <summary>A number and its unit, as in <c>3D</c>, or zero if another unit comes next. Only seconds may have a fraction.</summary>
    public Numeric Quantity(char unit)
    {
        int end = DigitsEnd(0);
        if (unit == 'S' && _rest[end..].StartsWith('.'))
            end = DigitsEnd(end + 1);
        if (!_rest[end..].StartsWith(unit))
            return 0;

        var number = Number(Take(end));
        Expect(unit);
        return number;
    }

    private Numeric Number(ReadOnlySpan<char> digits)
    {
        // Far shorter than the longest number, so that no sum of parts can pass that limit.
        var number = digits.Length <= Numeric.MaxDigits / 4 ? Numeric.Parse(digits, XsdType.Decimal) : null;
        _failed |= number is null;
        return number ?? 0;
    }

    private readonly int DigitsEnd(int from)
    {
        while (from < _rest.Length && char.IsAsciiDigit(_rest[from]))
            from++;
        return from;
    }

    private ReadOnlySpan<char> Take(int length)
    {
        var taken = _rest[..length];
        _rest = _rest[length..];
        return taken;
    }
}
