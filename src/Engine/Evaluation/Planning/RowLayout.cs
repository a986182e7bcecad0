using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation.Planning;

/// <summary>Hands out the slots of a plan's row.</summary>
internal sealed class RowLayout
{
    private readonly Dictionary<Operand, Slot> _slots = [];
    private readonly Dictionary<Operand, Slot> _canonicalSlots = [];
    private int _helpers;

    public int SlotCount { get; private set; }

    public int SubqueryCount { get; private set; }

    /// <summary>The slots to fill when a run starts, and whether with the canonical name of the term's clique.</summary>
    public List<(Slot Slot, bool Canonical)> Constants { get; } = [];

    /// <summary>The slot of a constant, or the outermost one of a variable.</summary>
    public Slot SlotOf(Operand operand, bool canonical = false)
    {
        var slots = canonical ? _canonicalSlots : _slots;
        if (slots.TryGetValue(operand, out var slot))
            return slot;

        slots[operand] = slot = NewSlot(operand);
        if (!slot.IsVariable)
            Constants.Add((slot, canonical));
        return slot;
    }

    public Slot NewSlot(Operand operand, int primes = 0) => new(SlotCount++, operand, primes);

    /// <summary>A variable that no query can name.</summary>
    public Variable NewVariable(string purpose) => new($".{purpose}#{++_helpers}");

    public int NewSubquery() => SubqueryCount++;
}
