using System.Buffers;
using System.Text;
using Idem.Engine.Terms;

namespace Idem.Engine.Expressions.Values;

/// <summary>The kinds of value, in the order in which ORDER BY puts them.</summary>
internal enum ValueKind : byte
{
    /// <summary>An error, or an unbound variable.</summary>
    None,
    BlankNode,
    Iri,
    Number,
    Boolean,
    Moment,
    Duration,
    String,
    TaggedString,

    /// <summary>A literal that is ill-typed, or of a type that operators do not know.</summary>
    Opaque,
}

/// <summary>What a term means to the operators. A computed value has no term until one is asked for.</summary>
internal readonly struct Value
{
    private const long NoZone = long.MinValue;

    private readonly Term? _term;
    private readonly Numeric _number;
    private readonly long _zoneOrMonths;
    private readonly XsdType _type;

    private Value(ValueKind kind, Term? term, Numeric number = default, XsdType type = default, long zoneOrMonths = 0)
    {
        Kind = kind;
        _term = term;
        _number = number;
        _type = type;
        _zoneOrMonths = zoneOrMonths;
    }

    public ValueKind Kind { get; }

    /// <summary>A number; for a boolean, 0 or 1.</summary>
    public Numeric Number => _number;

    public Moment Moment => new(_type, _number, _zoneOrMonths == NoZone ? null : (int)_zoneOrMonths);

    public Duration Duration => new(_type, _zoneOrMonths, _number);

    /// <summary>The term that the value was read from, or else its canonical literal.</summary>
    public Term? Term => _term ?? Kind switch
    {
        ValueKind.Number => Number.ToLiteral(),
        ValueKind.Moment => Moment.ToLiteral(),
        ValueKind.Duration => Duration.ToLiteral(),
        _ => null,
    };

    /// <summary>SPARQL's effective boolean value, or null where there is none.</summary>
    public bool? Truth => Kind switch
    {
        ValueKind.Boolean or ValueKind.Number => _number.Sign != 0,
        ValueKind.String or ValueKind.TaggedString => _term!.Value.Length > 0,
        ValueKind.Opaque when _type == XsdType.Boolean || _type.IsNumeric() => false,
        _ => null,
    };

    public static Value Of(Numeric? number) => number is { } known ? new(ValueKind.Number, null, known) : default;

    public static Value Of(Moment? moment, Term? term = null) =>
        moment is { } known ? new(ValueKind.Moment, term, known.Local, known.Type, known.Zone ?? NoZone) : default;

    public static Value Of(Duration? duration, Term? term = null) =>
        duration is { } known ? new(ValueKind.Duration, term, known.Seconds, known.Type, known.Months) : default;

    public static Value Of(Term? term)
    {
        if (term is not Literal literal)
            return term is null ? default : new(term is Iri ? ValueKind.Iri : ValueKind.BlankNode, term);
        if (literal.Language is not null)
            return new(ValueKind.TaggedString, term);

        var type = XsdTypes.Of(literal.Datatype);
        if (type.IsString())
            return new(ValueKind.String, term);

        var value = Parse(literal.Value, type, literal);
        return value.Kind == ValueKind.None ? new(ValueKind.Opaque, term, type: type) : value;
    }

    /// <summary>
    /// Reads a number or a moment of a common type straight from its dictionary key. For any other key it gives no value.
    /// </summary>
    public static Value OfKey(ReadOnlySpan<byte> key)
    {
        const int Longest = 40;
        if (key.Length is 0 or > Longest || TermKey.CommonDatatypeOf(key) is not { } datatype || ReferenceEquals(datatype, Xsd.Boolean))
            return default;

        Span<char> text = stackalloc char[Longest];
        return Ascii.ToUtf16(key[1..], text, out int length) == OperationStatus.Done
            ? Parse(text[..length], XsdTypes.Of(datatype))
            : default;
    }

    /// <summary>Succeeds for an integer, or a whole decimal, that fits.</summary>
    public bool TryInteger(out long integer)
    {
        integer = 0;
        return Kind == ValueKind.Number && _number.IsExact && _number.TryGetInt64(out integer);
    }

    /// <summary>Reads a boolean, number, moment or duration. It gives no value for other text or another type.</summary>
    public static Value Parse(ReadOnlySpan<char> text, XsdType type, Literal? term = null)
    {
        // Strictly these are ill-typed, but XML-based sources write them, and mean the value.
        if (text is [<= ' ', ..] or [.., <= ' '])
            text = text.Trim(XsdTypes.Whitespace);

        if (type.IsNumeric())
            return Numeric.Parse(text, type) is { } number ? new(ValueKind.Number, term, number) : default;
        if (type.IsMoment())
            return Of(Moment.Parse(text, type), term);
        if (type.IsDuration())
            return Of(Duration.Parse(text, type), term);
        return type == XsdType.Boolean && TruthOf(text) is { } truth
            ? new(ValueKind.Boolean, term ?? Literals.Of(truth), truth ? 1 : 0)
            : default;
    }

    private static bool? TruthOf(ReadOnlySpan<char> text) => text switch { "true" or "1" => true, "false" or "0" => false, _ => null };
}
