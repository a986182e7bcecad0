using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Maintenance;
using Idem.Engine.Reasoning.Programs;

namespace Idem.Engine.Reasoning;

/// <summary>
/// Computes the closure of the new rows (Motik, Nenov, Piro and Horrocks, Handling owl:sameAs via Rewriting, AAAI 2015).
/// </summary>
internal sealed class Materialiser(Rounds rounds)
{
    private readonly Rewriter _rewriter = new(rounds);
    private readonly TransitiveClosure _transitive = new(rounds);
    private readonly AxiomFinder[] _axiomFinders = [.. rounds.Derivers.Select(_ => new AxiomFinder(rounds.Program))];
    private int _namesSeen;

    /// <summary>
    /// Always runs the earliest stage that has work. Axioms come before data, so that few rules meet old facts;
    /// links come before other rules, so that those derive each fact once, under its final representatives.
    /// </summary>
    public void Materialise(int firstNewRow, Strata strata)
    {
        var program = rounds.Program;
        foreach (var stage in program.Stages)
            stage.Cursor = firstNewRow;
        _rewriter.Grown.Clear();
        _namesSeen = 0;

        _rewriter.RewriteAsserted(firstNewRow);
        while (ApplyRules(program.Schema)
            || Specialise()
            || DeriveShortcuts()
            || ApplyRules(program.Links)
            || _rewriter.MergeResources()
            || rounds.Rulebook.AddReflexivityIfRead()
            || ApplyRules(program.Data)
            || _transitive.Close(program.Transitive)
            || ApplyRulesToNewNames()
            || strata.Advance(_rewriter.Grown))
        {
            rounds.Pass.Cancellation.ThrowIfCancellationRequested();
        }
    }

    private bool ApplyRules(Stage stage) => rounds.Apply(stage, rounds.Derivers);

    private bool Specialise()
    {
        var templates = rounds.Program.Templates;
        int firstNewRow = templates.Cursor;
        if (!rounds.Apply(templates, _axiomFinders) && _rewriter.RewrittenAxioms.Count == 0)
            return false;

        var lists = new RdfLists(rounds.Facts.Current, rounds.Cliques, rounds.Program);
        if (firstNewRow > 1)
            FindAxiomsOfChangedLists(lists, firstNewRow);
        foreach (var axiom in _rewriter.RewrittenAxioms.Where(rounds.Rulebook.Shortcuts.MayInclude))
        {
            if (rounds.Facts.Current.Contains(axiom))
                FindAxiomsAgain(axiom);
        }

        _rewriter.RewrittenAxioms.Clear();
        foreach (var finder in _axiomFinders)
            rounds.Rulebook.Specialiser.Specialise(finder, lists);
        if (lists.GaveUp)
            rounds.Pass.Report.Warnings.Add(
                $"A list in an axiom branches in more than {RdfLists.MostAlternatives} ways, and only that many were read.");
        return true;
    }

    /// <summary>Every row before these has been specialised, and these need not be.</summary>
    private bool DeriveShortcuts()
    {
        var program = rounds.Program;
        if (!_transitive.Close(program.Hierarchies) && !ApplyRules(program.Inheritance))
            return false;

        if (rounds.Rulebook.Shortcuts.AreSafe)
            program.Templates.Cursor = rounds.Facts.Limit;
        return true;
    }

    private void FindAxiomsOfChangedLists(RdfLists lists, int firstNewRow)
    {
        var older = rounds.Facts.Current with { Limit = firstNewRow };
        foreach (int cell in lists.ChangedSince(firstNewRow))
        {
            foreach (var fact in older.Scan(0, 0, cell))
                FindAxiomsAgain(fact);
        }
    }

    private void FindAxiomsAgain(Fact old) => rounds.Program.Templates.Atoms.Feed(old, rounds.Show(_axiomFinders[0], rounds.Facts.Limit));

    /// <summary>A builtin sees every name of a clique, so it must run again when one gains a name, though no fact of it is new.</summary>
    private bool ApplyRulesToNewNames()
    {
        var program = rounds.Program;
        if (_namesSeen == _rewriter.Grown.Count || !program.HasSeenNames || program.Options.Equality != Idem.Equality.Rewrite)
            return false;

        int[] grown = [.. _rewriter.Grown.Skip(_namesSeen).Select(rounds.Cliques.Representative).Distinct()];
        _namesSeen = _rewriter.Grown.Count;
        var facts = rounds.Facts.Current;
        rounds.ForEachRange(grown.Length, grown.Sum(rounds.Facts.Degree), (deriver, first, end) =>
        {
            deriver.SeeksNewNames = true;
            foreach (int row in grown[first..end].SelectMany(resource => facts.RowsMentioning(resource)))
            {
                program.Links.Atoms.Feed(facts[row], deriver);
                program.Data.Atoms.Feed(facts[row], deriver);
            }

            deriver.SeeksNewNames = false;
        });
        return true;
    }
}
