using Idem.Engine.Evaluation.Computations;

namespace Idem.Engine.Evaluation.Steps;

/// <summary>Keeps the rows for which a condition is true.</summary>
internal sealed record FilterStep(Computation Condition) : Step
{
    public override IEnumerable<(string?, Pipeline)> Inputs => Condition.Inputs;

    public override string Describe() => $"Filter {Condition}";

    public override Operator Start(QueryContext context) => new Filter(Condition, context);

    private sealed class Filter(Computation condition, QueryContext context) : Operator(context)
    {
        public override long First() => condition.Holds(Context) ? 1 : 0;

        public override long Next() => 0;
    }
}

/// <summary>Joins a row with the value of an expression. An error binds nothing.</summary>
internal sealed record BindStep(Slot Target, Computation Value) : Step
{
    /// <summary>Whether a name is replaced by its clique's canonical one.</summary>
    public bool Canonical { get; init; }

    /// <summary>What is bound in place of an error.</summary>
    public int Otherwise { get; init; }

    public override IEnumerable<(string?, Pipeline)> Inputs => Value.Inputs;

    public override string Describe() => $"Bind {Target} = {Value}";

    public override Operator Start(QueryContext context) => new Bind(this, context);

    private sealed class Bind(BindStep step, QueryContext context) : SingleRowOperator(context)
    {
        protected override long Apply()
        {
            int value = step.Value.Id(Context);
            value = value == 0 ? step.Otherwise : step.Canonical ? Context.Closure.Cliques.Canonical(value) : value;
            return Context.Unify(step.Target, value) ? 1 : 0;
        }
    }
}

/// <summary>Joins two slots of one variable, where a scope begins or ends.</summary>
/// <param name="Target">The slot that is read from here on.</param>
/// <param name="Source">The slot whose value it must agree with.</param>
/// <param name="EndsSource">Whether the source is never read again. Two live slots cannot share a compact cell, being one choice.</param>
internal sealed record UnifyStep(Slot Target, Slot Source, bool EndsSource) : Step
{
    public override string Describe() => $"Unify {Target} with {Source}";

    public override Operator Start(QueryContext context) => new Unify(Target, Source, context);

    private sealed class Unify(Slot target, Slot source, QueryContext context) : SingleRowOperator(context)
    {
        protected override long Apply() => Context.Unify(target, Context[source]) ? 1 : 0;
    }
}
