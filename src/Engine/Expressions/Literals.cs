using System.Globalization;
using Idem.Engine.Terms;

namespace Idem.Engine.Expressions;

/// <summary>The literals that expressions produce most.</summary>
internal static class Literals
{
    public static readonly Literal True = new("true", Xsd.Boolean);
    public static readonly Literal False = new("false", Xsd.Boolean);
    public static readonly Literal Empty = new("");

    public static Literal Of(bool truth) => truth ? True : False;

    public static Literal? Of(bool? truth) => truth is { } known ? Of(known) : null;

    public static Literal Of(long integer) => new(integer.ToString(CultureInfo.InvariantCulture), Xsd.Integer);

    /// <summary>The term, if it is an <c>xsd:string</c>.</summary>
    public static Literal? AsSimple(this Term? term) =>
        term is Literal literal && literal.Datatype.Value == Xsd.String.Value ? literal : null;

    /// <summary>The term, if it is a string with or without a language tag.</summary>
    public static Literal? AsText(this Term? term) => term is Literal { Language: not null } tagged ? tagged : term.AsSimple();

    /// <summary>Other text, in the language of <paramref name="source"/>.</summary>
    public static Literal WithText(this Literal source, string text) => source.Language is { } tag ? new(text, tag) : new(text);

    /// <summary>Refuses a computed string before it is built. A character takes at least a byte, so this never refuses too early.</summary>
    public static void CheckLength(long length, GraphLimits limits, string function)
    {
        if (length > limits.MaxTermLength)
            throw new LimitExceededException($"{function} would give a string longer than Limits.MaxTermLength ({limits.MaxTermLength}).");
    }
}
