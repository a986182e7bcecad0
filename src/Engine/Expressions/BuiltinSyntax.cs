namespace Idem.Engine.Expressions;

/// <summary>How tightly a form binds, loosest first.</summary>
internal enum Precedence
{
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Unary,
    Primary,
}

/// <summary>How SPARQL writes each builtin.</summary>
internal static class BuiltinSyntax
{
    private static Dictionary<string, Builtin>? _functions;

    public static Precedence PrecedenceOf(Builtin builtin) => builtin switch
    {
        Builtin.Or => Precedence.Or,
        Builtin.And => Precedence.And,
        >= Builtin.Equal and <= Builtin.NotIn => Precedence.Comparison,
        Builtin.Add or Builtin.Subtract => Precedence.Sum,
        Builtin.Multiply or Builtin.Divide => Precedence.Product,
        Builtin.Not or Builtin.Plus or Builtin.Negate => Precedence.Unary,
        _ => Precedence.Primary,
    };

    public static string NameOf(Builtin builtin) => builtin switch
    {
        Builtin.Or => "||",
        Builtin.And => "&&",
        Builtin.Not => "!",
        Builtin.Equal => "=",
        Builtin.NotEqual => "!=",
        Builtin.Less => "<",
        Builtin.LessOrEqual => "<=",
        Builtin.Greater => ">",
        Builtin.GreaterOrEqual => ">=",
        Builtin.NotIn => "NOT IN",
        Builtin.Add or Builtin.Plus => "+",
        Builtin.Subtract or Builtin.Negate => "-",
        Builtin.Multiply => "*",
        Builtin.Divide => "/",
        Builtin.EncodeForUri => "ENCODE_FOR_URI",
        _ => builtin.ToString().ToUpperInvariant(),
    };

    public static string NameOf(AggregateFunction function) =>
        function == AggregateFunction.GroupConcat ? "GROUP_CONCAT" : function.ToString().ToUpperInvariant();

    /// <summary>The function that a keyword names, in any case.</summary>
    public static Builtin? FunctionNamed(string keyword) =>
        (_functions ??= ListFunctions()).TryGetValue(keyword, out var function) ? function : null;

    public static AggregateFunction? AggregateNamed(string keyword) => keyword.ToUpperInvariant() switch
    {
        "COUNT" => AggregateFunction.Count,
        "SUM" => AggregateFunction.Sum,
        "MIN" => AggregateFunction.Min,
        "MAX" => AggregateFunction.Max,
        "AVG" => AggregateFunction.Avg,
        "SAMPLE" => AggregateFunction.Sample,
        "GROUP_CONCAT" => AggregateFunction.GroupConcat,
        _ => null,
    };

    /// <summary>How many arguments a function is written with.</summary>
    public static (int Least, int Most) ArityOf(Builtin function) => function switch
    {
        Builtin.Rand or Builtin.Now or Builtin.Uuid or Builtin.StrUuid => (0, 0),
        Builtin.BNode => (0, 1),
        Builtin.Coalesce or Builtin.Concat => (0, int.MaxValue),
        Builtin.SameTerm or Builtin.StrDt or Builtin.StrLang or Builtin.LangMatches => (2, 2),
        Builtin.StrStarts or Builtin.StrEnds or Builtin.Contains or Builtin.StrBefore or Builtin.StrAfter => (2, 2),
        Builtin.Substr or Builtin.Regex => (2, 3),
        Builtin.If => (3, 3),
        Builtin.Replace => (3, 4),
        _ => (1, 1),
    };

    /// <summary>A sentence that refuses a call with too few or too many arguments, or null.</summary>
    public static string? ArityFault(string function, (int Least, int Most) arity, int count) => arity switch
    {
        _ when count >= arity.Least && count <= arity.Most => null,
        (1, 1) => $"{function} takes 1 argument, but has {count}.",
        _ when arity.Least == arity.Most => $"{function} takes {arity.Least} arguments, but has {count}.",
        _ => $"{function} takes {arity.Least} or {arity.Most} arguments, but has {count}.",
    };

    private static Dictionary<string, Builtin> ListFunctions()
    {
        var functions = new Dictionary<string, Builtin>(StringComparer.OrdinalIgnoreCase);
        (functions["URI"], functions["ISURI"]) = (Builtin.Iri, Builtin.IsIri);
        for (var function = Builtin.Bound; function <= Builtin.Sha512; function++)
            functions[NameOf(function)] = function;
        return functions;
    }
}
