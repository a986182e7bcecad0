using System.Text;
using Idem.Engine.Expressions.Values;

namespace Idem.Engine.Expressions.Functions;

/// <summary>The functions of XPath that SWRL has and SPARQL lacks.</summary>
internal static class SwrlFunctions
{
    public static Term? IntegerDivide(ReadOnlySpan<Term?> terms) =>
        (NumberOf(terms[0]), NumberOf(terms[1])) is ({ } left, { } right) ? Quotient(left, right)?.ToLiteral() : null;

    /// <summary>The remainder has the sign of the dividend.</summary>
    public static Term? Mod(ReadOnlySpan<Term?> terms)
    {
        if ((NumberOf(terms[0]), NumberOf(terms[1])) is not ({ } left, { } right))
            return null;
        return left.IsExact && right.IsExact
            ? Quotient(left, right) is { } quotient ? (left - (right * quotient)).ToLiteral() : null
            : Numeric.OfDouble(left.ToDouble() % right.ToDouble()).To((left + right).Kind)?.ToLiteral();
    }

    /// <summary>Exact for an exact base and a natural exponent, and a double otherwise.</summary>
    public static Term? Pow(ReadOnlySpan<Term?> terms)
    {
        if ((NumberOf(terms[0]), NumberOf(terms[1])) is not ({ } number, { } exponent))
            return null;
        return number.IsExact && exponent.Kind == NumericKind.Integer && exponent.TryGetInt64(out long times) && times >= 0
            ? Power(number, times).ToLiteral()
            : Numeric.OfDouble(Math.Pow(number.ToDouble(), exponent.ToDouble())).ToLiteral();
    }

    public static Term? RoundHalfToEven(ReadOnlySpan<Term?> terms)
    {
        const int MostPlaces = 1_000;
        long places = 0;
        if (NumberOf(terms[0]) is not { } number || (terms.Length > 1 && NumberOf(terms[1])?.TryGetInt64(out places) != true))
            return null;
        if (number.To(NumericKind.Decimal) is not { } exact)
            return number.ToLiteral();

        var unit = Power(places < 0 ? 10 : Numeric.OfDecimal(1, 1), Math.Abs(Math.Clamp(places, -MostPlaces, MostPlaces)));
        var units = (exact / unit)!.Value;
        var nearest = units.Round();
        bool isOddTie = Numeric.Compare(nearest - units, Numeric.OfDecimal(5, 1)) == 0 && !(nearest / 2)!.Value.IsWhole;
        return ((isOddTie ? nearest - 1 : nearest) * unit).To(number.Kind)?.ToLiteral();
    }

    public static Term? NormalizeSpace(ReadOnlySpan<Term?> terms) =>
        terms[0] is { } text
            ? new Literal(string.Join(' ', text.Value.Split([.. XsdTypes.Whitespace], StringSplitOptions.RemoveEmptyEntries)))
            : null;

    /// <summary>
    /// Replaces each character of the second argument by the one at its place in the third, or drops it if there is none.
    /// </summary>
    public static Term? Translate(ReadOnlySpan<Term?> terms)
    {
        if (terms is not [{ } text, { } from, { } to])
            return null;

        List<Rune> sources = [.. from.Value.EnumerateRunes()], targets = [.. to.Value.EnumerateRunes()];
        return new Literal(string.Concat(text.Value.EnumerateRunes().Select(character =>
            sources.IndexOf(character) is >= 0 and var at ? at < targets.Count ? targets[at].ToString() : "" : character.ToString())));
    }

    private static Numeric? NumberOf(Term? term) => Value.Of(term) is { Kind: ValueKind.Number } value ? value.Number : null;

    private static Numeric? Quotient(Numeric left, Numeric right)
    {
        if ((left / right)?.To(NumericKind.Integer) is not { } quotient)
            return null;

        // The division rounds its last place, which can carry into the whole part.
        bool overshoots = left.IsExact && right.IsExact && Numeric.Compare((quotient * right).Abs(), left.Abs()) > 0;
        return overshoots ? quotient - quotient.Sign : quotient;
    }

    private static Numeric Power(Numeric number, long times)
    {
        if (times <= 1)
            return times == 0 ? 1 : number;

        var half = Power(number, times / 2);
        return times % 2 == 0 ? half * half : half * half * number;
    }
}
