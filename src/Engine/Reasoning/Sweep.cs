using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Programs;

namespace Idem.Engine.Reasoning;

/// <summary>One piece of applying a rule to all the old facts: some rows of one of its atoms, each taken as if it were new.</summary>
internal readonly record struct Sweep(Trigger Trigger, ArraySegment<int> Rows)
{
    // The pieces are cut from all rows of a predicate, so at least one in so many of them should match.
    private const int MostRowsPerMatch = 16;

    /// <summary>Adds the pieces for a rule's most selective atom. False if one worker had better join the whole rule.</summary>
    public static bool TryCut(Clause clause, FactView old, int length, List<Sweep> pieces)
    {
        var (trigger, matches) = clause.Triggers.Where(atom => atom is { Atom: >= 0, Plan: not null })
            .Select(atom => (Atom: atom, Matches: old.Estimate(atom.Pattern.Subject, atom.Pattern.Predicate, atom.Pattern.Object)))
            .DefaultIfEmpty()
            .MinBy(candidate => candidate.Matches);
        if (matches <= 2 * length || trigger.Pattern.Predicate == 0)
            return false;

        var rows = old.RowsSince(1, trigger.Pattern.Predicate);
        if (rows.Count > MostRowsPerMatch * matches)
            return false;

        for (int first = 0; first < rows.Count; first += length)
            pieces.Add(new Sweep(trigger, rows[first..Math.Min(rows.Count, first + length)]));
        return true;
    }

    public void Run(ClauseMatcher matcher)
    {
        var (facts, pattern) = (matcher.All, Trigger.Pattern);
        foreach (int row in Rows.AsSpan())
        {
            var fact = facts[row];
            if (facts.IsStored(row) && Fits(fact.Subject, pattern.Subject) && Fits(fact.Object, pattern.Object))
                matcher.Fire(Triggers.Only(Trigger), fact);
        }

        static bool Fits(int term, int wanted) => wanted == 0 || term == wanted;
    }
}
