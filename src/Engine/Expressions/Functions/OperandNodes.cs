using System.Buffers.Text;
using Idem.Engine.Expressions.Values;
using Idem.Engine.Terms;

namespace Idem.Engine.Expressions.Functions;

internal sealed class ConstantNode(Term? term) : CompiledExpr
{
    private readonly Value _value = Value.Of(term);

    public static ConstantNode Error { get; } = new(null);

    public Term? Term => term;

    public Value Value => _value;

    public override Term? Evaluate(Bindings row) => term;

    public override Value ValueOf(Bindings row) => Value;

    public override bool TryInteger(Bindings row, out long integer) => _value.TryInteger(out integer);
}

internal sealed class VariableNode(int slot) : CompiledExpr
{
    public int Slot => slot;

    public override Term? Evaluate(Bindings row) => row[slot];

    public override Value ValueOf(Bindings row) =>
        Value.OfKey(row.KeyOf(slot)) is { Kind: not ValueKind.None } value ? value : Value.Of(row[slot]);

    public override bool TryInteger(Bindings row, out long integer)
    {
        var key = row.KeyOf(slot);
        integer = 0;
        return !key.IsEmpty && ReferenceEquals(TermKey.CommonDatatypeOf(key), Xsd.Integer)
            && Utf8Parser.TryParse(key[1..], out integer, out int length) && length == key.Length - 1;
    }
}

internal sealed class ParameterNode(int index) : CompiledExpr
{
    public override Term? Evaluate(Bindings row) => row.Parameter(index);

    public override Value ValueOf(Bindings row) => row.ParameterValue(index);

    public override bool TryInteger(Bindings row, out long integer) => row.ParameterValue(index).TryInteger(out integer);
}

/// <summary>Moves the evaluation of a deep expression to a new stack if this one is nearly full.</summary>
internal sealed class StackCheckNode(CompiledExpr inner) : CompiledExpr
{
    public override Term? Evaluate(Bindings row) => StackGuard.HasRoom ? inner.Evaluate(row) : StackGuard.OnFreshStack(inner.Evaluate, row);
}
