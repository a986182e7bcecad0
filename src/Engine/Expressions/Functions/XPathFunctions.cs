using Idem.Engine.Expressions.Values;

namespace Idem.Engine.Expressions.Functions;

/// <summary>The XPath functions that can be called by IRI: those behind SPARQL's keywords, and the <c>math:</c> namespace.</summary>
internal static class XPathFunctions
{
    public const string Namespace = "http://www.w3.org/2005/xpath-functions#";
    public const string MathNamespace = "http://www.w3.org/2005/xpath-functions/math#";

    /// <summary>How many arguments a function takes, or null if there is no such function.</summary>
    public static (int Least, int Most)? ArityOf(Iri function) =>
        KeywordFor(function) is { } builtin ? BuiltinSyntax.ArityOf(builtin) : MathFor(function) is var (arity, _) ? (arity, arity) : null;

    public static CompiledExpr Create(Iri function, CompiledExpr[] arguments, GraphLimits limits) =>
        MathFor(function) is var (_, compute)
            ? new NativeNode(terms => Apply(compute, terms), arguments)
            : BuiltinNodes.Create(KeywordFor(function)!.Value, arguments, limits);

    private static Literal? Apply(Func<double, double, double> compute, ReadOnlySpan<Term?> terms)
    {
        Span<double> numbers = [0, 0];
        for (int index = 0; index < terms.Length; index++)
        {
            if (Value.Of(terms[index]) is not { Kind: ValueKind.Number } value)
                return null;
            numbers[index] = value.Number.ToDouble();
        }

        return Numeric.OfDouble(compute(numbers[0], numbers[1])).ToLiteral();
    }

    private static string? NameIn(string vocabulary, Iri function) =>
        function.Value.StartsWith(vocabulary, StringComparison.Ordinal) ? function.Value[vocabulary.Length..] : null;

    private static Builtin? KeywordFor(Iri function) => NameIn(Namespace, function) switch
    {
        "not" => Builtin.Not,
        "abs" => Builtin.Abs,
        "ceiling" => Builtin.Ceil,
        "floor" => Builtin.Floor,
        "round" => Builtin.Round,
        "concat" => Builtin.Concat,
        "substring" => Builtin.Substr,
        "string-length" => Builtin.StrLen,
        "upper-case" => Builtin.UCase,
        "lower-case" => Builtin.LCase,
        "encode-for-uri" => Builtin.EncodeForUri,
        "contains" => Builtin.Contains,
        "starts-with" => Builtin.StrStarts,
        "ends-with" => Builtin.StrEnds,
        "substring-before" => Builtin.StrBefore,
        "substring-after" => Builtin.StrAfter,
        "matches" => Builtin.Regex,
        "replace" => Builtin.Replace,
        "year-from-dateTime" or "year-from-date" => Builtin.Year,
        "month-from-dateTime" or "month-from-date" => Builtin.Month,
        "day-from-dateTime" or "day-from-date" => Builtin.Day,
        "hours-from-dateTime" or "hours-from-time" => Builtin.Hours,
        "minutes-from-dateTime" or "minutes-from-time" => Builtin.Minutes,
        "seconds-from-dateTime" or "seconds-from-time" => Builtin.Seconds,
        _ => null,
    };

    private static (int Arity, Func<double, double, double> Compute)? MathFor(Iri function) => NameIn(MathNamespace, function) switch
    {
        "pi" => (0, (_, _) => Math.PI),
        "sqrt" => (1, (x, _) => Math.Sqrt(x)),
        "exp" => (1, (x, _) => Math.Exp(x)),
        "exp10" => (1, (x, _) => Math.Pow(10, x)),
        "log" => (1, (x, _) => Math.Log(x)),
        "log10" => (1, (x, _) => Math.Log10(x)),
        "sin" => (1, (x, _) => Math.Sin(x)),
        "cos" => (1, (x, _) => Math.Cos(x)),
        "tan" => (1, (x, _) => Math.Tan(x)),
        "asin" => (1, (x, _) => Math.Asin(x)),
        "acos" => (1, (x, _) => Math.Acos(x)),
        "atan" => (1, (x, _) => Math.Atan(x)),
        "atan2" => (2, Math.Atan2),
        "pow" => (2, Math.Pow),
        _ => null,
    };
}
