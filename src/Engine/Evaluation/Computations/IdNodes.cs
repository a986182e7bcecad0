using Idem.Engine.Expressions;
using Idem.Engine.Terms;

namespace Idem.Engine.Evaluation.Computations;

/// <summary>An expression whose result is at hand as an id, and is decoded only if its term is asked for.</summary>
internal abstract class IdNode : CompiledExpr
{
    public static int IdOf(CompiledExpr node, QueryContext context) => node switch
    {
        IdNode direct => direct.Id(context),
        CompiledTest test => test.Test(context) switch { true => context.True, false => context.False, null => TermId.None },
        _ => context.Intern(node.Evaluate(context)),
    };

    public abstract int Id(QueryContext context);

    public sealed override Term? Evaluate(Bindings row) => ((QueryContext)row).Decode(Id((QueryContext)row));
}

internal sealed class SlotNode(Slot slot) : IdNode
{
    public Slot Slot => slot;

    public override int Id(QueryContext context) => context[slot] is not Cell.Nothing and var id ? id : TermId.None;
}

internal sealed class IdCallNode(IdFunction function, CompiledExpr[] arguments) : IdNode
{
    private const int MostOnStack = 16;

    private readonly bool _recurses = !Array.TrueForAll(arguments, argument => argument is SlotNode);

    public override int Id(QueryContext context)
    {
        if (_recurses)
            Nesting.Check();
        var ids = arguments.Length <= MostOnStack ? stackalloc int[arguments.Length] : new int[arguments.Length];
        for (int index = 0; index < ids.Length; index++)
            ids[index] = IdOf(arguments[index], context);
        return function(context, ids);
    }

    public override bool? Test(Bindings row)
    {
        var context = (QueryContext)row;
        int id = Id(context);
        return id == context.True ? true : id == context.False ? false : Expressions.Values.Value.Of(context.Decode(id)).Truth;
    }
}

/// <summary>sameTerm or <c>=</c>, on ids. For <c>=</c> they settle nothing between two literals, which are compared by value.</summary>
internal sealed class IdentityNode(IdNode left, IdNode right, bool expected, CompiledExpr? byValue) : CompiledTest
{
    public (Slot, Slot)? Slots => (left, right) is (SlotNode first, SlotNode second) ? (first.Slot, second.Slot) : null;

    public override bool? Test(Bindings row)
    {
        var context = (QueryContext)row;
        var (first, second) = (left.Id(context), right.Id(context));
        if (first == TermId.None || second == TermId.None)
            return null;

        return byValue is not null && context.Terms.KindOf(first) == TermKind.Literal && context.Terms.KindOf(second) == TermKind.Literal
            ? byValue.Test(row)
            : first == second == expected;
    }
}

internal sealed class ExistsNode(Subquery subquery) : CompiledTest
{
    public override bool? Test(Bindings row)
    {
        var context = (QueryContext)row;
        int mark = context.Mark;
        bool found = context.Subquery(subquery.Index, subquery.Pipeline).First() > 0;
        context.Undo(mark);
        return found;
    }
}

internal sealed class ScalarNode(Subquery subquery) : IdNode
{
    public override int Id(QueryContext context)
    {
        int mark = context.Mark;
        int value = context.Subquery(subquery.Index, subquery.Pipeline).First() > 0 ? context[subquery.Outputs[0]] : TermId.None;
        context.Undo(mark);
        return value;
    }
}

internal sealed class NestedNode(Subquery subquery) : IdNode
{
    public override int Id(QueryContext context)
    {
        var input = context.Subquery(subquery.Index, subquery.Pipeline);
        var rows = new RowTable(subquery.Outputs.Length, context.Budget);
        for (long multiplicity = input.First(); multiplicity > 0; multiplicity = input.Next())
        {
            for (long copy = 0; copy < multiplicity; copy++)
                context.Read(subquery.Outputs, rows.Add());
        }

        return context.Keep(rows);
    }
}
