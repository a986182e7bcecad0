using System.Runtime.CompilerServices;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Plans;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>A matcher that knows which clause it is running.</summary>
internal abstract class ClauseMatcher(RuleProgram program) : Matcher(program.Terms, program.Spellings, program.Options.Equality)
{
    public RuleProgram Program => program;

    /// <summary>The clause of the match that is being concluded.</summary>
    public Clause Clause { get; private set; } = null!;

    /// <summary>Applies rules to a new fact, through the atoms that it may match.</summary>
    public virtual void Fire(Triggers triggers, Fact fact)
    {
        foreach (var trigger in triggers)
            Apply(trigger.Clause, trigger.Plan, fact);
    }

    /// <summary>Applies a rule to all the old facts.</summary>
    public virtual void Evaluate(Clause clause) =>
        Apply(clause, clause.LinksHolders ? clause.Shape.AllHolders : clause.Shape.Whole, default);

    /// <summary>Looks for matches whose head fits a pattern. True if the matcher stopped the search.</summary>
    public bool ApplyBackwards(Clause clause, Fact pattern) =>
        Apply(clause, clause.Shape.FromHead(pattern.Subject != 0, pattern.Predicate != 0, pattern.Object != 0), pattern);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Apply(Clause clause, Plan? plan, Fact pivot)
    {
        if (plan is null || (plan.ReadsOldFacts && Old.Limit <= 1))
            return false;

        Clause = clause;
        return Run(plan, clause.Constants, clause.Shape.Registers, pivot);
    }
}
