using Idem.Engine.Expressions.Values;

namespace Idem.Engine.Expressions.Functions;

/// <summary>XPath's casts, called by the IRI of the target type. The result is in canonical form.</summary>
internal static class Casts
{
    public static bool Exists(Iri function) => XsdTypes.Of(function) != XsdType.Unknown;

    public static CompiledExpr Create(Iri datatype, CompiledExpr argument)
    {
        var type = XsdTypes.Of(datatype);
        return new UnaryNode(argument, term => Cast(term, type, datatype));
    }

    private static Literal? Cast(Term term, XsdType type, Iri datatype)
    {
        var value = Value.Of(term);
        if (type.IsString() || type >= XsdType.AnyUri)
            return TextOf(value) is { } text && !Datatypes.IsIllTyped(new Literal(text, datatype)) ? new Literal(text, datatype) : null;

        if (value.Kind == ValueKind.String)
            value = Value.Parse(term.Value, type);
        string? form = value.Kind switch
        {
            ValueKind.Number or ValueKind.Boolean when type == XsdType.Boolean => Literals.Of(value.Number.Sign != 0).Value,
            ValueKind.Number or ValueKind.Boolean when type.IsNumeric() => ToNumber(value.Number, type)?.ToString(),
            ValueKind.Moment when type.IsMoment() => ToMoment(value.Moment, type)?.ToString(),
            ValueKind.Duration when type.IsDuration() => ToDuration(value.Duration, type).ToString(),
            _ => null,
        };
        return form is null ? null : new Literal(form, datatype);
    }

    private static string? TextOf(in Value value) => value.Kind switch
    {
        ValueKind.BlankNode => null,
        ValueKind.Number => value.Number.ToPlainString(),
        ValueKind.Boolean => Literals.Of(value.Truth)!.Value,
        ValueKind.Moment => value.Moment.ToString(),
        ValueKind.Duration => value.Duration.ToString(),
        _ => value.Term!.Value,
    };

    private static Numeric? ToNumber(Numeric number, XsdType type) => type switch
    {
        XsdType.Double => number.To(NumericKind.Double),
        XsdType.Float => number.To(NumericKind.Float),
        XsdType.Decimal => number.To(NumericKind.Decimal),
        _ => number.To(NumericKind.Integer) is { } integer && type.Admits(integer) ? integer : null,
    };

    private static Moment? ToMoment(Moment moment, XsdType type)
    {
        bool allowed = moment.Type == type || moment.Type == XsdType.DateTime || (moment.Type == XsdType.Date && type != XsdType.Time);
        return allowed && (type != XsdType.DateTimeStamp || moment.Zone is not null) ? moment.As(type) : null;
    }

    private static Duration ToDuration(Duration duration, XsdType type) =>
        new(type, type == XsdType.DayTimeDuration ? 0 : duration.Months, type == XsdType.YearMonthDuration ? 0 : duration.Seconds);
}
