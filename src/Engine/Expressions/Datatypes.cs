using System.Buffers;
using System.Xml;
using Idem.Engine.Expressions.Functions;
using Idem.Engine.Expressions.Values;
using Idem.Engine.Terms;

namespace Idem.Engine.Expressions;

/// <summary>
/// The datatype map of OWL 2 RL. OWL asks whether two values are identical, which is stricter than SPARQL's <c>=</c>:
/// a decimal, a float and a double are never the same value, and neither are 0 and -0, or one instant in two time zones.
/// </summary>
internal static class Datatypes
{
    /// <summary>Whether a datatype is one of OWL 2 RL's, or <c>rdfs:Literal</c>.</summary>
    public static bool IsSupported(Iri datatype) => XsdTypes.Of(datatype) switch
    {
        XsdType.Unknown => datatype == Rdfs.Literal || datatype == Rdf.PlainLiteral || datatype == Rdf.XmlLiteral,
        >= XsdType.Date and <= XsdType.YearMonthDuration => false,
        _ => true,
    };

    /// <summary>Whether the literal's value is known to lie in the value space of a datatype.</summary>
    public static bool Contains(Iri datatype, Literal value)
    {
        if (Identify(value) is not { } canonical)
            return datatype == Rdfs.Literal || (datatype == value.Datatype && !IsIllTyped(value));

        var (type, read) = (XsdTypes.Of(datatype), Value.Of(canonical));
        return type switch
        {
            _ when datatype == Rdfs.Literal || datatype == canonical.Datatype => true,
            _ when type.IsString() => read.Kind == ValueKind.String && IsStringOf(type, canonical.Value),
            _ when type.IsInteger() => canonical.Datatype == Xsd.Integer && type.Admits(read.Number),
            XsdType.Decimal => canonical.Datatype == Xsd.Integer,
            XsdType.DateTimeStamp => canonical.Datatype == Xsd.DateTime && read.Moment.Zone is not null,
            XsdType.DayTimeDuration => read is { Kind: ValueKind.Duration, Duration.Months: 0 },
            XsdType.YearMonthDuration => read is { Kind: ValueKind.Duration, Duration.Seconds.Sign: 0 },
            _ => datatype == Rdf.PlainLiteral && canonical.AsText() is not null,
        };
    }

    /// <summary>Whether the datatype is known, and the lexical form is not one of its forms.</summary>
    public static bool IsIllTyped(Literal literal)
    {
        if (literal.Datatype == Rdf.XmlLiteral)
            return !IsXml(literal.Value);

        var type = XsdTypes.Of(literal.Datatype);
        bool tooLongToRead = type.IsNumeric() && literal.Value.Length > Numeric.MaxDigits;
        return (type != XsdType.Unknown || literal.Datatype == Rdf.PlainLiteral) && !tooLongToRead && Identify(literal) is null;
    }

    /// <summary>One literal for each value. A literal whose value is not known stands for itself.</summary>
    public static Literal Canonical(Literal literal) => Identify(literal) ?? literal;

    public static bool AreDifferentValues(Literal left, Literal right) =>
        Identify(left) is { } first && Identify(right) is { } second && first != second;

    /// <summary>The value of an <c>xsd:hexBinary</c> or an <c>xsd:base64Binary</c>.</summary>
    public static byte[]? BytesOf(Literal literal)
    {
        byte[] bytes = new byte[literal.Value.Length];
        var text = literal.Value.AsSpan().Trim(XsdTypes.Whitespace);
        return XsdTypes.Of(literal.Datatype) switch
        {
            XsdType.HexBinary when Convert.FromHexString(text, bytes, out _, out int length) == OperationStatus.Done =>
                bytes[..length],
            XsdType.Base64Binary when Convert.TryFromBase64Chars(text, bytes, out int length) => bytes[..length],
            _ => null,
        };
    }

    /// <summary>The canonical literal, or null if the value is not known.</summary>
    private static Literal? Identify(Literal literal)
    {
        var value = Value.Of(literal);
        return value.Kind switch
        {
            ValueKind.TaggedString => literal,
            ValueKind.String when literal.AsSimple() is not null => literal,
            ValueKind.String => IsStringOf(XsdTypes.Of(literal.Datatype), literal.Value) ? new(literal.Value) : null,
            ValueKind.Boolean => Literals.Of(value.Truth),
            ValueKind.Number when value.Number is { IsExact: true, IsWhole: true } =>
                value.Number.To(NumericKind.Integer)!.Value.ToLiteral(),
            ValueKind.Number => value.Number.ToLiteral(),
            ValueKind.Moment => value.Moment.ToLiteral(),
            ValueKind.Duration => (value.Duration with { Type = XsdType.Duration }).ToLiteral(),
            _ => IdentifyOpaque(literal),
        };
    }

    private static Literal? IdentifyOpaque(Literal literal) => XsdTypes.Of(literal.Datatype) switch
    {
        XsdType.AnyUri => literal,
        XsdType.HexBinary when BytesOf(literal) is { } bytes => new(Convert.ToHexString(bytes), Xsd.HexBinary),
        XsdType.Base64Binary when BytesOf(literal) is { } bytes => new(Convert.ToBase64String(bytes), Xsd.Base64Binary),
        _ when literal.Datatype == Rdf.PlainLiteral && literal.Value.LastIndexOf('@') is >= 0 and var at => literal.Value[(at + 1)..] switch
        {
            "" => new(literal.Value[..at]),
            var tag => TermFunctions.IsLanguageTag(tag) ? new(literal.Value[..at], tag) : null,
        },
        _ => null,
    };

    private static bool IsStringOf(XsdType type, string text) => type switch
    {
        XsdType.String => true,
        XsdType.NormalizedString => !text.AsSpan().ContainsAny('\t', '\r', '\n'),
        XsdType.Token => IsStringOf(XsdType.NormalizedString, text)
            && text is not ([' ', ..] or [.., ' ']) && !text.Contains("  ", StringComparison.Ordinal),
        XsdType.Language => TermFunctions.IsLanguageTag(text) && text.Split('-').All(part => part.Length <= 8),
        _ => IsXmlName(type, text),
    };

    private static bool IsXmlName(XsdType type, string text)
    {
        bool colons = type != XsdType.NCName;
        return text.Length > 0
            && text.All(next => XmlConvert.IsNCNameChar(next) || char.IsSurrogate(next) || (colons && next == ':'))
            && (type == XsdType.NmToken || XmlConvert.IsStartNCNameChar(text[0]) || char.IsSurrogate(text[0]) || text[0] == ':');
    }

    private static bool IsXml(string text)
    {
        try
        {
            var settings = new XmlReaderSettings { ConformanceLevel = ConformanceLevel.Fragment };
            using var reader = XmlReader.Create(new StringReader(text), settings);
            while (reader.Read())
            {
            }

            return true;
        }
        catch (XmlException)
        {
            return false;
        }
    }
}
