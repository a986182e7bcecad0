using Idem.Engine.Expressions.Values;
using Idem.Engine.Terms;

namespace Idem.Engine.Expressions.Functions;

/// <summary>The table from each builtin, other than the four of arithmetic, to what computes it.</summary>
internal static class BuiltinNodes
{
    public static CompiledExpr Create(Builtin builtin, CompiledExpr[] arguments, GraphLimits limits) => builtin switch
    {
        <= Builtin.IsNumeric => CreateOperator(builtin, arguments),
        <= Builtin.StrUuid => CreateOnTerms(builtin, arguments),
        <= Builtin.Replace => CreateOnStrings(builtin, arguments, limits),
        <= Builtin.Rand => CreateOnNumbers(builtin, arguments),
        Builtin.Now => new NullaryNode(row => row.Now),
        <= Builtin.Tz => new ValueNode(arguments[0], value => DateFunctions.Part(builtin, value)),
        _ => new UnaryNode(arguments[0], term => Hashes.Of(builtin, term)),
    };

    private static CompiledExpr CreateOperator(Builtin builtin, CompiledExpr[] arguments) => builtin switch
    {
        Builtin.Or or Builtin.And => new ConnectiveNode(arguments, decidedBy: builtin == Builtin.Or),
        Builtin.Not => new NotNode(arguments[0]),
        Builtin.Equal or Builtin.NotEqual =>
            KeyEqualityNode.Before(new ComparisonNode(builtin, arguments[0], arguments[1]), builtin, arguments),
        <= Builtin.GreaterOrEqual => new ComparisonNode(builtin, arguments[0], arguments[1]),
        Builtin.In => new InNode(arguments[0], arguments[1..]),
        Builtin.NotIn => new NotNode(new InNode(arguments[0], arguments[1..])),
        Builtin.Plus => OnNumber(arguments[0], number => number),
        Builtin.Negate => new ArithmeticNode(arguments[0], [(Builtin.Multiply, new ConstantNode(Literals.Of(-1)))]),
        Builtin.Bound => new BoundNode(arguments[0]),
        Builtin.If => new IfNode(arguments[0], arguments[1], arguments[2]),
        Builtin.Coalesce => new CoalesceNode(arguments),
        Builtin.SameTerm => new BinaryNode(arguments, (left, right) => Literals.Of(left == right)),
        Builtin.IsIri => new KindTestNode(TermKind.Iri, arguments[0]),
        Builtin.IsBlank => new KindTestNode(TermKind.BlankNode, arguments[0]),
        Builtin.IsLiteral => new KindTestNode(TermKind.Literal, arguments[0]),
        _ => new UnaryNode(arguments[0], term => Literals.Of(Value.Of(term).Kind == ValueKind.Number)),
    };

    private static CompiledExpr CreateOnTerms(Builtin builtin, CompiledExpr[] arguments) => builtin switch
    {
        Builtin.Str => new UnaryNode(arguments[0], TermFunctions.Str),
        Builtin.Lang => new UnaryNode(arguments[0], TermFunctions.Lang),
        Builtin.Datatype => new UnaryNode(arguments[0], term => (term as Literal)?.Datatype),
        Builtin.Iri when arguments.Length == 1 => new UnaryNode(arguments[0], term => TermFunctions.ToIri(term, null)),
        Builtin.Iri => new BinaryNode(arguments, TermFunctions.ToIri),
        Builtin.BNode when arguments.Length == 0 => new NullaryNode(_ => new BlankNode()),
        Builtin.BNode => new NullaryNode(row => arguments[0].Evaluate(row).AsSimple() is { } label ? row.BlankNodeFor(label.Value) : null),
        Builtin.StrDt => new BinaryNode(arguments, TermFunctions.StrDt),
        Builtin.StrLang => new BinaryNode(arguments, TermFunctions.StrLang),
        Builtin.Uuid => new NullaryNode(_ => new Iri($"urn:uuid:{Guid.NewGuid()}")),
        _ => new NullaryNode(_ => new Literal(Guid.NewGuid().ToString())),
    };

    private static CompiledExpr CreateOnStrings(Builtin builtin, CompiledExpr[] arguments, GraphLimits limits) => builtin switch
    {
        Builtin.StrLen => new ValueNode(arguments[0], StringFunctions.Length),
        Builtin.Substr => new NativeNode(StringFunctions.Substring, arguments),
        Builtin.UCase => new UnaryNode(arguments[0], StringFunctions.UpperCase),
        Builtin.LCase => new UnaryNode(arguments[0], StringFunctions.LowerCase),
        Builtin.StrStarts => KeyTextNode.Before(new BinaryNode(arguments, StringFunctions.StartsWith), builtin, arguments),
        Builtin.StrEnds => KeyTextNode.Before(new BinaryNode(arguments, StringFunctions.EndsWith), builtin, arguments),
        Builtin.Contains => KeyTextNode.Before(new BinaryNode(arguments, StringFunctions.Contains), builtin, arguments),
        Builtin.StrBefore => new BinaryNode(arguments, StringFunctions.Before),
        Builtin.StrAfter => new BinaryNode(arguments, StringFunctions.After),
        Builtin.EncodeForUri => new UnaryNode(arguments[0], term => StringFunctions.EncodeForUri(term, limits)),
        Builtin.Concat => new NativeNode(terms => StringFunctions.Concat(terms, limits), arguments),
        Builtin.LangMatches => new BinaryNode(arguments, StringFunctions.LangMatches),
        _ => RegexNode.Create(builtin, arguments, limits),
    };

    private static CompiledExpr CreateOnNumbers(Builtin builtin, CompiledExpr[] arguments) => builtin switch
    {
        Builtin.Abs => OnNumber(arguments[0], number => number.Abs()),
        Builtin.Round => OnNumber(arguments[0], number => number.Round()),
        Builtin.Ceil => OnNumber(arguments[0], number => number.Ceiling()),
        Builtin.Floor => OnNumber(arguments[0], number => number.Floor()),
        _ => new NullaryNode(_ => Numeric.OfDouble(Random.Shared.NextDouble()).ToLiteral()),
    };

    private static ValueNode OnNumber(CompiledExpr argument, Func<Numeric, Numeric> function) =>
        new(argument, value => value.Kind == ValueKind.Number ? Value.Of(function(value.Number)) : default);
}
