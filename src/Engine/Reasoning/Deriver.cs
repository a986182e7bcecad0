using System.Diagnostics;
using System.Runtime.CompilerServices;
using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Programs;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning;

/// <summary>
/// An equality that joined two cliques: the representative that lost, the two names, and the clause unless it was asserted.
/// </summary>
internal readonly record struct Link(int Loser, int First, int Second, Clause? Clause);

/// <summary>One worker of the materialiser: it applies rules, stores their heads, and turns equalities into merges.</summary>
internal sealed class Deriver(RuleProgram program, FactWriter writer, TermWriter termWriter, UnionFind unionFind) : ClauseMatcher(program)
{
    private const int RecentFacts = 1 << 12;
    private const int WorthPruning = 4;

    // Neighbouring facts often derive the same head, and this saves looking it up in the table again.
    private Fact[] _recent = new Fact[1];
    private Inventions? _inventions;
    private Profile? _profile;
    private long _applications;

    public FactWriter Writer => writer;

    /// <summary>The links that it has put into the union-find since the last merge.</summary>
    public List<Link> Links { get; set; } = [];

    public long Derivations { get; private set; }

    /// <summary>Whether to apply only the rules that can tell names apart.</summary>
    public bool SeeksNewNames { get; set; }

    /// <summary>Forgets the facts it has stored, since some may have been deleted.</summary>
    public void ForgetRecent() => _recent = _recent.Length == 1 && _recent[0] == default ? _recent : new Fact[1];

    public void ExpectManyFacts() => _recent = _recent.Length == RecentFacts ? _recent : new Fact[RecentFacts];

    /// <summary>Hands over what it has counted, at the end of a pass.</summary>
    public void ReportTo(Report report)
    {
        report.RuleApplications += _applications;
        report.Derivations += Derivations;
        if (_profile is not null)
            report.Profile.Add(_profile);
        (_applications, Derivations, _profile, _inventions) = (0, 0, null, null);
        ForgetRecent();
    }

    public override void Fire(Triggers triggers, Fact fact)
    {
        if (SeeksNewNames || Program.Options.ProfileRules)
        {
            FireSelectively(triggers, fact);
            return;
        }

        foreach (var trigger in triggers)
        {
            _applications++;
            Fire(trigger, fact);
        }
    }

    public override void Evaluate(Clause clause)
    {
        using var cost = Measure(clause);
        base.Evaluate(clause);
    }

    public override bool Conclude(Fact head)
    {
        if (head.Predicate != TermId.SameAs || !Clause.Omits(head, Program))
            Derive(head, Clause);
        return false;
    }

    public override int IdOf(Term value)
    {
        (_inventions ??= new Inventions(Program)).Count(Clause, value, round: All.Limit, again: SeeksNewNames);
        return termWriter.Intern(value);
    }

    // A clique that grows over many rounds leaves a trail of outdated rows, which each round would walk again.
    public override void NoteSkipped(Fact pattern, int rows)
    {
        base.NoteSkipped(pattern, rows);
        if (rows >= WorthPruning)
            All.Table.Prune(pattern);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Derive(Fact fact, Clause clause)
    {
        Derivations++;
        if (fact.Predicate != TermId.SameAs || !Absorbs(fact, fact, clause))
            Store(fact);
    }

    /// <summary>Stores a fact under its representatives or, if it is an equality between two cliques, merges them.</summary>
    public void Rewrite(Fact written)
    {
        var fact = Expansion.Rewrite(written);
        if (fact.Predicate != TermId.SameAs || !Absorbs(fact, written, clause: null))
            writer.Store(fact);
    }

    /// <summary>Whether a fact under representatives says that two different resources are the same.</summary>
    public bool IsLink(Fact fact) =>
        fact.Predicate == TermId.SameAs && fact.Subject != fact.Object && !Terms.IsLiteral(fact.Subject) && !Terms.IsLiteral(fact.Object);

    /// <summary>Counts one application of a clause, and charges it with the time and derivations until the result is disposed.</summary>
    public Measurement Measure(Clause clause)
    {
        _applications++;
        return Program.Options.ProfileRules ? new Measurement(this, clause, Stopwatch.GetTimestamp(), Derivations) : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fire(Trigger trigger, Fact fact)
    {
        if (trigger.IsCopy)
            Derive(trigger.Copy(fact), trigger.Clause);
        else
            Apply(trigger.Clause, trigger.Plan, fact);
    }

    private void FireSelectively(Triggers triggers, Fact fact)
    {
        foreach (var trigger in triggers)
        {
            if (SeeksNewNames && !trigger.Clause.Shape.SeesNames)
                continue;

            using var cost = Measure(trigger.Clause);
            Fire(trigger, fact);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(Fact fact)
    {
        ulong hash = fact.Hash();
        ref var recent = ref _recent[(int)hash & (_recent.Length - 1)];
        if (recent.Subject != fact.Subject || recent.Object != fact.Object || recent.Predicate != fact.Predicate)
            writer.Store(recent = fact, hash);
    }

    /// <summary>Records a link. True if the merge stands for the fact, which is then not stored.</summary>
    private bool Absorbs(Fact fact, Fact written, Clause? clause)
    {
        if (Equality == Idem.Equality.Off || !IsLink(fact))
            return false;

        if (unionFind.Union(Cliques.Representative(fact.Subject), Cliques.Representative(fact.Object)) is not 0 and var loser)
            Links.Add(new Link(loser, written.Subject, written.Object, clause));
        return Equality == Idem.Equality.Rewrite;
    }

    internal readonly struct Measurement(Deriver? deriver, Clause clause, long started, long derivations) : IDisposable
    {
        public void Dispose()
        {
            if (deriver is not null)
                (deriver._profile ??= new())
                    .Add(clause.Rule.Name, Stopwatch.GetTimestamp() - started, 1, deriver.Derivations - derivations);
        }
    }
}
