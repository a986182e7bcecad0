using System.Collections.Immutable;
using System.Globalization;
using System.Text;
using Idem.Engine.Expressions;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Explanation.Printing;

/// <summary>Some words about terms, which are put together once the prefixes are known.</summary>
internal delegate string Phrase(Wording wording);

/// <summary>The words of a proof, the same in every format. Nothing that it returns can act on a terminal.</summary>
internal sealed class Wording(IReadOnlyDictionary<string, string>? prefixes)
{
    private static readonly KeyValuePair<string, string>[] Standard =
        [new("rdf", Rdf.Namespace), new("rdfs", Rdfs.Namespace), new("owl", Owl.Namespace), new("xsd", Xsd.Namespace)];

    private readonly KeyValuePair<string, string>[] _prefixes =
    [
        .. (prefixes ?? ImmutableDictionary<string, string>.Empty).Concat(Standard).DistinctBy(prefix => prefix.Key)
            .Where(prefix => prefix.Key != "_" && IsPlain(prefix.Key) && !string.IsNullOrEmpty(prefix.Value))
            .OrderByDescending(prefix => prefix.Value.Length).ThenBy(prefix => prefix.Key, StringComparer.Ordinal),
    ];

    public string Of(Term term) => Escape(term switch
    {
        Iri iri => Shorten(iri),
        Literal { Language: null } literal when new Constant(literal).Print() is var text && literal.Datatype != Xsd.String =>
            text.StartsWith('"') ? $"{new Literal(literal.Value)}^^{Shorten(literal.Datatype)}" : text,
        _ => term.ToString(),
    });

    public string Of(Triple fact) => $"{Of(fact.Subject)} {Of(fact.Predicate)} {Of(fact.Object)}";

    public string Of(Phrase phrase) => Escape(phrase(this));

    /// <summary>A premise as a rule writes it, with terms for the variables that have them.</summary>
    public string Of(Premise premise, Dictionary<Variable, Term> terms)
    {
        return premise switch
        {
            Atom atom => $"[{Show(atom.Subject)}, {Show(atom.Predicate)}, {Show(atom.Object)}]",
            Condition condition => $"FILTER({Show(condition.Test)})",
            Assignment assignment => $"BIND({Show(assignment.Value)} AS {Show(assignment.Target)})",
            _ when !StackGuard.HasRoom => StackGuard.OnFreshStack(() => Of(premise, terms)),
            Negation { Locals.IsEmpty: true, Body: [Atom atom] } => $"NOT {Of(atom, terms)}",
            Negation { Locals.IsEmpty: true } negation => $"NOT ({List(negation.Body)})",
            Negation negation => $"NOT EXISTS {string.Join(", ", negation.Locals)} IN ({List(negation.Body)})",
            _ => $"AGGREGATE({List(((Aggregation)premise).Body)}{string.Concat(((Aggregation)premise).Aggregates.Select(Result))})",
        };

        string List(ImmutableArray<Premise> body) => string.Join(", ", body.Select(inner => Of(inner, terms)));

        string Result(Aggregate aggregate) => $" BIND {aggregate.Print(Replace)} AS {Show(aggregate.Target)}";

        string Show(Expr expr) => expr.Print(Replace);

        string? Replace(Expr node) =>
            node is Constant constant ? Of(constant.Term)
            : node is Variable variable && terms.TryGetValue(variable, out var term) ? Of(term)
            : null;
    }

    public string FactOf(ProofStep step) => step.Fact is { } fact ? Of(fact) : "a contradiction";

    public string ReasonOf(ProofStep step) => step switch
    {
        { Kind: ProofStepKind.Asserted, Asserted: [{ Graph: null }] } => "asserted",
        { Kind: ProofStepKind.Asserted } =>
            $"asserted in {string.Join(", ", step.Asserted.Select(quad => quad.Graph is null ? "the default graph" : Of(quad.Graph)))}",
        { Kind: ProofStepKind.Links, Premises.Count: 1 } => "by symmetry",
        { Kind: ProofStepKind.Links } => FormattableString.Invariant($"by {step.Premises.Count} links"),
        { Kind: ProofStepKind.Substitution } => "by substitution",
        _ => $"by rule {Escape(step.Rule!.Name)}",
    };

    public string LineOf(ProofStep step) => $"{FactOf(step)}  ({ReasonOf(step)})";

    /// <summary>All that there is to say when there is no proof.</summary>
    public string DenialOf(Proof proof) =>
        proof.Fact is { } fact ? $"{Of(fact)} does not hold." : $"This violation of {Escape(proof.Violation!.Rule)} does not hold.";

    private static bool IsPlain(string name) => name.All(unit => char.IsLetterOrDigit(unit) || unit is '_' or '-');

    // Line separators and the marks that reorder text mislead a reader as controls do.
    private static bool IsUnsafe(char unit) =>
        char.IsControl(unit) || unit is '\u061C' or '\u200E' or '\u200F' or (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static string Escape(string text)
    {
        if (!text.Any(IsUnsafe))
            return text;

        var escaped = new StringBuilder();
        foreach (char unit in text)
            _ = IsUnsafe(unit) ? escaped.Append(CultureInfo.InvariantCulture, $"\\u{(int)unit:X4}") : escaped.Append(unit);
        return escaped.ToString();
    }

    private string Shorten(Iri iri)
    {
        foreach (var (prefix, space) in _prefixes)
        {
            if (iri.Value.StartsWith(space, StringComparison.Ordinal) && iri.Value[space.Length..] is var local && IsPlain(local))
                return $"{prefix}:{local}";
        }

        return iri.ToString();
    }
}
