using Idem.Engine.Evaluation.Steps;
using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation.Computations;

/// <summary>A pipeline inside an expression.</summary>
/// <param name="Kind">What a printed plan calls it.</param>
/// <param name="Index">Its number within the plan.</param>
/// <param name="Pipeline">The steps.</param>
/// <param name="Outputs">The variables whose names the expression takes from it.</param>
internal sealed record Subquery(string Kind, int Index, Pipeline Pipeline, Slot[] Outputs)
{
    public override string ToString() => $"{Kind} #{Index + 1}";
}

/// <summary>An expression of a step, compiled for the slots of its place in the plan.</summary>
internal sealed class Computation(CompiledExpr compiled, Func<string> print)
{
    /// <summary>The variables whose names it tells apart, and which must therefore be exact.</summary>
    public required Slot[] Names { get; init; }

    public required Subquery[] Subqueries { get; init; }

    /// <summary>Whether it may give another value each time, even on the same row.</summary>
    public required bool IsVolatile { get; init; }

    /// <summary>The slot that it reads, if that is all it does.</summary>
    public Slot? Slot => (compiled as SlotNode)?.Slot;

    /// <summary>The two slots that it tests for being the same, if that is all it does.</summary>
    public (Slot Left, Slot Right)? Compared => (compiled as IdentityNode)?.Slots;

    public IEnumerable<(string?, Pipeline)> Inputs => Subqueries.Select(subquery => ((string?)subquery.ToString(), subquery.Pipeline));

    public Term? Evaluate(QueryContext context) => compiled.Evaluate(context);

    public int Id(QueryContext context) => IdNode.IdOf(compiled, context);

    public bool Holds(QueryContext context) => compiled.Holds(context);

    public override string ToString() => print();
}
