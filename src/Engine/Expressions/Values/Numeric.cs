using System.Globalization;
using System.Numerics;

namespace Idem.Engine.Expressions.Values;

/// <summary>XSD's numeric types, in the order of promotion.</summary>
internal enum NumericKind : byte
{
    Integer,
    Decimal,
    Float,
    Double,
}

/// <summary>
/// A number of XSD. An integer or a decimal is exact: its digits, divided by ten to the power of its scale.
/// Digits that fit a <see cref="long"/> are always kept in one, so everyday numbers allocate nothing.
/// </summary>
internal readonly partial struct Numeric
{
    /// <summary>The most digits that an exact number has, before the point and after it.</summary>
    public const int MaxDigits = 10_000;

    private const int MaxBits = (int)(MaxDigits * 3.3219281) + 1;
    private const int LongDigits = 18;

    private static readonly long[] PowersOfTen =
    [
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000, 100_000_000_000,
        1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000, 10_000_000_000_000_000,
        100_000_000_000_000_000, 1_000_000_000_000_000_000,
    ];

    private readonly long _bits;
    private readonly object? _bigDigits;
    private readonly int _scale;

    private Numeric(NumericKind kind, long bits, int scale = 0, object? bigDigits = null)
    {
        Kind = kind;
        _bits = bits;
        _scale = scale;
        _bigDigits = bigDigits;
    }

    public NumericKind Kind { get; }

    public bool IsExact => Kind <= NumericKind.Decimal;

    public bool IsNaN => !IsExact && double.IsNaN(Floating);

    public bool IsFinite => IsExact || double.IsFinite(Floating);

    /// <summary>-1, 0 or 1; 0 for NaN.</summary>
    public int Sign => IsExact ? (IsSmall ? Math.Sign(_bits) : Digits.Sign) : IsNaN ? 0 : Math.Sign(Floating);

    public bool IsWhole => Kind == NumericKind.Integer || (IsFinite && Compare(this, Floor()) == 0);

    private bool IsSmall => _bigDigits is null;

    private double Floating => BitConverter.Int64BitsToDouble(_bits);

    private BigInteger Digits => _bigDigits is BigInteger digits ? digits : _bits;

    public static implicit operator Numeric(long integer) => new(NumericKind.Integer, integer);

    public static Numeric OfDouble(double value) => new(NumericKind.Double, BitConverter.DoubleToInt64Bits(value));

    public static Numeric OfFloat(float value) => new(NumericKind.Float, BitConverter.DoubleToInt64Bits(value));

    public static Numeric OfDecimal(long digits, int scale) => new(NumericKind.Decimal, digits, scale);

    /// <summary>Compares after XSD's promotion. Null means that one side is NaN.</summary>
    public static int? Compare(in Numeric left, in Numeric right)
    {
        if (left.IsExact && right.IsExact)
            return TryAlign(left, right, out long first, out long second) ? first.CompareTo(second) : CompareBig(left, right);

        var (x, y) = Promote(left, right);
        return x < y ? -1 : x > y ? 1 : x == y ? 0 : null;
    }

    public double ToDouble()
    {
        if (!IsExact)
            return Floating;

        // Both operands are exact as doubles, so the one division rounds correctly.
        return IsSmall && _bits is > -(1L << 53) and < 1L << 53 && _scale <= LongDigits
            ? _bits / (double)PowersOfTen[_scale]
            : double.Parse(ExactText(), CultureInfo.InvariantCulture);
    }

    public float ToSingle() =>
        !IsExact ? (float)Floating : IsSmall && _scale == 0 ? _bits : float.Parse(ExactText(), CultureInfo.InvariantCulture);

    /// <summary>The number as another type: XPath's cast, which truncates. Null if it is not finite and the type is exact.</summary>
    public Numeric? To(NumericKind kind) => kind switch
    {
        NumericKind.Double => OfDouble(ToDouble()),
        NumericKind.Float => OfFloat(ToSingle()),
        _ when !IsFinite => null,
        _ when !IsExact => ShortestDecimal().To(kind),
        NumericKind.Decimal => new Numeric(kind, _bits, _scale, _bigDigits),
        _ => (Sign < 0 ? Ceiling() : Floor()).AsInteger(),
    };

    /// <summary>Succeeds for a whole number that fits.</summary>
    public bool TryGetInt64(out long value)
    {
        if (Kind != NumericKind.Integer)
        {
            value = 0;
            return IsWhole && To(NumericKind.Integer)!.Value.TryGetInt64(out value);
        }

        value = _bits;
        return IsSmall;
    }

    public bool FitsBits(int count) => IsSmall || Digits.GetBitLength() <= count;

    private static Numeric Exact(NumericKind kind, BigInteger digits, int scale)
    {
        for (int step = 16; step > 0; step /= 4)
        {
            while (scale >= step && (digits % PowersOfTen[step]).IsZero)
                (digits, scale) = (digits / PowersOfTen[step], scale - step);
        }

        if (scale > MaxDigits || digits.GetBitLength() > MaxBits)
            throw new LimitExceededException($"A computed number would have more than {MaxDigits} digits.");
        return digits.GetBitLength() < 64 ? new(kind, (long)digits, scale) : new(kind, 0, scale, digits);
    }

    private static (double Left, double Right) Promote(in Numeric left, in Numeric right) =>
        Wider(left, right) == NumericKind.Float ? (left.ToSingle(), right.ToSingle()) : (left.ToDouble(), right.ToDouble());

    private static NumericKind Wider(in Numeric left, in Numeric right) => left.Kind > right.Kind ? left.Kind : right.Kind;

    /// <summary>The digits of two exact numbers at the larger of their scales, if both fit.</summary>
    private static bool TryAlign(in Numeric left, in Numeric right, out long first, out long second)
    {
        (first, second) = (left._bits, right._bits);
        int shift = right._scale - left._scale;
        if (!left.IsSmall || !right.IsSmall || Math.Abs(shift) > LongDigits)
            return false;
        return shift switch
        {
            0 => true,
            > 0 => TryMultiply(first, PowersOfTen[shift], out first),
            _ => TryMultiply(second, PowersOfTen[-shift], out second),
        };
    }

    private static bool TryMultiply(long left, long right, out long product) => Math.BigMul(left, right, out product) == product >> 63;

    private static int CompareBig(in Numeric left, in Numeric right)
    {
        int scale = Math.Max(left._scale, right._scale);
        return left.DigitsAt(scale).CompareTo(right.DigitsAt(scale));
    }

    private BigInteger DigitsAt(int scale) => scale == _scale ? Digits : Digits * BigInteger.Pow(10, scale - _scale);

    private Numeric AsInteger() => new(NumericKind.Integer, _bits, 0, _bigDigits);
}
