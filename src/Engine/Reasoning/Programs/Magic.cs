using Idem.Engine.Expressions;
using Idem.Engine.Reasoning.Plans;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>The predicates and tests that only the built-in rules use. The head of owl-rl.dlog says what each means.</summary>
internal static class Magic
{
    public const string Namespace = "urn:idem:";

    public static readonly Iri Value = new(Namespace + "value");
    public static readonly Iri Member = new(Namespace + "member");
    public static readonly Iri LaterMember = new(Namespace + "laterMember");
    public static readonly Iri RepeatedMember = new(Namespace + "repeatedMember");
    public static readonly Iri EveryMember = new(Namespace + "everyMember");
    public static readonly Iri Chain = new(Namespace + "chain");

    public static bool ReadsList(Operand predicate) =>
        predicate is Constant { Term: Iri iri } && iri.Value.StartsWith(Namespace, StringComparison.Ordinal) && iri != Value;

    /// <summary>The test on ids that a condition amounts to, if any, and its one or two arguments.</summary>
    public static (TermTest Test, Operand First, Operand Second)? AsGuard(Expr condition, bool builtIn) => condition switch
    {
        Call { Function: Builtin.IsLiteral, Arguments: [Variable term] } => ((matcher, id, _) => matcher.Terms.IsLiteral(id), term, term),
        Call { Function: Builtin.Not, Arguments: [Call { Function: Builtin.IsLiteral, Arguments: [Variable term] }] } =>
            ((matcher, id, _) => !matcher.Terms.IsLiteral(id), term, term),
        NamedCall { Arguments: [Operand first, Operand second] } call when builtIn => (TestNamed(call.Function), first, second),
        _ => null,
    };

    private static TermTest TestNamed(Iri function) => function.Value[Namespace.Length..] switch
    {
        "otherResource" => (matcher, x, y) => x != y && !matcher.Terms.IsLiteral(x) && !matcher.Terms.IsLiteral(y),
        "oneIsLiteral" => (matcher, x, y) => matcher.Terms.IsLiteral(x) != matcher.Terms.IsLiteral(y),
        "differentValues" => (matcher, x, y) => x != y && Literal(matcher, x) is { } left
            && Literal(matcher, y) is { } right && Datatypes.AreDifferentValues(left, right),
        "isMembership" => (matcher, term, _) => matcher.Cliques.Members(term).Any(name => IsMembership(matcher.Terms.KeyOf(name))),
        "within" => (matcher, term, type) => Literal(matcher, term) is { } literal
            && Supported(matcher, type).Any(datatype => Datatypes.Contains(datatype, literal)),
        "outside" => (matcher, term, type) => Literal(matcher, term) is { } literal
            && Supported(matcher, type).Any(datatype => IsOutside(datatype, literal)),
        _ => throw new InvalidOperationException($"The built-in rules call {function}, which does not exist."),
    };

    private static bool IsMembership(ReadOnlySpan<byte> key)
    {
        var prefix = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#_"u8;
        return key.StartsWith(prefix) && key[prefix.Length..] is [not (byte)'0', ..] and var number
            && !number.ContainsAnyExceptInRange((byte)'0', (byte)'9');
    }

    private static Literal? Literal(Matcher matcher, int term) => matcher.Terms.IsLiteral(term) ? (Literal)matcher.Terms[term] : null;

    private static IEnumerable<Iri> Supported(Matcher matcher, int datatype) =>
        matcher.Cliques.Members(datatype).Select(name => matcher.Terms[name]).OfType<Iri>().Where(Datatypes.IsSupported);

    // A literal of a datatype that OWL 2 RL does not know may have any value.
    private static bool IsOutside(Iri datatype, Literal literal) =>
        (literal.Language is not null || Datatypes.IsSupported(literal.Datatype))
        && (datatype == Rdfs.Literal ? Datatypes.IsIllTyped(literal) : !Datatypes.Contains(datatype, literal));
}
