using Idem.Engine.Expressions;
using Idem.Engine.Rules;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>Built-in rules, compiled once for all graphs.</summary>
internal sealed class RuleSet(IEnumerable<Rule> rules, bool isEquality = false)
{
    public Entry[] Entries { get; } = [.. rules.Select(rule => Compile(rule, isEquality))];

    public void AddTo(RuleProgram program)
    {
        foreach (var (rule, kind, template, clauses) in Entries)
        {
            var origin = new Origin(rule, kind, []);
            foreach (var clause in clauses)
                program.Add(program.Prepare(clause.Shape, clause.Constants(program.IdOf), origin, template));
        }
    }

    private static Entry Compile(Rule rule, bool isEquality)
    {
        if (!isEquality && Template.Of(rule) is { } template)
            return new Entry(rule, RuleKind.BuiltIn, template, [template.Pattern]);

        bool isHousekeeping = isEquality || rule.Body.Any(premise => premise is Atom { Predicate: Variable });
        return new Entry(rule, isHousekeeping ? RuleKind.Housekeeping : RuleKind.BuiltIn, null, ShapeCompiler.BuiltIn.Compile(rule));
    }

    internal sealed record Entry(Rule Rule, RuleKind Kind, Template? Template, CompiledRule[] Clauses);
}

/// <summary>The built-in rules of one graph.</summary>
/// <param name="Always">What its settings put in force.</param>
/// <param name="Reflexivity">≈1, which joins them once some rule could match its facts; null if it does not hold, or is among them.</param>
internal sealed record BuiltInRules(IReadOnlyList<RuleSet> Always, Lazy<RuleSet>? Reflexivity);
