using Idem.Engine.Algebra;
using Idem.Engine.Evaluation.Steps;
using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation.Planning;

/// <summary>A condition that holds only if a variable is one of some values, so that those can be looked up.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Values">One other variable, or constants and parameters.</param>
/// <param name="ByValue">Whether they are compared with <c>=</c>, and not with sameTerm.</param>
/// <param name="List">The index of a list parameter that holds the values instead.</param>
internal sealed record Restriction(Variable Variable, Operand[] Values, bool ByValue, int? List = null)
{
    /// <summary>Whether the lookup passes exactly the rows that the condition does. Otherwise it passes more.</summary>
    public bool IsExact => !ByValue || Values.All(value => value is Constant);

    /// <summary>The ways to read a condition as a restriction: two if it compares two variables.</summary>
    public static IEnumerable<Restriction> In(Expr condition) =>
        Candidates(condition).Where(restriction =>
            !restriction.ByValue || restriction.Values.OfType<Constant>().All(value => LookupStep.HasFewEquals(value.Term)));

    private static IEnumerable<Restriction> Candidates(Expr condition) => condition switch
    {
        Call { Function: Builtin.Or } alternatives => Merge(alternatives),
        Exists { Pattern: ListParameter list } => [new(list.Target, [], ByValue: false, list.Index)],
        _ => Comparisons(condition),
    };

    private static IEnumerable<Restriction> Comparisons(Expr condition)
    {
        if (condition is Call { Function: Builtin.Equal or Builtin.SameTerm, Arguments: [Operand left, Operand right] } call
            && left != right)
        {
            if (left is Variable first)
                yield return new Restriction(first, [right], call.Function == Builtin.Equal);
            if (right is Variable second)
                yield return new Restriction(second, [left], call.Function == Builtin.Equal);
        }
        else if (condition is Call { Function: Builtin.In, Arguments: [Variable needle, _, ..] arguments }
            && arguments.Skip(1).All(value => value is Constant or Parameter))
        {
            yield return new Restriction(needle, [.. arguments.Skip(1).Cast<Operand>()], ByValue: true);
        }
    }

    private static IEnumerable<Restriction> Merge(Call alternatives)
    {
        Restriction? first = null;
        var values = new List<Operand>();
        foreach (var alternative in alternatives.Arguments)
        {
            var part = Comparisons(alternative).FirstOrDefault(restriction => restriction.Values is not [Expressions.Variable]);
            if (part is null || part.Variable != (first ??= part).Variable || part.ByValue != first.ByValue)
                return [];
            values.AddRange(part.Values);
        }

        return first is null ? [] : [first with { Values = [.. values] }];
    }
}
