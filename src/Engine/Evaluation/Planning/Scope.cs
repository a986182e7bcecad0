using System.Collections.Immutable;
using Idem.Engine.Evaluation.Matching;
using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation.Planning;

/// <summary>What the names in a part of a query refer to.</summary>
/// <param name="Layout">The outermost slots.</param>
/// <param name="Source">Where triple patterns match.</param>
internal sealed record Scope(RowLayout Layout, TripleSource Source)
{
    /// <summary>Inside GRAPH, the slot that holds the graph's name.</summary>
    public Slot? Graph { get; init; }

    /// <summary>The variables that have a slot of their own here, so that they do not see the bindings outside.</summary>
    public ImmutableDictionary<Variable, Slot> Renamed { get; init; } = ImmutableDictionary<Variable, Slot>.Empty;

    /// <summary>
    /// The variables that EXISTS or a lateral join substitutes, each with the slot of its value. No scope hides that value.
    /// If it may be unbound, every slot of the variable starts as a copy of it.
    /// </summary>
    public ImmutableDictionary<Variable, Slot> Substituted { get; init; } = ImmutableDictionary<Variable, Slot>.Empty;

    public Slot SlotOf(Variable variable) => Renamed.TryGetValue(variable, out var slot) ? slot : Layout.SlotOf(variable);

    /// <summary>The slot of an operand in a triple pattern.</summary>
    public Slot Resolve(Operand operand) => operand is Variable variable ? SlotOf(variable) : Layout.SlotOf(operand, Source.ShowsEntities);

    /// <summary>Whether a variable is sure to have been substituted, and so is as good as a constant.</summary>
    public bool IsFixed(Variable variable) => Substituted.TryGetValue(variable, out var value) && value == SlotOf(variable);
}
