using Idem.Engine.Expressions.Values;

namespace Idem.Engine.Expressions.Functions;

/// <summary><c>||</c>, which one true operand decides, or <c>&amp;&amp;</c>, which one false operand does, even after an error.</summary>
internal sealed class ConnectiveNode(CompiledExpr[] operands, bool decidedBy) : CompiledTest
{
    public override bool? Test(Bindings row)
    {
        bool failed = false;
        foreach (var operand in operands)
        {
            bool? truth = operand.Test(row);
            if (truth == decidedBy)
                return decidedBy;
            failed |= truth is null;
        }

        return failed ? null : !decidedBy;
    }
}

internal sealed class NotNode(CompiledExpr operand) : CompiledTest
{
    public override bool? Test(Bindings row) => !operand.Test(row);
}

internal sealed class ComparisonNode(Builtin comparison, CompiledExpr left, CompiledExpr right) : CompiledTest
{
    public override bool? Test(Bindings row) =>
        left.TryInteger(row, out long first) && right.TryInteger(row, out long second)
            ? Comparisons.Accepts(comparison, first.CompareTo(second))
            : CompareValues(row);

    private bool? CompareValues(Bindings row) => Comparisons.Apply(comparison, left.ValueOf(row), right.ValueOf(row));
}

/// <summary>IN. Constant IRIs, strings and integers are looked up instead of compared, so a long list costs no more than a short.</summary>
internal sealed class InNode : CompiledTest
{
    private readonly CompiledExpr _needle;
    private readonly CompiledExpr[] _all;
    private readonly CompiledExpr[] _others;
    private readonly HashSet<Term> _terms = [];
    private readonly HashSet<long> _integers = [];

    public InNode(CompiledExpr needle, CompiledExpr[] list)
    {
        _needle = needle;
        _all = list;
        _others = Array.FindAll(list, item => item is not ConstantNode constant || !TryIndex(constant));
    }

    public override bool? Test(Bindings row)
    {
        var needle = _needle.ValueOf(row);
        return needle.Kind switch
        {
            ValueKind.Iri or ValueKind.BlankNode or ValueKind.TaggedString =>
                _terms.Contains(needle.Term!) ? true : Search(needle, _others, row),
            ValueKind.String when needle.Term.AsSimple() is { } text => _terms.Contains(text) ? true : Search(needle, _others, row),
            ValueKind.Number when needle.TryInteger(out long integer) => _integers.Contains(integer) ? true : Search(needle, _others, row),
            _ => Search(needle, _all, row),
        };
    }

    private static bool? Search(in Value needle, CompiledExpr[] list, Bindings row)
    {
        bool failed = false;
        foreach (var item in list)
        {
            bool? equal = Comparisons.AreEqual(needle, item.ValueOf(row));
            if (equal == true)
                return true;
            failed |= equal is null;
        }

        return failed ? null : false;
    }

    private bool TryIndex(ConstantNode constant)
    {
        if (constant.Value.TryInteger(out long integer))
            _integers.Add(integer);
        else if (constant.Term is Iri || constant.Term.AsText() is not null)
            _terms.Add(constant.Term!);
        else
            return false;
        return true;
    }
}

internal sealed class ArithmeticNode(CompiledExpr first, (Builtin Operation, CompiledExpr Operand)[] steps) : CompiledExpr
{
    public override Term? Evaluate(Bindings row) => ValueOf(row).Term;

    public override Value ValueOf(Bindings row)
    {
        var result = first.ValueOf(row);
        foreach (var (operation, operand) in steps)
            result = Arithmetic.Apply(operation, result, operand.ValueOf(row));
        return result;
    }
}

internal sealed class BoundNode(CompiledExpr operand) : CompiledTest
{
    public override bool? Test(Bindings row) =>
        operand is VariableNode variable ? row.IsBound(variable.Slot) : operand.Evaluate(row) is not null;
}

internal sealed class IfNode(CompiledExpr condition, CompiledExpr then, CompiledExpr otherwise) : CompiledExpr
{
    public override Term? Evaluate(Bindings row) => Choose(row).Evaluate(row);

    public override Value ValueOf(Bindings row) => Choose(row).ValueOf(row);

    private CompiledExpr Choose(Bindings row) =>
        condition.Test(row) switch { true => then, false => otherwise, null => ConstantNode.Error };
}

internal sealed class CoalesceNode(CompiledExpr[] choices) : CompiledExpr
{
    public override Term? Evaluate(Bindings row)
    {
        foreach (var choice in choices)
        {
            if (choice.Evaluate(row) is { } term)
                return term;
        }

        return null;
    }
}
