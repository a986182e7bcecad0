using Idem.Engine.Expressions.Values;

namespace Idem.Engine.Expressions.Functions;

internal sealed class ConstantNode(Term? term) : CompiledExpr
{
    public static ConstantNode Error { get; } = new(null);

    public Term? Term => term;

    public Value Value { get; } = Value.Of(term);

    public override Term? Evaluate(Bindings row) => term;

    public override Value ValueOf(Bindings row) => Value;
}

internal sealed class VariableNode(int slot) : CompiledExpr
{
    public int Slot => slot;

    public override Term? Evaluate(Bindings row) => row[slot];

    public override Value ValueOf(Bindings row) => Value.OfKey(row.KeyOf(slot)) is { Kind: not ValueKind.None } value ? value : Value.Of(row[slot]);
}

internal sealed class ParameterNode(int index) : CompiledExpr
{
    public override Term? Evaluate(Bindings row) => row.Parameter(index);
}

/// <summary>Moves the evaluation of a deep expression to a new stack if this one is nearly full.</summary>
internal sealed class StackCheckNode(CompiledExpr inner) : CompiledExpr
{
    public override Term? Evaluate(Bindings row) => StackGuard.HasRoom ? inner.Evaluate(row) : StackGuard.OnFreshStack(inner.Evaluate, row);
}
