using System.Collections.Immutable;
using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Maintenance;
using Idem.Engine.Reasoning.Plans;
using Idem.Engine.Reasoning.Programs;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning;

/// <summary>Keeps the stored facts and the cliques in step with the asserted triples and the rules.</summary>
internal sealed class Reasoner(TermDictionary terms, FactTable facts, KnowledgeGraphOptions options, BuiltInRules builtIns)
{
    /// <summary>The most violations, and warnings of one kind, that one pass reports.</summary>
    public const int MostFindings = 100;

    private readonly TermWriter[] _termWriters =
        [.. facts.Writers.Select((_, worker) => worker == 0 ? terms.Writer : new TermWriter(terms))];
    private State _state = State.Initial;
    private State _committed = State.Initial;

    // All that is derived from a state. A rollback drops what it may have spoilt, and the next pass builds it again.
    private Rulebook? _rulebook;
    private Machinery? _machinery;

    public Cliques Cliques => _state.Cliques;

    /// <summary>The rules in force that the user wrote, or that were found in the data.</summary>
    public UserRules Rules => _state.Rules;

    /// <summary>How many ended rows reasoning has stepped over: what not compacting has cost.</summary>
    public long RowsSkipped { get; set; }

    /// <summary>
    /// Brings the closure up to date. False if that would cost more than computing it in a new store, which is then the only way on.
    /// </summary>
    public bool TryUpdate(List<Fact> retracted, ImmutableDictionary<string, Rule> rules, Pass pass)
    {
        facts.Seal(pass.Workers);
        var machinery = _machinery ??= Assemble(pass.Cancellation);
        machinery.Rounds.Pass = pass;
        try
        {
            Update(machinery, retracted, _state.Rules.Next(rules, facts.Current, _state.Limit, retracted, terms, pass.Report.Warnings.Add));
            return true;
        }
        catch (MustRecomputeException)
        {
            return false;
        }
        finally
        {
            foreach (var deriver in machinery.Rounds.Derivers)
            {
                deriver.ReportTo(pass.Report);
                (RowsSkipped, deriver.RowsSkipped) = (RowsSkipped + deriver.RowsSkipped, 0);
            }
        }
    }

    /// <summary>The violations of the closure as it is now, up to <see cref="MostFindings"/>.</summary>
    public IReadOnlyList<Violation> Violations(Closure closure, CancellationToken cancellation) =>
        ViolationFinder.FindAll(_rulebook!.Program, closure, MostFindings, cancellation);

    public void Commit()
    {
        _committed = _state;
        _machinery?.Rounds.Pass = null!;
    }

    public void Rollback()
    {
        _state = _committed;
        if (_machinery?.Rounds.Pass is not null)
            _machinery = null;
        if (_rulebook?.Program.Revision != _committed.Revision)
            _rulebook = null;

        // A merge or a split that touched no clause must not apply to the clauses that are added later.
        _rulebook?.Program.Rewrite(_committed.Cliques, losers: []);
    }

    private void Update(Machinery machinery, List<Fact> retracted, UserRules rules)
    {
        var (rounds, materialiser, stratifier) = machinery;
        var (rulebook, firstNewRow) = (rounds.Rulebook, _state.Limit);
        var budget = new Budget(options.Tuning.DeletionAllowance + facts.StoredCount);
        var strata = new Strata(rounds, stratifier, firstNewRow, budget);
        bool rulesChanged = !ReferenceEquals(rules.All, _state.Rules.All);

        var removed = rulesChanged ? rulebook.KeepOnly(rules.All) : [];
        if (retracted.Count + removed.Count > 0)
        {
            var deletion = new Deletion(rounds, firstNewRow, strata, budget);
            removed.ForEach(deletion.DoubtConsequences);
            retracted.ForEach(deletion.Retract);
            deletion.Finish();
        }

        if (rulesChanged)
            rulebook.Add(rules.All, rounds.Pass.Workers, worker => _termWriters[worker].Intern);
        materialiser.Materialise(firstNewRow, strata);
        CheckConstraints(rounds, firstNewRow);
        _state = new State(facts.Limit, rounds.Cliques, rules, rulebook.StoresReflexivity, rulebook.Program.Revision);
    }

    private void CheckConstraints(Rounds rounds, int firstNewRow)
    {
        var report = rounds.Pass.Report;
        var finders = Array.ConvertAll(rounds.Derivers, _ => new ViolationFinder(rounds.Program, MostFindings));
        if (rounds.Apply(rounds.Program.Constraints, finders) && Array.Exists(finders, finder => finder.HasFindings))
        {
            report.Violations.AddRange(ViolationFinder.Merge(finders, MostFindings));
            report.Warnings.AddRange(ViolationFinder.WarningsOf(finders, MostFindings));
        }

        if (options.Reasoning != Idem.Reasoning.None)
            report.Warnings.AddRange(Imports.Missing(facts.Current, firstNewRow, terms));
    }

    private Machinery Assemble(CancellationToken cancellation)
    {
        if (_rulebook is null)
        {
            var rulebook = new Rulebook(terms, terms.Writer.Intern, options, builtIns);
            if (_state != State.Initial)
            {
                rulebook.Resume(
                    facts.Current with { Limit = _state.Limit }, _state.Cliques, _state.Rules.All, _state.StoresReflexivity, cancellation);
                _state = _committed = _committed with { Revision = rulebook.Program.Revision };
            }

            _rulebook = rulebook;
        }

        var rounds = new Rounds(facts, _rulebook, _termWriters, _state.Cliques);
        return new Machinery(rounds, new Materialiser(rounds), new Stratifier(rounds.Program));
    }

    private sealed record Machinery(Rounds Rounds, Materialiser Materialiser, Stratifier Stratifier);

    /// <summary>What a finished pass leaves. The rows below <paramref name="Limit"/> are the closure.</summary>
    private sealed record State(int Limit, Cliques Cliques, UserRules Rules, bool StoresReflexivity, long Revision)
    {
        public static readonly State Initial = new(1, Cliques.None, UserRules.None, false, -1);
    }
}
