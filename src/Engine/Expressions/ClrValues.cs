using System.Globalization;
using System.Numerics;
using Idem.Engine.Expressions.Values;
using Idem.Engine.Terms;

namespace Idem.Engine.Expressions;

/// <summary>
/// Converts between literals and .NET values. Neither way depends on the culture or the time zone, save for a local DateTime.
/// </summary>
internal static class ClrValues
{
    private const int TickDigits = 7;
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static bool Supports(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        return Type.GetTypeCode(type) is not (TypeCode.Object or TypeCode.DBNull)
            || type == typeof(DateTimeOffset) || type == typeof(DateOnly) || type == typeof(TimeOnly) || type == typeof(TimeSpan)
            || type == typeof(Guid) || type == typeof(Uri) || type == typeof(byte[]) || type == typeof(BigInteger);
    }

    /// <summary>Null if the value's type is not supported.</summary>
    public static Literal? ToLiteral(object value) => value switch
    {
        string text => new Literal(text),
        bool truth => Literals.Of(truth),
        int or long or short or sbyte or uint or ulong or ushort or byte or BigInteger =>
            new Literal(((IFormattable)value).ToString(null, Invariant), Xsd.Integer),
        decimal number => new Literal(number.ToString(Invariant), Xsd.Decimal),
        double number => Numeric.OfDouble(number).ToLiteral(),
        float number => Numeric.OfFloat(number).ToLiteral(),
        DateTime { Kind: DateTimeKind.Unspecified } time => new Moment(XsdType.DateTime, Seconds(time.Ticks), null).ToLiteral(),
        DateTime time => new Moment(XsdType.DateTime, Seconds(time.ToUniversalTime().Ticks), 0).ToLiteral(),
        DateTimeOffset time => new Moment(XsdType.DateTime, Seconds(time.Ticks), time.TotalOffsetMinutes).ToLiteral(),
        DateOnly date => new Literal(date.ToString("O", Invariant), Xsd.Date),
        TimeOnly time => new Moment(XsdType.Time, Seconds(time.Ticks), null).ToLiteral(),
        TimeSpan span => Duration.OfSeconds(Seconds(span.Ticks)).ToLiteral(),
        char or Guid or Enum => new Literal(value.ToString()!),
        Uri uri => new Literal(uri.OriginalString, Xsd.AnyUri),
        byte[] bytes => new Literal(Convert.ToBase64String(bytes), Xsd.Base64Binary),
        _ => null,
    };

    /// <summary>Null if the literal has no value of that type.</summary>
    public static object? FromLiteral(Literal literal, Type type)
    {
        if (type == typeof(string))
            return literal.Value;

        type = Nullable.GetUnderlyingType(type) ?? type;
        var value = Value.Of(literal);
        return value.Kind switch
        {
            ValueKind.Number => FromNumber(value.Number, type),
            ValueKind.Boolean => type == typeof(bool) ? value.Truth : null,
            ValueKind.Moment => FromMoment(value.Moment, type),
            ValueKind.Duration when type == typeof(TimeSpan) && value.Duration.Months == 0 && Ticks(value.Duration.Seconds) is { } ticks =>
                new TimeSpan(ticks),
            ValueKind.Duration => null,
            _ => FromText(literal, type),
        };
    }

    private static Numeric Seconds(long ticks) => Numeric.OfDecimal(ticks, TickDigits);

    private static long? Ticks(Numeric seconds) => (seconds * TimeSpan.TicksPerSecond).Floor().TryGetInt64(out long ticks) ? ticks : null;

    private static object? FromNumber(Numeric number, Type type)
    {
        if (type == typeof(double))
            return number.ToDouble();
        if (type == typeof(float))
            return number.ToSingle();
        if (type == typeof(decimal))
            return decimal.TryParse(number.ToPlainString(), NumberStyles.Float, Invariant, out decimal exact) ? exact : null;
        if (number.TryGetInt64(out long whole) && type != typeof(BigInteger))
            return FromInteger(whole, Type.GetTypeCode(type)) is { } integer ? type.IsEnum ? Enum.ToObject(type, integer) : integer : null;
        return number.IsWhole ? FromBigInteger(number.To(NumericKind.Integer)!.Value.ToString(), type) : null;
    }

    private static object? FromInteger(long integer, TypeCode type) => type switch
    {
        TypeCode.Int32 when integer == (int)integer => (int)integer,
        TypeCode.Int64 => integer,
        TypeCode.Int16 when integer == (short)integer => (short)integer,
        TypeCode.SByte when integer == (sbyte)integer => (sbyte)integer,
        TypeCode.Byte when integer == (byte)integer => (byte)integer,
        TypeCode.UInt16 when integer == (ushort)integer => (ushort)integer,
        TypeCode.UInt32 when integer == (uint)integer => (uint)integer,
        TypeCode.UInt64 when integer >= 0 => (ulong)integer,
        _ => null,
    };

    private static object? FromBigInteger(string digits, Type type) =>
        type == typeof(BigInteger) ? BigInteger.Parse(digits, Invariant)
        : type == typeof(ulong) && ulong.TryParse(digits, Invariant, out ulong integer) ? integer
        : null;

    private static object? FromMoment(Moment moment, Type type)
    {
        if (ClockOf(moment.Local) is not { } clock)
            return null;
        if (type == typeof(TimeOnly))
            return moment.Type == XsdType.Time ? TimeOnly.FromDateTime(clock) : null;
        if (moment.Type is not (XsdType.DateTime or XsdType.Date))
            return type == typeof(int) && moment.Type == XsdType.GYear ? clock.Year : null;
        if (type == typeof(DateOnly))
            return clock.TimeOfDay == TimeSpan.Zero ? DateOnly.FromDateTime(clock) : null;
        if (ClockOf(moment.Instant) is not { } universal)
            return null;
        if (type == typeof(DateTime))
            return moment.Zone is null || moment.Type == XsdType.Date ? clock : DateTime.SpecifyKind(universal, DateTimeKind.Utc);
        return type == typeof(DateTimeOffset) ? new DateTimeOffset(clock, TimeSpan.FromMinutes(moment.Zone ?? 0)) : null;

        static DateTime? ClockOf(Numeric seconds) =>
            Ticks(seconds) is >= 0 and long ticks && ticks <= DateTime.MaxValue.Ticks ? new(ticks) : null;
    }

    private static object? FromText(Literal literal, Type type)
    {
        string text = literal.Value;
        if (type.IsEnum)
            return Enum.TryParse(type, text, out object? member) && member.ToString() == text ? member : null;
        if (type == typeof(char))
            return text.Length == 1 ? text[0] : null;
        if (type == typeof(Guid))
            return Guid.TryParse(text, out var guid) ? guid : null;
        if (type == typeof(Uri))
            return Uri.TryCreate(text, UriKind.RelativeOrAbsolute, out var uri) ? uri : null;
        return type == typeof(byte[]) ? Datatypes.BytesOf(literal) : null;
    }
}
