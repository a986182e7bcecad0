using System.Runtime.CompilerServices;
using Idem.Engine.Expressions.Values;

namespace Idem.Engine.Expressions.Functions;

/// <summary>A function of the run alone, such as NOW.</summary>
internal sealed class NullaryNode(Func<Bindings, Term?> function) : CompiledExpr
{
    public override Term? Evaluate(Bindings row) => function(row);
}

/// <summary>A function of one term. An error in the argument is an error of the call.</summary>
internal sealed class UnaryNode(CompiledExpr argument, Func<Term, Term?> function) : CompiledExpr
{
    public CompiledExpr Argument => argument;

    public Func<Term, Term?> Function => function;

    public override Term? Evaluate(Bindings row) => argument.Evaluate(row) is { } term ? function(term) : null;
}

/// <summary>A function of two terms.</summary>
internal sealed class BinaryNode(CompiledExpr[] arguments, Func<Term, Term, Term?> function) : CompiledExpr
{
    public override Term? Evaluate(Bindings row) =>
        arguments[0].Evaluate(row) is { } first && arguments[1].Evaluate(row) is { } second ? function(first, second) : null;
}

/// <summary>A function from a value to a value.</summary>
internal sealed class ValueNode(CompiledExpr argument, Func<Value, Value> function) : CompiledExpr
{
    public override Term? Evaluate(Bindings row) => ValueOf(row).Term;

    public override Value ValueOf(Bindings row) => function(argument.ValueOf(row));
}

/// <summary>A function of any number of terms, which it receives on the stack if they are few.</summary>
internal abstract class VariadicNode(CompiledExpr[] arguments) : CompiledExpr
{
    private const int Few = 8;

    public sealed override Term? Evaluate(Bindings row)
    {
        var few = default(InlineArray8<Term?>);
        var terms = arguments.Length <= Few ? ((Span<Term?>)few)[..arguments.Length] : new Term?[arguments.Length];
        for (int index = 0; index < terms.Length; index++)
            terms[index] = arguments[index].Evaluate(row);
        return Apply(terms);
    }

    protected static bool AreBound(ReadOnlySpan<Term?> terms)
    {
        foreach (var term in terms)
        {
            if (term is null)
                return false;
        }

        return true;
    }

    protected abstract Term? Apply(ReadOnlySpan<Term?> terms);
}

internal sealed class NativeNode(NativeFunction function, CompiledExpr[] arguments) : VariadicNode(arguments)
{
    protected override Term? Apply(ReadOnlySpan<Term?> terms) => function(terms);
}

/// <summary>A function of the host. If it throws, the query or write fails: treating that as an error value would hide the fault.</summary>
internal sealed class HostNode(Iri name, GraphFunction function, CompiledExpr[] arguments) : VariadicNode(arguments)
{
    protected override Term? Apply(ReadOnlySpan<Term?> terms)
    {
        var result = AreBound(terms) ? Call(terms!) : null;
        return result is null || TermFunctions.IsWellFormed(result)
            ? result
            : throw new IdemException($"The function {name} returned {result}, which is not a legal RDF term.");
    }

    private Term? Call(ReadOnlySpan<Term> terms)
    {
        try
        {
            return function(terms);
        }
        catch (Exception exception) when (exception is not (OperationCanceledException or OutOfMemoryException))
        {
            throw new IdemException($"The function {name} failed: {exception.Message}", exception);
        }
    }
}
