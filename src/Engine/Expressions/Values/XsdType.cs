using Idem.Engine.Terms;

namespace Idem.Engine.Expressions.Values;

/// <summary>The XSD datatypes whose values are known. Each family is one run of members.</summary>
internal enum XsdType : byte
{
    Unknown,
    String, NormalizedString, Token, Language, Name, NCName, NmToken,
    Boolean,
    Double, Float, Decimal,
    Integer, Long, Int, Short, Byte, UnsignedLong, UnsignedInt, UnsignedShort, UnsignedByte,
    NonNegativeInteger, PositiveInteger, NonPositiveInteger, NegativeInteger,
    DateTime, DateTimeStamp, Date, Time, GYear, GYearMonth, GMonth, GMonthDay, GDay,
    Duration, DayTimeDuration, YearMonthDuration,
    AnyUri, HexBinary, Base64Binary,
}

internal static class XsdTypes
{
    /// <summary>What XSD strips from around every lexical form but a string's.</summary>
    public const string Whitespace = " \t\r\n";

    public static XsdType Of(Iri datatype)
    {
        if (ReferenceEquals(datatype, Xsd.String))
            return XsdType.String;
        if (ReferenceEquals(datatype, Xsd.Integer))
            return XsdType.Integer;
        if (ReferenceEquals(datatype, Xsd.Decimal))
            return XsdType.Decimal;
        return datatype.Value.StartsWith(Xsd.Namespace, StringComparison.Ordinal)
            ? Named(datatype.Value.AsSpan(Xsd.Namespace.Length))
            : XsdType.Unknown;
    }

    public static bool IsString(this XsdType type) => type is >= XsdType.String and <= XsdType.NmToken;

    public static bool IsNumeric(this XsdType type) => type is >= XsdType.Double and <= XsdType.NegativeInteger;

    public static bool IsInteger(this XsdType type) => type is >= XsdType.Integer and <= XsdType.NegativeInteger;

    public static bool IsMoment(this XsdType type) => type is >= XsdType.DateTime and <= XsdType.GDay;

    public static bool IsDuration(this XsdType type) => type is >= XsdType.Duration and <= XsdType.YearMonthDuration;

    /// <summary>Whether an integer lies within the bounds of an integer type.</summary>
    public static bool Admits(this XsdType type, Numeric integer) => type switch
    {
        XsdType.NonNegativeInteger => integer.Sign >= 0,
        XsdType.PositiveInteger => integer.Sign > 0,
        XsdType.NonPositiveInteger => integer.Sign <= 0,
        XsdType.NegativeInteger => integer.Sign < 0,
        XsdType.UnsignedLong => integer.Sign >= 0 && integer.FitsBits(64),
        XsdType.Long => integer.TryGetInt64(out _),
        XsdType.Int => Between(integer, int.MinValue, int.MaxValue),
        XsdType.Short => Between(integer, short.MinValue, short.MaxValue),
        XsdType.Byte => Between(integer, sbyte.MinValue, sbyte.MaxValue),
        XsdType.UnsignedInt => Between(integer, 0, uint.MaxValue),
        XsdType.UnsignedShort => Between(integer, 0, ushort.MaxValue),
        XsdType.UnsignedByte => Between(integer, 0, byte.MaxValue),
        _ => true,
    };

    private static bool Between(Numeric integer, long least, long most) =>
        integer.TryGetInt64(out long value) && value >= least && value <= most;

    private static XsdType Named(ReadOnlySpan<char> name) => name switch
    {
        "string" => XsdType.String,
        "normalizedString" => XsdType.NormalizedString,
        "token" => XsdType.Token,
        "language" => XsdType.Language,
        "Name" => XsdType.Name,
        "NCName" => XsdType.NCName,
        "NMTOKEN" => XsdType.NmToken,
        "boolean" => XsdType.Boolean,
        "double" => XsdType.Double,
        "float" => XsdType.Float,
        "decimal" => XsdType.Decimal,
        "integer" => XsdType.Integer,
        "long" => XsdType.Long,
        "int" => XsdType.Int,
        "short" => XsdType.Short,
        "byte" => XsdType.Byte,
        "unsignedLong" => XsdType.UnsignedLong,
        "unsignedInt" => XsdType.UnsignedInt,
        "unsignedShort" => XsdType.UnsignedShort,
        "unsignedByte" => XsdType.UnsignedByte,
        "nonNegativeInteger" => XsdType.NonNegativeInteger,
        "positiveInteger" => XsdType.PositiveInteger,
        "nonPositiveInteger" => XsdType.NonPositiveInteger,
        "negativeInteger" => XsdType.NegativeInteger,
        "dateTime" => XsdType.DateTime,
        "dateTimeStamp" => XsdType.DateTimeStamp,
        "date" => XsdType.Date,
        "time" => XsdType.Time,
        "gYear" => XsdType.GYear,
        "gYearMonth" => XsdType.GYearMonth,
        "gMonth" => XsdType.GMonth,
        "gMonthDay" => XsdType.GMonthDay,
        "gDay" => XsdType.GDay,
        "duration" => XsdType.Duration,
        "dayTimeDuration" => XsdType.DayTimeDuration,
        "yearMonthDuration" => XsdType.YearMonthDuration,
        "anyURI" => XsdType.AnyUri,
        "hexBinary" => XsdType.HexBinary,
        "base64Binary" => XsdType.Base64Binary,
        _ => XsdType.Unknown,
    };
}
