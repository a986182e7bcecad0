using System.Collections.Immutable;
using System.Globalization;
using Idem.Engine.Expressions;
using Scope = System.Collections.Immutable.ImmutableDictionary<Idem.Engine.Expressions.Variable, Idem.Engine.Expressions.Variable>;

namespace Idem.Engine.Rules;

/// <summary>
/// Renames the variables that are local to a NOT EXISTS or an AGGREGATE, so that in a rule one name is one variable.
/// A name that is free stays, so doing it twice changes nothing.
/// </summary>
internal sealed class LocalVariables
{
    private readonly HashSet<Variable> _taken;
    private int _suffix = 1;

    private LocalVariables(Rule rule) => _taken = [.. rule.Body.SharedVariables()];

    /// <summary>The rule must be safe, so its heads mention no variable that its body does not.</summary>
    public static Rule RenameApart(Rule rule)
    {
        foreach (var premise in rule.Body)
        {
            if (premise is Negation or Aggregation)
                return rule with { Body = new LocalVariables(rule).Rename(rule.Body, Scope.Empty) };
        }

        return rule;
    }

    private static Variable Rename(Variable variable, Scope scope) => scope.GetValueOrDefault(variable, variable);

    private static Operand Rename(Operand operand, Scope scope) => operand is Variable variable ? Rename(variable, scope) : operand;

    private static Expr Rename(Expr expr, Scope scope) => expr.Rewrite(node => node is Variable variable ? Rename(variable, scope) : null);

    private ImmutableArray<Premise> Rename(ImmutableArray<Premise> body, Scope scope)
    {
        if (!StackGuard.HasRoom)
            return StackGuard.OnFreshStack(() => Rename(body, scope));

        return ImmutableArray.CreateRange(body, premise => premise switch
        {
            Atom atom => new Atom(Rename(atom.Subject, scope), Rename(atom.Predicate, scope), Rename(atom.Object, scope)),
            Condition condition => new Condition(Rename(condition.Test, scope)),
            Assignment assignment => new Assignment(Rename(assignment.Value, scope), Rename(assignment.Target, scope)),
            Negation negation => Rename(negation, scope),
            Aggregation aggregation => Rename(aggregation, scope),
            _ => premise,
        });
    }

    private Negation Rename(Negation negation, Scope outer)
    {
        var used = negation.Locals.Intersect(negation.Body.SharedVariables()).ToList();
        var inner = Declare(used, outer);
        return new Negation([.. used.Select(local => inner[local])], Rename(negation.Body, inner));
    }

    private Aggregation Rename(Aggregation aggregation, Scope outer)
    {
        var inner = Declare(aggregation.Body.SharedVariables().Except(aggregation.Keys), outer);
        var aggregates = aggregation.Aggregates.Select(aggregate => aggregate with
        {
            Target = Rename(aggregate.Target, outer),
            Argument = aggregate.Argument is { } argument ? Rename(argument, inner) : null,
        });
        return new Aggregation(Rename(aggregation.Body, inner), [.. aggregation.Keys.Select(key => Rename(key, outer))], [.. aggregates]);
    }

    private Scope Declare(IEnumerable<Variable> locals, Scope scope)
    {
        foreach (var local in locals)
        {
            var renamed = local;
            while (!_taken.Add(renamed))
                renamed = new Variable(string.Create(CultureInfo.InvariantCulture, $"{local.Name}_{++_suffix}"));
            scope = scope.SetItem(local, renamed);
        }

        return scope;
    }
}
