using Idem.Engine.Expressions.Values;

namespace Idem.Engine.Expressions;

/// <summary>
/// An expression that is ready to run, on any number of threads at once. It can be asked for a term, a value or a truth,
/// so that no literal is built for a result that is only compared or tested.
/// </summary>
internal abstract class CompiledExpr
{
    /// <summary>The result, or null for an error.</summary>
    public abstract Term? Evaluate(Bindings row);

    /// <summary>The result as a value, which may have lost its lexical form.</summary>
    public virtual Value ValueOf(Bindings row) => Value.Of(Evaluate(row));

    /// <summary>A shortcut for the commonest comparisons. If it fails, the result may still be an integer.</summary>
    public virtual bool TryInteger(Bindings row, out long integer)
    {
        integer = 0;
        return false;
    }

    /// <summary>The effective boolean value, or null for an error.</summary>
    public virtual bool? Test(Bindings row) => ValueOf(row).Truth;

    /// <summary>Whether a filter keeps the row.</summary>
    public bool Holds(Bindings row) => Test(row) == true;
}

/// <summary>An expression whose result is a truth.</summary>
internal abstract class CompiledTest : CompiledExpr
{
    public sealed override Term? Evaluate(Bindings row) => Literals.Of(Test(row));

    public abstract override bool? Test(Bindings row);
}
