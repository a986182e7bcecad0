using System.Globalization;
using System.Numerics;
using Idem.Engine.Terms;

namespace Idem.Engine.Expressions.Values;

internal readonly partial struct Numeric
{
    /// <summary>Reads a lexical form of a numeric type. Null if it is not one, or has more than <see cref="MaxDigits"/> digits.</summary>
    public static Numeric? Parse(ReadOnlySpan<char> text, XsdType type) => type switch
    {
        XsdType.Double or XsdType.Float => ParseInexact(text, type),
        XsdType.Decimal => ParseExact(text, NumericKind.Decimal),
        _ => ParseExact(text, NumericKind.Integer) is { } integer && type.Admits(integer) ? integer : null,
    };

    public Literal ToLiteral() => new(ToString(), Kind switch
    {
        NumericKind.Integer => Xsd.Integer,
        NumericKind.Decimal => Xsd.Decimal,
        NumericKind.Float => Xsd.Float,
        _ => Xsd.Double,
    });

    /// <summary>The canonical form, in which Turtle would read the same type: <c>2</c>, <c>2.0</c> or <c>2.0E0</c>.</summary>
    public override string ToString() => Kind switch
    {
        NumericKind.Integer => ExactText(),
        NumericKind.Decimal => WithPoint(ExactText()),
        _ => Scientific(),
    };

    /// <summary>XPath's cast to a string, which has a point or an exponent only where one is needed.</summary>
    public string ToPlainString() =>
        IsExact ? ExactText()
        : Floating == 0 ? (double.IsNegative(Floating) ? "-0" : "0")
        : Math.Abs(Floating) is >= 1e-6 and < 1e6 ? ShortestDecimal().ExactText()
        : Scientific();

    private static Numeric? ParseExact(ReadOnlySpan<char> text, NumericKind kind)
    {
        bool negative = text is ['-', ..];
        if (negative || text is ['+', ..])
            text = text[1..];

        int point = kind == NumericKind.Decimal ? text.IndexOf('.') : -1;
        var whole = point < 0 ? text : text[..point];
        var fraction = point < 0 ? default : text[(point + 1)..];
        long digits = 0;
        if (whole.Length + fraction.Length == 0 || !TryAppend(whole, ref digits) || !TryAppend(fraction, ref digits))
            return null;

        return whole.Length + fraction.Length <= LongDigits
            ? new Numeric(kind, negative ? -digits : digits, fraction.Length)
            : ParseBig(kind, negative, whole.TrimStart('0'), fraction.TrimEnd('0'));
    }

    private static bool TryAppend(ReadOnlySpan<char> text, ref long digits)
    {
        foreach (char digit in text)
        {
            if (!char.IsAsciiDigit(digit))
                return false;
            digits = (digits * 10) + (digit - '0');
        }

        return true;
    }

    private static Numeric? ParseBig(NumericKind kind, bool negative, ReadOnlySpan<char> whole, ReadOnlySpan<char> fraction)
    {
        if (whole.Length + fraction.Length > MaxDigits)
            return null;

        var digits = BigInteger.Parse(string.Concat("0", whole, fraction), CultureInfo.InvariantCulture);
        return Exact(kind, negative ? -digits : digits, fraction.Length);
    }

    private static Numeric? ParseInexact(ReadOnlySpan<char> text, XsdType type)
    {
        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        var kind = type == XsdType.Float ? NumericKind.Float : NumericKind.Double;
        return text switch
        {
            "INF" or "+INF" => Inexact(kind, double.PositiveInfinity),
            "-INF" => Inexact(kind, double.NegativeInfinity),
            "NaN" => Inexact(kind, double.NaN),

            // .NET has spellings of its own, such as "Infinity", and none of them ends in a digit or a point.
            not [.., (>= '0' and <= '9') or '.'] => null,
            _ when kind == NumericKind.Float =>
                float.TryParse(text, Style, CultureInfo.InvariantCulture, out float value) ? OfFloat(value) : null,
            _ => double.TryParse(text, Style, CultureInfo.InvariantCulture, out double value) ? OfDouble(value) : null,
        };
    }

    private static string WithPoint(string digits) => digits.Contains('.', StringComparison.Ordinal) ? digits : digits + ".0";

    private string ExactText()
    {
        string digits = IsSmall ? _bits.ToString(CultureInfo.InvariantCulture) : BigText();
        if (_scale == 0)
            return digits;

        digits = digits.TrimStart('-').PadLeft(_scale + 1, '0');
        var fraction = digits.AsSpan(digits.Length - _scale).TrimEnd('0');
        return string.Concat(Sign < 0 ? "-" : "", digits.AsSpan(0, digits.Length - _scale), fraction.IsEmpty ? "" : ".", fraction);
    }

    private string BigText() => Digits.ToString(CultureInfo.InvariantCulture);

    private string Scientific()
    {
        if (!IsFinite)
            return IsNaN ? "NaN" : Floating > 0 ? "INF" : "-INF";

        var (digits, exponent) = ShortestDigits();
        string sign = double.IsNegative(Floating) ? "-" : "";
        return string.Create(CultureInfo.InvariantCulture, $"{sign}{digits[0]}.{(digits.Length > 1 ? digits[1..] : "0")}E{exponent}");
    }

    /// <summary>The decimal with the fewest digits that reads back as this float or double.</summary>
    private Numeric ShortestDecimal()
    {
        var (text, exponent) = ShortestDigits();
        long digits = long.Parse(text, CultureInfo.InvariantCulture) * Sign;
        int scale = text.Length - 1 - exponent;
        return scale >= 0 ? OfDecimal(digits, scale) : Exact(NumericKind.Decimal, digits * BigInteger.Pow(10, -scale), 0);
    }

    /// <summary>The significant digits, and the power of ten of the first.</summary>
    private (string Digits, int Exponent) ShortestDigits()
    {
        if (Floating == 0)
            return ("0", 0);

        double size = Math.Abs(Floating);
        string text = Kind == NumericKind.Float
            ? ((float)size).ToString(CultureInfo.InvariantCulture)
            : size.ToString(CultureInfo.InvariantCulture);
        string[] parts = text.Split('E');
        int point = parts[0].IndexOf('.', StringComparison.Ordinal) is >= 0 and var at ? at : parts[0].Length;
        string all = parts[0].Replace(".", "", StringComparison.Ordinal);
        int zeros = all.AsSpan().IndexOfAnyExcept('0');
        return (all.Trim('0'), point - zeros - 1 + (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0));
    }
}
