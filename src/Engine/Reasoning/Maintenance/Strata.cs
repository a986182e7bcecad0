using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Plans;
using Idem.Engine.Reasoning.Programs;

namespace Idem.Engine.Reasoning.Maintenance;

/// <summary>
/// Runs the rules with negation or aggregation during one pass, each stratum when all that it negates or aggregates is final.
/// A stratum first doubts the heads that changes to those facts may affect, and then derives them again.
/// </summary>
internal sealed class Strata(Rounds rounds, Stratifier stratifier, int firstNewRow, Budget budget)
{
    // Patterns for heads, with the clause that they concern. They may mention resources that have been merged since.
    private readonly HashSet<(Clause Clause, Fact Pattern)> _affected = [];
    private readonly HashSet<(Clause Clause, Fact Pattern)> _toRederive = [];
    private int _reconciled;

    /// <summary>A matcher that notes which heads are affected by the facts that it is fed.</summary>
    public ClauseMatcher WatchChanges(int limit, Budget? cost = null) =>
        rounds.Show(new Watcher(rounds.Program, _affected) { Budget = cost }, limit);

    /// <summary>Has a clause look for the heads that fit a pattern, when its stratum runs.</summary>
    public void Rederive(Clause clause, Fact pattern) => _toRederive.Add((clause, pattern));

    /// <summary>Takes one step in the lowest stratum that has work. Every other stage must be at its fixpoint.</summary>
    /// <param name="grown">The resources whose cliques have gained names in this pass.</param>
    public bool Advance(List<int> grown)
    {
        if (_reconciled == 0)
            stratifier.Arrange(rounds.Cliques);

        foreach (var stage in rounds.Program.Strata)
        {
            if (stage.Stratum > _reconciled)
            {
                _reconciled++;
                Reconcile(stage, grown);
                return true;
            }

            if (Rederive(stage) || rounds.Apply(stage, rounds.Derivers))
                return true;
        }

        return false;
    }

    private void Reconcile(Stage stage, List<int> grown)
    {
        if (firstNewRow == 1 || stage.Clauses.Count == 0)
        {
            // Nothing was stored before, so nothing can be in doubt.
            foreach (var clause in stage.Clauses)
                stage.Queue(clause);
            return;
        }

        // What was deleted has been watched already, while it could still be joined with the facts around it.
        var facts = rounds.Facts.Current;
        var watcher = WatchChanges(facts.Limit);
        foreach (int row in Enumerable.Range(firstNewRow, facts.Limit - firstNewRow).Where(facts.IsStored))
            stage.Watches.Feed(facts[row], watcher);
        foreach (int row in grown.Select(rounds.Cliques.Representative).Distinct().SelectMany(resource => facts.RowsMentioning(resource)))
        {
            stage.Watches.Feed(facts[row], watcher);
            stage.Atoms.Feed(facts[row], watcher);
        }

        if (Take(_affected, stage) is not { Count: > 0 } affected)
            return;

        var deletion = new Deletion(rounds, facts.Limit, this, budget);
        affected.ForEach(head => deletion.Doubt(head.Pattern));
        deletion.Finish();
        _toRederive.UnionWith(affected);
    }

    private bool Rederive(Stage stage)
    {
        if (_toRederive.Count == 0 || Take(_toRederive, stage) is not { Count: > 0 } heads)
            return false;

        rounds.ForEachRange(heads.Count, heads.Count, (deriver, first, end) =>
        {
            foreach (var (clause, pattern) in heads[first..end])
                deriver.ApplyBackwards(clause, pattern);
        });
        return true;
    }

    private List<(Clause Clause, Fact Pattern)> Take(HashSet<(Clause Clause, Fact Pattern)> heads, Stage stage)
    {
        var taken = heads.Where(head => head.Clause.Stage == stage).ToList();
        heads.ExceptWith(taken);
        return taken.ConvertAll(head => (head.Clause, rounds.Program.Cliques.Rewrite(head.Pattern)));
    }

    private sealed class Watcher(RuleProgram program, HashSet<(Clause, Fact)> affected) : ClauseMatcher(program)
    {
        // A positive atom is fed only the facts of grown cliques, which matter to it only through their names.
        public override void Fire(Triggers triggers, Fact fact)
        {
            foreach (var trigger in triggers)
            {
                var shape = trigger.Clause.Shape;
                Apply(trigger.Clause, trigger.Atom < 0 ? trigger.Plan : shape.SeesNames ? shape.Relaxed.From(trigger.Atom) : null, fact);
            }
        }

        public override bool Conclude(Fact head)
        {
            affected.Add((Clause, head));
            return false;
        }
    }
}
