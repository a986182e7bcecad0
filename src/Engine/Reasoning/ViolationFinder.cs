using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Programs;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning;

/// <summary>Collects the matches of constraints, up to a limit. Matches that differ only in names or in order count once.</summary>
internal sealed class ViolationFinder(RuleProgram program, int limit) : ClauseMatcher(program)
{
    /// <summary>The one constraint whose matches are no contradiction.</summary>
    private const string WarningRule = "eq-literal";

    private readonly Dictionary<string, Violation> _violations = [];
    private readonly HashSet<string> _warnings = [];

    /// <summary>Every violation in a complete closure, up to a limit.</summary>
    public static IReadOnlyList<Violation> FindAll(RuleProgram program, Equality.Closure closure, int limit, CancellationToken cancellation)
    {
        var finder = new ViolationFinder(program, limit);
        finder.Look(closure.Facts, closure.Facts.Limit, closure.Cliques, cancellation);
        foreach (var constraint in program.Constraints.Clauses.Where(clause => clause.Rule.Name != WarningRule))
            finder.Evaluate(constraint);
        return Merge([finder], limit);
    }

    /// <summary>What several workers found, in an order that does not depend on which found what.</summary>
    public static List<Violation> Merge(ViolationFinder[] finders, int limit) =>
    [
        .. finders.SelectMany(
            finder => finder._violations.Values.Select(violation => (violation, Text: violation.ToString(), Key: KeyOf(violation))))
            .OrderBy(found => found.Text, StringComparer.Ordinal)
            .DistinctBy(found => found.Key).Take(limit).Select(found => found.violation),
    ];

    public static IEnumerable<string> WarningsOf(ViolationFinder[] finders, int limit) =>
        finders.SelectMany(finder => finder._warnings).Distinct().Order(StringComparer.Ordinal).Take(limit);

    public bool HasFindings => _violations.Count + _warnings.Count > 0;

    public override bool Conclude(Fact head)
    {
        bool isWarning = Clause.Rule.Name == WarningRule;
        if ((isWarning ? _warnings.Count : _violations.Count) >= limit)
            return true;

        Triple[] facts = [.. Axioms().Concat(Clause.Shape.Body.Atoms.Select(atom => atom.Read(Registers))).Select(Decode).Distinct()];
        if (isWarning)
            _warnings.Add($"A literal never joins a clique, so this stays a plain fact: {facts[0]}");
        else if (new Violation(Clause.Rule.Name, facts) is var violation)
            _violations.TryAdd(KeyOf(violation), violation);
        return false;
    }

    private static string KeyOf(Violation violation) =>
        violation.Rule + string.Concat(violation.Facts.Select(fact => Unordered(fact).ToString()).Order(StringComparer.Ordinal));

    // Two literals are equated in both directions, which is one contradiction.
    private static Triple Unordered(Triple fact) =>
        fact.Predicate == Owl.SameAs && string.CompareOrdinal(fact.Subject.ToString(), fact.Object.ToString()) > 0
            ? new Triple(fact.Object, fact.Predicate, fact.Subject)
            : fact;

    /// <summary>The axioms of the clause; of a list, only the cells that hold the members concerned.</summary>
    private IEnumerable<Fact> Axioms()
    {
        var lists = new RdfLists(All, Cliques, Program);
        return Clause.Origins[0].Axioms.Where(axiom =>
            axiom.Predicate != lists.Rest && (axiom.Predicate != lists.First || Clause.Constants.Contains(axiom.Object)));
    }

    private Triple Decode(Fact fact) => new(Canonical(fact.Subject), Canonical(fact.Predicate), Canonical(fact.Object));

    private Term Canonical(int term) => Terms[Cliques.Canonical(term)];
}
