using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Plans;
using Idem.Engine.Reasoning.Programs;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning.Maintenance;

/// <summary>
/// Delete and rederive under rewriting (Motik et al., Combining Rewriting and Incremental Materialisation Maintenance, IJCAI 2015).
/// It deletes all that may have depended on a doubted fact, and puts back what still follows in one step; the materialiser does the rest.
/// </summary>
/// <remarks>
/// After rewriting, the match that made <c>a sameAs b</c> reads <c>r sameAs r</c> and seems to support itself. So when such a match
/// is in doubt, the clique is dissolved: its facts go, and its members get their asserted facts and rule constants back.
/// </remarks>
internal sealed class Deletion
{
    // What looking at one doubted row costs, in the steps of a join.
    private const int StepsPerRow = 8;

    private readonly Rounds _rounds;
    private readonly Strata _strata;
    private readonly Budget _budget;
    private readonly FactView _before;
    private readonly Doubter _doubter;
    private readonly Prover _prover;
    private readonly HashSet<int> _doubted = [];
    private readonly Queue<int> _pending = [];
    private readonly List<int> _overdeleted = [];
    private readonly List<int> _retracted = [];
    private readonly Dictionary<int, Clique> _dissolved = [];

    /// <param name="rounds">The state of the reasoner.</param>
    /// <param name="limit">The rows below this are a closure. Any after them are assertions that no rule has seen.</param>
    /// <param name="strata">Takes what rules with negation or aggregation must look at again.</param>
    /// <param name="budget">What it may cost.</param>
    public Deletion(Rounds rounds, int limit, Strata strata, Budget budget)
    {
        (_rounds, _strata, _budget) = (rounds, strata, budget);
        _before = rounds.Facts.Current with { Limit = limit };
        _doubter = rounds.Show(new Doubter(this) { Budget = budget }, limit);
        _prover = new Prover(rounds.Program, _before, rounds.Pass.Cancellation) { Budget = budget };
    }

    private Cliques Expansion => _doubter.Expansion;

    private FactWriter Writer => _rounds.Facts.Writers[0];

    /// <summary>Doubts a triple that is no longer asserted.</summary>
    public void Retract(Fact written)
    {
        var now = _rounds.Facts.Current;
        if (now.Contains(written, Layer.Asserted))
            return;

        int row = now.Find(written);
        if (row >= _before.Limit)
            Writer.End(row);
        else if (row != 0)
            _retracted.Add(row);

        var stored = Expansion.Rewrite(written);
        if (written.Subject != written.Object && CliqueOf(stored) is { } clique)
            Dissolve(clique);
        Doubt(stored);
    }

    /// <summary>Doubts what a clause derived, now that it has been removed.</summary>
    public void DoubtConsequences(Clause clause)
    {
        if (clause.Shape.HasHead)
            _doubter.Apply(clause, clause.Shape.Relaxed.Whole, default);
    }

    /// <summary>Doubts the stored facts that match a pattern.</summary>
    public void Doubt(Fact pattern)
    {
        for (var rows = new FactCursor(_before, pattern, Layer.Stored); rows.MoveNext();)
        {
            if (CliqueOf(rows.Current) is null)
                Doubt(rows.Row);
        }
    }

    public void Finish()
    {
        Overdelete();
        _overdeleted.ForEach(row => Writer.End(row));

        // A row has room for the dates of one assertion, so a retracted fact that stays stored moves to a new row.
        foreach (int row in _retracted.Where(Writer.End))
            Writer.Store(_before[row]);

        if (_dissolved.Count > 0)
        {
            _rounds.Cliques = _rounds.Cliques.Dissolve(_dissolved.Values);
            _rounds.Program.Restore(_rounds.Cliques, _dissolved.Keys);
        }

        Array.ForEach(_rounds.Derivers, deriver => deriver.ForgetRecent());
        new Rederivation(_rounds, _before.Limit, _strata, _budget).Run(_overdeleted.ConvertAll(row => _before[row]), _dissolved);
    }

    /// <summary>The clique that a fact stands for, if it is ⟨r, sameAs, r⟩. That fact holds for as long as the clique does.</summary>
    private Clique? CliqueOf(Fact fact) =>
        fact.Predicate == TermId.SameAs && fact.Subject == fact.Object ? Expansion.Of(fact.Subject) : null;

    private void Doubt(int row)
    {
        if (_doubted.Add(row))
        {
            _budget.Spend(StepsPerRow);
            _pending.Enqueue(row);
        }
    }

    private void Dissolve(Clique clique)
    {
        // Every link in the graph may have been written with a name that owl:sameAs is about to lose.
        if (clique.Representative == TermId.SameAs)
            throw new MustRecomputeException();
        if (!_dissolved.TryAdd(clique.Representative, clique))
            return;

        _budget.Spend(clique.Size);
        foreach (int row in _before.RowsMentioning(clique.Representative))
            Doubt(row);
    }

    private void Overdelete()
    {
        var stages = _rounds.Program.Deriving;
        var watcher = _strata.WatchChanges(_before.Limit, _budget);
        while (_pending.TryDequeue(out int row))
        {
            var fact = _before[row];
            if (!MentionsClique(fact) && !_rounds.Rulebook.Shortcuts.MayInclude(fact) && _prover.IsCertain(fact))
                continue;

            // Under the axioms a link is a stored fact, and nothing else says where a clique would split.
            if (_doubter.Equality == Idem.Equality.Axioms && _rounds.Derivers[0].IsLink(fact))
                throw new MustRecomputeException();

            _overdeleted.Add(row);
            foreach (var stage in stages)
            {
                stage.Atoms.Feed(fact, _doubter);
                stage.Watches.Feed(fact, watcher);
            }

            _rounds.Rulebook.Specialiser.Withdraw(fact).ForEach(DoubtConsequences);
        }
    }

    // Such a fact is never spared: it may still hold while the copy of it that made the link is gone.
    private bool MentionsClique(Fact fact) =>
        (Expansion.Of(fact.Subject) ?? Expansion.Of(fact.Predicate) ?? Expansion.Of(fact.Object)) is not null;

    /// <summary>Applies rules to a doubted fact, and doubts their heads.</summary>
    private sealed class Doubter(Deletion deletion) : ClauseMatcher(deletion._rounds.Program)
    {
        public override void Fire(Triggers triggers, Fact fact)
        {
            foreach (var trigger in triggers)
                Apply(trigger.Clause, trigger.Clause.Shape.Relaxed.From(trigger.Atom), fact);
        }

        public override bool Conclude(Fact head)
        {
            if (deletion.CliqueOf(head) is not { } clique)
                deletion.Doubt(head);
            else if (Clause.CanLink)
                deletion.Dissolve(clique);
            return false;
        }
    }
}
