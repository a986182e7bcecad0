using Idem.Engine.Expressions;
using Idem.Engine.Reasoning.Plans;
using Idem.Engine.Rules;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>The registers of one rule: 0, the constants, the variables that have ids, then those that only have values.</summary>
internal sealed class Layout
{
    // Most rules are so short that comparing their operands costs less than hashing them.
    private const int MostCompared = 16;

    private static readonly Parameter Wildcard = new(-1);

    private readonly List<Operand> _operands = new(8) { Wildcard };
    private readonly int _withIds;
    private Dictionary<Operand, int>? _registers;

    public Layout(List<Operand> withIds)
    {
        foreach (var operand in withIds)
        {
            if (operand is not Variable)
                Of(operand);
        }

        Constants = Count;
        foreach (var operand in withIds)
            Of(operand);
        _withIds = Count;
    }

    public int Constants { get; }

    public int Count => _operands.Count;

    public Operand[] Operands => [.. _operands];

    /// <summary>The register of an operand, which gets the next one if it has none.</summary>
    public int Of(Operand operand)
    {
        if (_registers is null && Count > MostCompared)
            _registers = _operands.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        if ((_registers?.GetValueOrDefault(operand, -1) ?? _operands.IndexOf(operand)) is >= 0 and var known)
            return known;

        _registers?.Add(operand, Count);
        _operands.Add(operand);
        return Count - 1;
    }

    public Slots Of(Atom atom) => new(Of(atom.Subject), Of(atom.Predicate), Of(atom.Object));

    public Target TargetOf(Variable variable) => new(Of(variable), NeedsId: Of(variable) < _withIds);
}
