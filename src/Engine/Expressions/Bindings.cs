using Idem.Engine.Expressions.Values;

namespace Idem.Engine.Expressions;

/// <summary>The row that an expression is evaluated on, and the run that it belongs to. It is for one thread at a time.</summary>
internal abstract class Bindings
{
    private Dictionary<string, BlankNode>? _blankNodes;
    private Value[] _parameterValues = [];

    /// <summary>The value of NOW(), which is fixed at its first use.</summary>
    public virtual Literal Now => field ??= Literal.From(DateTime.UtcNow);

    /// <summary>The term in a slot, or null if it is unbound.</summary>
    public abstract Term? this[int slot] { get; }

    /// <summary>The dictionary key of the term in a slot, or nothing if none is at hand. Filters read keys without decoding them.</summary>
    public virtual ReadOnlySpan<byte> KeyOf(int slot) => default;

    public virtual bool IsBound(int slot) => !KeyOf(slot).IsEmpty || this[slot] is not null;

    public virtual Term? Parameter(int index) => null;

    /// <summary>The value of a parameter, which is read once and not for each row.</summary>
    public ref readonly Value ParameterValue(int index)
    {
        if (index >= _parameterValues.Length)
            Array.Resize(ref _parameterValues, index + 1);

        var term = Parameter(index);
        ref var value = ref _parameterValues[index];
        if (!ReferenceEquals(value.Term, term))
            value = Value.Of(term);
        return ref value;
    }

    /// <summary>The value of BNODE(label): one node for each label, until <see cref="NextSolution"/>.</summary>
    public virtual BlankNode BlankNodeFor(string label)
    {
        _blankNodes ??= [];
        return _blankNodes.TryGetValue(label, out var node) ? node : _blankNodes[label] = new BlankNode();
    }

    public void NextSolution() => _blankNodes?.Clear();
}
