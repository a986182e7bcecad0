using System.Collections.Immutable;
using Idem.Engine.Facts;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning;

/// <summary>The rules that the user added, and the SWRL rules in the data. Immutable.</summary>
internal sealed class UserRules
{
    private static readonly Iri Implication = new("http://www.w3.org/2003/11/swrl#Imp");

    private readonly ImmutableDictionary<string, Rule> _added;
    private readonly IReadOnlyList<Rule> _found;
    private readonly HashSet<string> _warnings;

    private UserRules(ImmutableDictionary<string, Rule> added, IReadOnlyList<Rule> found, HashSet<string> warnings)
    {
        (_added, _found, _warnings) = (added, found, warnings);
        All = [.. added.Values, .. found];
    }

    public static UserRules None { get; } = new(ImmutableDictionary<string, Rule>.Empty, [], []);

    /// <summary>The same object for as long as no rule can have changed. A rule that stays in force stays the same object too.</summary>
    public IReadOnlyCollection<Rule> All { get; }

    /// <summary>
    /// The rules after a write. SWRL is read again only if the write may have touched it, and each fault is reported once.
    /// </summary>
    public UserRules Next(
        ImmutableDictionary<string, Rule> added,
        FactView facts,
        int firstNewRow,
        List<Fact> retracted,
        TermDictionary terms,
        Action<string> warn)
    {
        var changed =
            retracted.Concat(Enumerable.Range(firstNewRow, facts.Limit - firstNewRow).Where(facts.IsStored).Select(row => facts[row]));
        if (terms.Find(Implication) == TermId.None || !changed.Any(fact => MayBePartOfRule(fact, terms)))
            return ReferenceEquals(added, _added) ? this : new UserRules(added, _found, _warnings);

        HashSet<string> warnings = [];
        var known = _found.ToDictionary(rule => rule.Text);
        var read = SwrlRules.Read(facts, terms, warning => warnings.Add(warning)).DistinctBy(rule => rule.Text);
        foreach (string warning in warnings.Except(_warnings))
            warn(warning);
        return new UserRules(added, [.. read.Select(rule => known.GetValueOrDefault(rule.Text, rule))], warnings);
    }

    // SWRL borrows lists, labels and facets from the other W3C vocabularies, and editors switch rules off with one of their own.
    private static bool MayBePartOfRule(Fact fact, TermDictionary terms)
    {
        var term = terms.KeyOf(terms.KeyOf(fact.Predicate).EndsWith("-ns#type"u8) ? fact.Object : fact.Predicate);
        return fact.Predicate != TermId.SameAs && (term.StartsWith("<http://www.w3.org/"u8) || term.StartsWith("<http://swrl."u8));
    }
}
