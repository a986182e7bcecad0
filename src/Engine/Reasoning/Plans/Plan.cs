namespace Idem.Engine.Reasoning.Plans;

/// <summary>A way to find the matches of a rule that extend one fact, its <em>pivot</em>. Safe to share between threads.</summary>
/// <param name="Pivot">Takes in the fact.</param>
/// <param name="Rest">The join that follows.</param>
/// <param name="ReadsOldFacts">Whether some atom sees only the facts of earlier rounds, so that a first round can skip the plan.</param>
internal sealed record Plan(Binding Pivot, Planner Rest, bool ReadsOldFacts = false);

/// <summary>One level of a nested-loop join.</summary>
internal abstract class Step
{
    /// <summary>Runs the rest of the join for each way in which this step extends the registers. True means stop searching.</summary>
    public abstract bool Run(Matcher matcher);
}
