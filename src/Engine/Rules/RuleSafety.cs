using System.Collections.Immutable;
using Idem.Engine.Expressions;

namespace Idem.Engine.Rules;

/// <summary>The mention of a variable that makes a rule unsafe, and a sentence that says why.</summary>
internal sealed record RuleFault(Variable Mention, string Reason);

/// <summary>
/// A rule is safe if its premises can be put in an order in which every variable has a value before it is needed.
/// Atoms and aggregates give values; BIND gives one once its inputs have theirs; FILTER, NOT and the heads only need them.
/// </summary>
internal static class RuleSafety
{
    /// <param name="rule">The rule to check.</param>
    /// <param name="bound">An empty set to work in, so that a caller with many rules can use one for all.</param>
    public static RuleFault? FindFault(Rule rule, HashSet<string> bound)
    {
        if (Check(rule.Body, bound) is { } fault)
            return fault;

        foreach (var head in rule.Heads)
        {
            if ((Unbound(head.Subject) ?? Unbound(head.Predicate) ?? Unbound(head.Object)) is { } variable)
            {
                return new(variable, rule.Body.IsEmpty
                    ? $"A fact cannot hold the variable {variable}."
                    : $"{variable} is in the head, but no atom, BIND or AGGREGATE of the body gives it a value.");
            }
        }

        return null;

        Variable? Unbound(Operand operand) => operand is Variable variable && !bound.Contains(variable.Name) ? variable : null;
    }

    /// <summary>Adds what the body binds to <paramref name="bound"/>, and checks that nothing else is needed.</summary>
    private static RuleFault? Check(ImmutableArray<Premise> body, HashSet<string> bound)
    {
        bool onlyAtoms = true;
        foreach (var premise in body)
        {
            onlyAtoms &= premise is Atom;
            if (premise is not Atom atom)
                continue;

            foreach (var operand in (ReadOnlySpan<Operand>)[atom.Subject, atom.Predicate, atom.Object])
            {
                if (operand is Variable variable)
                    bound.Add(variable.Name);
            }
        }

        return onlyAtoms ? null : CheckOthers(body, bound);
    }

    private static RuleFault? CheckOthers(ImmutableArray<Premise> body, HashSet<string> bound)
    {
        if (!StackGuard.HasRoom)
            return StackGuard.OnFreshStack(names => CheckOthers(body, names), bound);

        bound.UnionWith(body.OfType<Aggregation>().SelectMany(Premises.SharedVariables).Select(variable => variable.Name));
        BindTargets(body, bound);

        // What is wrong with a BIND comes first, since it makes the uses of its target look wrong too.
        foreach (var premise in body.OfType<Assignment>().Concat(body.Where(premise => premise is not Assignment)))
        {
            var fault = premise switch
            {
                Assignment assignment => Needs(assignment.Value.Variables(), bound, "BIND", ""),
                Condition condition => Needs(condition.Test.Variables(), bound, "FILTER", ""),
                Negation negation => Check(negation, bound),
                Aggregation aggregation => Check(aggregation),
                _ => null,
            };
            if (fault is not null)
                return fault;
        }

        return null;
    }

    /// <summary>Takes each BIND as soon as its inputs are bound, in whatever order they are written.</summary>
    private static void BindTargets(ImmutableArray<Premise> body, HashSet<string> bound)
    {
        var ready = new Stack<Assignment>(body.OfType<Assignment>());
        var waiting = new Dictionary<string, List<Assignment>>();
        while (ready.TryPop(out var assignment))
        {
            if (FirstUnbound(assignment.Value.Variables(), bound) is { Name: var input })
                (waiting.GetValueOrDefault(input) ?? (waiting[input] = [])).Add(assignment);
            else if (bound.Add(assignment.Target.Name) && waiting.Remove(assignment.Target.Name, out var woken))
                woken.ForEach(ready.Push);
        }
    }

    private static RuleFault? Check(Negation negation, HashSet<string> bound)
    {
        var shared = negation.SharedVariables();
        return Needs(shared, bound, "NOT", $" To say that there is no such value, write NOT EXISTS {FirstUnbound(shared, bound)} IN ...")
            ?? Check(negation.Body, [.. shared.Select(variable => variable.Name)]);
    }

    private static RuleFault? Check(Aggregation aggregation)
    {
        var (inside, results) = (new HashSet<string>(), aggregation.Keys.ToHashSet());
        var inputs = aggregation.Aggregates.SelectMany(aggregate => aggregate.Argument?.Variables() ?? []);
        if (Check(aggregation.Body, inside) is { } fault)
            return fault with { Reason = fault.Reason + " An AGGREGATE sees only the variables of its own atoms." };
        if (FirstUnbound(aggregation.Keys.Concat(inputs), inside) is { } unbound)
            return new(unbound, $"AGGREGATE needs {unbound}, but none of its own atoms gives it a value.");
        return aggregation.Aggregates.FirstOrDefault(aggregate => !results.Add(aggregate.Target)) is { Target: var target }
            ? new(target, $"{target} is already a key or a result of this AGGREGATE.")
            : null;
    }

    private static RuleFault? Needs(IEnumerable<Variable> variables, HashSet<string> bound, string keyword, string advice) =>
        FirstUnbound(variables, bound) is { } unbound
            ? new(unbound, $"{keyword} needs {unbound}, but no atom, BIND or AGGREGATE gives it a value first.{advice}")
            : null;

    private static Variable? FirstUnbound(IEnumerable<Variable> variables, HashSet<string> bound) =>
        variables.FirstOrDefault(variable => !bound.Contains(variable.Name));
}
