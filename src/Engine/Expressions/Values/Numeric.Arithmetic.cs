using System.Numerics;

namespace Idem.Engine.Expressions.Values;

internal readonly partial struct Numeric
{
    /// <summary>A quotient that does not end is rounded to at least this many places and this many significant digits.</summary>
    private const int QuotientDigits = 24;

    public static Numeric operator +(in Numeric left, in Numeric right)
    {
        var kind = Wider(left, right);
        if (kind > NumericKind.Decimal)
        {
            var (x, y) = Promote(left, right);
            return Inexact(kind, x + y);
        }

        int scale = Math.Max(left._scale, right._scale);
        bool fits = TryAlign(left, right, out long first, out long second);
        long sum = first + second;
        return fits && ((first ^ sum) & (second ^ sum)) >= 0 ? new(kind, sum, scale) : AddBig(left, right, scale);
    }

    public static Numeric operator -(in Numeric left, in Numeric right) => left + -right;

    public static Numeric operator -(in Numeric number) =>
        !number.IsExact ? Inexact(number.Kind, -number.Floating)
        : number.IsSmall && number._bits != long.MinValue ? new(number.Kind, -number._bits, number._scale)
        : MultiplyBig(number, -1);

    public static Numeric operator *(in Numeric left, in Numeric right)
    {
        var kind = Wider(left, right);
        if (kind > NumericKind.Decimal)
        {
            var (x, y) = Promote(left, right);
            return Inexact(kind, x * y);
        }

        int scale = left._scale + right._scale;
        return left.IsSmall && right.IsSmall && scale <= LongDigits && TryMultiply(left._bits, right._bits, out long product)
            ? new(kind, product, scale)
            : MultiplyBig(left, right);
    }

    /// <summary>The quotient, which for two integers is a decimal. Null for an exact division by zero.</summary>
    public static Numeric? operator /(in Numeric left, in Numeric right)
    {
        var kind = Wider(left, right);
        if (kind > NumericKind.Decimal)
        {
            var (x, y) = Promote(left, right);
            return Inexact(kind, x / y);
        }

        if (right.Sign == 0)
            return null;

        // Most quotients end within a few places.
        const int Places = 4;
        bool ends = TryAlign(left, right, out long first, out long second)
            && TryMultiply(first, PowersOfTen[Places], out first)
            && first % second == 0;
        return ends ? OfDecimal(first / second, Places) : DivideBig(left, right);
    }

    public Numeric Abs() => !IsExact ? Inexact(Kind, Math.Abs(Floating)) : Sign < 0 ? -this : this;

    public Numeric Floor()
    {
        if (!IsExact)
            return Inexact(Kind, Math.Floor(Floating));
        if (_scale == 0)
            return this;
        if (!IsSmall || _scale > LongDigits)
            return FloorBig();

        var (whole, rest) = Math.DivRem(_bits, PowersOfTen[_scale]);
        return new(Kind, rest < 0 ? whole - 1 : whole);
    }

    public Numeric Ceiling() => -(-this).Floor();

    /// <summary>XPath's rounding: a half goes up, so -2.5 gives -2.</summary>
    public Numeric Round()
    {
        if (IsExact)
            return _scale == 0 ? this : (this + OfDecimal(5, 1)).Floor();

        double floor = Math.Floor(Floating);
        return Inexact(Kind, Math.CopySign(Floating - floor >= 0.5 ? floor + 1 : floor, Floating));
    }

    // A double holds a sum, product or quotient of two floats closely enough that rounding twice changes nothing.
    private static Numeric Inexact(NumericKind kind, double value) => kind == NumericKind.Float ? OfFloat((float)value) : OfDouble(value);

    private static Numeric AddBig(in Numeric left, in Numeric right, int scale) =>
        Exact(Wider(left, right), left.DigitsAt(scale) + right.DigitsAt(scale), scale);

    private static Numeric MultiplyBig(in Numeric left, in Numeric right) =>
        Exact(Wider(left, right), left.Digits * right.Digits, left._scale + right._scale);

    private static Numeric DivideBig(in Numeric left, in Numeric right)
    {
        int common = Math.Max(left._scale, right._scale);
        var (dividend, divisor) = (BigInteger.Abs(left.DigitsAt(common)), BigInteger.Abs(right.DigitsAt(common)));
        if (dividend.IsZero)
            return OfDecimal(0, 0);

        // Reduced first, so that the result depends on the two values and not on how they were written.
        var factor = BigInteger.GreatestCommonDivisor(dividend, divisor);
        (dividend, divisor) = (dividend / factor, divisor / factor);
        int leadingZeros = Math.Max(0, (int)BigInteger.Log10(BigInteger.Max(1, divisor / dividend)));
        bool ends = BigInteger.ModPow(10, divisor.GetBitLength(), divisor).IsZero;
        int scale = ends ? (int)divisor.GetBitLength() : QuotientDigits + leadingZeros;
        var digits = ((dividend * BigInteger.Pow(10, scale) * 2) + divisor) / (divisor * 2);
        return Exact(NumericKind.Decimal, left.Sign == right.Sign ? digits : -digits, scale);
    }

    private Numeric FloorBig()
    {
        var (whole, rest) = BigInteger.DivRem(Digits, BigInteger.Pow(10, _scale));
        return Exact(Kind, rest.Sign < 0 ? whole - 1 : whole, 0);
    }
}
