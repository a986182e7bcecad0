using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Plans;

namespace Idem.Engine.Reasoning.Maintenance;

/// <summary>
/// The second half of a <see cref="Deletion"/>: stores again what is asserted, or follows in one step from the rows that are left.
/// </summary>
internal sealed class Rederivation(Rounds rounds, int limit, Strata strata, Budget budget)
{
    private readonly Deriver _deriver = rounds.Show(rounds.Derivers[0], limit);

    /// <param name="lost">The facts that were deleted, under the representatives that they had.</param>
    /// <param name="dissolved">The cliques that were dissolved, by those representatives.</param>
    public void Run(List<Fact> lost, Dictionary<int, Clique> dissolved)
    {
        _deriver.Budget = budget;
        foreach (var clique in dissolved.Values)
            RestoreAsserted(clique);

        // No row that is left mentions a former member. Only a constant can give one, and its rule is queued; or a builtin can.
        HashSet<Fact> aboutMembers = [];
        foreach (var fact in lost)
        {
            var pattern = new Fact(Wildcard(fact.Subject), Wildcard(fact.Predicate), Wildcard(fact.Object));
            if (pattern == fact)
                Rederive(fact);
            else if (rounds.Program.HasSeenNames && aboutMembers.Add(pattern))
                RederiveComputed(pattern);
        }

        _deriver.Budget = null;
        rounds.Facts.Seal(rounds.Pass.Workers);

        int Wildcard(int term) => dissolved.ContainsKey(term) ? 0 : term;
    }

    private void RestoreAsserted(Clique clique)
    {
        // Storing a triple moves its assertion to a new row, which this view does not have: each is restored once.
        var facts = rounds.Facts.Current;
        foreach (int member in clique.Members)
        {
            foreach (int row in facts.RowsMentioning(member, Layer.Asserted))
            {
                _deriver.Tick();
                _deriver.Rewrite(facts[row]);
            }
        }
    }

    private void Rederive(Fact fact)
    {
        if (Closure.AssertedForms(rounds.Facts.Current, _deriver.Expansion, fact).Any())
        {
            _deriver.Writer.Store(fact);
            return;
        }

        long before = _deriver.Derivations;
        foreach (var trigger in rounds.Program.Heads.Unifying(fact).TakeWhile(_ => _deriver.Derivations == before))
            Apply(trigger.Clause, fact);
    }

    private void RederiveComputed(Fact pattern)
    {
        foreach (var trigger in rounds.Program.Heads.Unifying(pattern).Where(trigger => trigger.Clause.Shape.Computes))
            Apply(trigger.Clause, pattern);
    }

    private void Apply(Programs.Clause clause, Fact pattern)
    {
        if (clause.Shape.IsMonotone)
            _deriver.ApplyBackwards(clause, pattern);
        else
            strata.Rederive(clause, pattern);
    }
}
