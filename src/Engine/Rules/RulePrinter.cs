using System.Collections.Immutable;
using System.Text;
using Idem.Engine.Expressions;
using Idem.Engine.Terms;

namespace Idem.Engine.Rules;

/// <summary>Writes a rule on one line, with full IRIs and every atom as a triple.</summary>
internal static class RulePrinter
{
    [ThreadStatic]
    private static StringBuilder? _scratch;

    public static string Print(Rule rule)
    {
        var text = (_scratch is { Capacity: <= 1 << 12 } ? _scratch : _scratch = new()).Clear().Append(rule.Heads.IsEmpty ? "false" : "");
        Write(text, rule.Heads.CastArray<Premise>());
        if (!rule.Body.IsEmpty)
            Write(text.Append(" :- "), rule.Body);
        return text.Append(" .").ToString();
    }

    public static string Print(this Premise premise) => Write(new StringBuilder(), premise).ToString();

    private static StringBuilder Write(StringBuilder text, ImmutableArray<Premise> premises)
    {
        for (int index = 0; index < premises.Length; index++)
            Write(index == 0 ? text : text.Append(", "), premises[index]);
        return text;
    }

    private static StringBuilder Write(StringBuilder text, Premise premise) => premise switch
    {
        Atom atom => Write(Write(Write(text, "[", atom.Subject), ", ", atom.Predicate), ", ", atom.Object).Append(']'),
        Condition condition => text.Append("FILTER(").Append(condition.Test.Print()).Append(')'),
        Assignment assignment => Write(text.Append("BIND(").Append(assignment.Value.Print()), " AS ", assignment.Target).Append(')'),
        _ when !StackGuard.HasRoom => StackGuard.OnFreshStack(rest => Write(rest.text, rest.premise), (text, premise)),
        Negation negation => WriteNegation(text, negation),
        _ => WriteAggregation(text, (Aggregation)premise),
    };

    private static StringBuilder Write(StringBuilder text, string before, Operand operand) => operand switch
    {
        Constant { Term: Iri iri } => text.Append(before).Append('<').Append(TermText.EscapeIri(iri.Value)).Append('>'),
        Variable variable => text.Append(before).Append('?').Append(variable.Name),
        _ => text.Append(before).Append(operand.Print()),
    };

    private static StringBuilder WriteNegation(StringBuilder text, Negation negation)
    {
        text.Append("NOT ");
        if (!negation.Locals.IsEmpty)
            text.Append("EXISTS ").AppendJoin(", ", negation.Locals).Append(" IN ");
        return negation.Body is [Atom atom] ? Write(text, atom) : Write(text.Append('('), negation.Body).Append(')');
    }

    private static StringBuilder WriteAggregation(StringBuilder text, Aggregation aggregation)
    {
        Write(text.Append("AGGREGATE("), aggregation.Body);
        if (!aggregation.Keys.IsEmpty)
            text.Append(" ON ").AppendJoin(' ', aggregation.Keys);
        foreach (var aggregate in aggregation.Aggregates)
            Write(text.Append(" BIND ").Append(aggregate.Print()), " AS ", aggregate.Target);
        return text.Append(')');
    }
}
