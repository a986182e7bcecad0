using System.Collections.Immutable;
using Idem.Engine.Expressions;

namespace Idem.Engine.Rules;

/// <summary>Which variables the parts of a body mention.</summary>
internal static class Premises
{
    /// <summary>Each mention of a variable that the premise shares with the body around it.</summary>
    public static List<Variable> SharedVariables(this Premise premise)
    {
        if (premise is Negation && !StackGuard.HasRoom)
            return StackGuard.OnFreshStack(SharedVariables, premise);

        return premise switch
        {
            Atom atom => [.. new[] { atom.Subject, atom.Predicate, atom.Object }.OfType<Variable>()],
            Condition condition => [.. condition.Test.Variables()],
            Assignment assignment => [.. assignment.Value.Variables(), assignment.Target],
            Negation negation => [.. negation.Body.SharedVariables().Except(negation.Locals)],
            Aggregation aggregation => [.. aggregation.Keys, .. aggregation.Aggregates.Select(aggregate => aggregate.Target)],
            _ => [],
        };
    }

    public static List<Variable> SharedVariables(this ImmutableArray<Premise> body)
    {
        var variables = new List<Variable>();
        foreach (var premise in body)
            variables.AddRange(premise.SharedVariables());
        return variables;
    }
}
