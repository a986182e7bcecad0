using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Programs;

namespace Idem.Engine.Reasoning.Maintenance;

/// <summary>
/// Spares a doubted fact that is asserted, or follows in one step from asserted triples as they were written.
/// Such a proof rests on nothing that could be deleted later, and it stops most deletions from spreading.
/// </summary>
internal sealed class Prover : ClauseMatcher
{
    private bool _proved;

    public Prover(RuleProgram program, FactView facts, CancellationToken cancellation)
        : base(program)
    {
        Layer = Layer.Asserted;
        Look(facts, facts.Limit, Cliques.None, cancellation);
    }

    public bool IsCertain(Fact fact)
    {
        _proved = All.Contains(fact, Layer.Asserted);
        if (!_proved)
            Program.Heads.Feed(fact, this);
        Budget?.Spend(RowsSkipped);
        RowsSkipped = 0;
        return _proved;
    }

    public override void Fire(Triggers triggers, Fact fact)
    {
        while (!_proved && triggers.MoveNext())
        {
            var clause = triggers.Current.Clause;
            _proved = clause.Shape.IsMonotone
                && !clause.Omits(fact, Program)
                && clause.Constants.AsSpan().SequenceEqual(clause.Written)
                && ApplyBackwards(clause, fact)
                && clause.Origins.Exists(IsAsserted);
        }
    }

    public override bool Conclude(Fact head) => true;

    private bool IsAsserted(Origin origin) => Array.TrueForAll(origin.Axioms, axiom => All.Contains(axiom, Layer.Asserted));
}
