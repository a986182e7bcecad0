using System.Collections.Immutable;
using Idem.Engine.Expressions;
using Idem.Engine.Expressions.Functions;

namespace Idem.Engine.Rules;

/// <summary>A builtin atom: <paramref name="Result"/> equals <paramref name="Value"/>, or with no result, the value is true.</summary>
internal sealed record SwrlCall(Operand? Result, Expr Value);

/// <summary>The <c>swrlb:</c> builtins, as expressions.</summary>
internal static class SwrlBuiltins
{
    private const string Namespace = "http://www.w3.org/2003/11/swrlb#";

    /// <exception cref="FormatException">The builtin is not known, or not with this many arguments.</exception>
    public static SwrlCall Translate(Term builtin, ImmutableArray<Operand> operands)
    {
        string name = builtin.Value.StartsWith(Namespace, StringComparison.Ordinal) ? builtin.Value[Namespace.Length..] : "";
        var arguments = operands.CastArray<Expr>();
        if (Test(name, arguments) is { } test)
            return new SwrlCall(null, test);

        var inputs = arguments.IsEmpty ? [] : arguments[1..];
        return !inputs.IsEmpty && (OfNumbers(name, inputs) ?? OfStrings(name, inputs) ?? OfTimes(name, inputs)) is { } value
            ? new SwrlCall(operands[0], value)
            : throw new FormatException($"The builtin {builtin} with {operands.Length} arguments is not supported.");
    }

    public static Expr InDatatype(Operand value, Iri datatype) =>
        new NativeCall(
            datatype.ToString(), terms => Literals.Of(terms[0] is Literal literal && Datatypes.Contains(datatype, literal)), [value]);

    private static Call? Test(string name, ImmutableArray<Expr> arguments) => (name, arguments.Length) switch
    {
        ("notEqual", 2) => new(Builtin.NotEqual, arguments),
        ("lessThan", 2) => new(Builtin.Less, arguments),
        ("lessThanOrEqual", 2) => new(Builtin.LessOrEqual, arguments),
        ("greaterThan", 2) => new(Builtin.Greater, arguments),
        ("greaterThanOrEqual", 2) => new(Builtin.GreaterOrEqual, arguments),
        ("stringEqualIgnoreCase", 2) => new(Builtin.Equal, Each(Builtin.UCase, Each(Builtin.Str, arguments))),
        ("contains", 2) => new(Builtin.Contains, Each(Builtin.Str, arguments)),
        ("containsIgnoreCase", 2) => new(Builtin.Contains, Each(Builtin.UCase, Each(Builtin.Str, arguments))),
        ("startsWith", 2) => new(Builtin.StrStarts, Each(Builtin.Str, arguments)),
        ("endsWith", 2) => new(Builtin.StrEnds, Each(Builtin.Str, arguments)),
        ("matches", 2 or 3) => new(Builtin.Regex, Each(Builtin.Str, arguments)),
        _ => null,
    };

    private static Expr? OfNumbers(string name, ImmutableArray<Expr> inputs) => (name, inputs.Length) switch
    {
        ("equal", 1) => inputs[0],
        ("booleanNot", 1) => new Call(Builtin.Not, inputs),
        ("unaryPlus" or "add" or "multiply", 1) => new Call(Builtin.Plus, inputs),
        ("unaryMinus", 1) => new Call(Builtin.Negate, inputs),
        ("add", _) => new Call(Builtin.Add, inputs),
        ("subtract", 2) => new Call(Builtin.Subtract, inputs),
        ("multiply", _) => new Call(Builtin.Multiply, inputs),
        ("divide", 2) => new Call(Builtin.Divide, inputs),
        ("abs", 1) => new Call(Builtin.Abs, inputs),
        ("ceiling", 1) => new Call(Builtin.Ceil, inputs),
        ("floor", 1) => new Call(Builtin.Floor, inputs),
        ("round", 1) => new Call(Builtin.Round, inputs),
        ("sin" or "cos" or "tan", 1) => new NamedCall(new Iri(XPathFunctions.MathNamespace + name), inputs),
        ("integerDivide", 2) => Native(name, SwrlFunctions.IntegerDivide, inputs),
        ("mod", 2) => Native(name, SwrlFunctions.Mod, inputs),
        ("pow", 2) => Native(name, SwrlFunctions.Pow, inputs),
        ("roundHalfToEven", 1 or 2) => Native(name, SwrlFunctions.RoundHalfToEven, inputs),
        _ => null,
    };

    private static Expr? OfStrings(string name, ImmutableArray<Expr> inputs)
    {
        var texts = Each(Builtin.Str, inputs);
        return (name, inputs.Length) switch
        {
            ("stringConcat", _) => new Call(Builtin.Concat, texts),
            ("substring", 2 or 3) => new Call(Builtin.Substr, inputs.SetItem(0, texts[0])),
            ("stringLength", 1) => new Call(Builtin.StrLen, texts),
            ("upperCase", 1) => new Call(Builtin.UCase, texts),
            ("lowerCase", 1) => new Call(Builtin.LCase, texts),
            ("substringBefore", 2) => new Call(Builtin.StrBefore, texts),
            ("substringAfter", 2) => new Call(Builtin.StrAfter, texts),
            ("replace", 3 or 4) => new Call(Builtin.Replace, texts),
            ("normalizeSpace", 1) => Native(name, SwrlFunctions.NormalizeSpace, texts),
            ("translate", 3) => Native(name, SwrlFunctions.Translate, texts),
            _ => null,
        };
    }

    private static Call? OfTimes(string name, ImmutableArray<Expr> inputs) => inputs.Length != 2 ? null : name switch
    {
        "addYearMonthDurations" or "addDayTimeDurations" or "addYearMonthDurationToDateTime" or "addDayTimeDurationToDateTime"
            or "addYearMonthDurationToDate" or "addDayTimeDurationToDate" or "addDayTimeDurationToTime" => new(Builtin.Add, inputs),
        "subtractYearMonthDurations" or "subtractDayTimeDurations" or "subtractDates" or "subtractTimes"
            or "subtractYearMonthDurationFromDateTime" or "subtractDayTimeDurationFromDateTime"
            or "subtractYearMonthDurationFromDate" or "subtractDayTimeDurationFromDate" or "subtractDayTimeDurationFromTime"
            or "subtractDateTimesYieldingDayTimeDuration" => new(Builtin.Subtract, inputs),
        "multiplyYearMonthDuration" or "multiplyDayTimeDurations" => new(Builtin.Multiply, inputs),
        "divideYearMonthDurations" or "divideDayTimeDuration" => new(Builtin.Divide, inputs),
        _ => null,
    };

    private static NativeCall Native(string name, NativeFunction function, ImmutableArray<Expr> inputs) =>
        new($"<{Namespace}{name}>", function, inputs);

    private static ImmutableArray<Expr> Each(Builtin function, ImmutableArray<Expr> arguments) =>
        [.. arguments.Select(argument => new Call(function, [argument]))];
}
