using Idem.Engine.Equality;
using Idem.Engine.Explanation.Printing;
using Idem.Engine.Explanation.Search;
using Idem.Engine.Expressions;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Plans;
using Idem.Engine.Reasoning.Programs;
using Idem.Engine.Rules;
using Aggregation = Idem.Engine.Rules.Aggregation;

namespace Idem.Engine.Explanation;

/// <summary>Says what a rule needed besides facts, with the terms of one match in place of its variables.</summary>
internal sealed class Conditions(Inference inference, int[] names, Closure closure, CancellationToken cancellation)
{
    /// <summary>How many of the facts in an aggregate are shown.</summary>
    private const int MostFacts = 10;

    private readonly ProofRule _rule = inference.Rule!;

    public IEnumerable<Phrase> Describe()
    {
        Dictionary<Variable, Term> terms = [];
        foreach (var (register, operand) in _rule.Layout.Operands.Index())
        {
            if (operand is Variable variable && TermIn(register) is { } term)
                terms[variable] = term;
        }

        return _rule.IsBuiltIn
            ? _rule.Rule.Body.OfType<Condition>().SelectMany(condition => DescribeTest(condition.Test, terms)).Concat(DescribeValues())
            : _rule.Rule.Body.Where(premise => premise is not Atom).SelectMany(premise => Describe(premise, terms));
    }

    private static Phrase[] DescribeTest(Expr test, Dictionary<Variable, Term> terms)
    {
        if (test is not NamedCall { Arguments: [var first, var second] } call)
            return [];

        var (left, right) = (TermOf(first), TermOf(second));
        return call.Function.Value[Magic.Namespace.Length..] switch
        {
            "within" => [wording => $"{wording.Of(left)} is a value of {wording.Of(right)}"],
            "outside" => [wording => $"{wording.Of(left)} is not a value of {wording.Of(right)}"],
            "differentValues" => [wording => $"{wording.Of(left)} and {wording.Of(right)} are different values"],
            _ => [],
        };

        Term TermOf(Expr operand) => operand is Constant constant ? constant.Term : terms[(Variable)operand];
    }

    private static Phrase Fill(Premise premise, Dictionary<Variable, Term> terms) => wording => wording.Of(premise, terms);

    private static Phrase SameValue(Term[] spellings) =>
        wording => $"{string.Join(" and ", spellings.Select(wording.Of))} are the same value";

    private static Phrase Over(Triple[] facts) => wording =>
        $"over {string.Join(", ", facts.Take(MostFacts).Select(wording.Of))}{(facts.Length > MostFacts ? " and more" : "")}";

    private Term? TermIn(int register) =>
        inference.Seen!.GetValueOrDefault(register) ?? (names[register] != 0 ? closure.Terms[names[register]] : null);

    private IEnumerable<Phrase> DescribeValues() =>
        from link in _rule.Shape.Body.Parts.OfType<ValuePart>()
        group inference.Terms[link.Term] by link.Value into spellings
        where spellings.Distinct().Count() > 1
        select SameValue([.. spellings.Select(spelling => closure.Terms[spelling])]);

    private Phrase[] Describe(Premise premise, Dictionary<Variable, Term> terms) =>
        premise is Aggregation aggregation && FactsIn(aggregation, terms) is [_, ..] facts
            ? [Fill(premise, terms), Over(facts)]
            : [Fill(premise, terms)];

    /// <summary>The first facts that match the aggregated atoms in one group, under canonical names.</summary>
    private Triple[] FactsIn(Aggregation aggregation, Dictionary<Variable, Term> terms)
    {
        var keys = aggregation.Keys.Select(key => new Assignment(new Constant(terms[key]), key));
        var compiled = new ShapeCompiler(closure.Options, builtIn: false).Compile(head: null, [.. keys, .. aggregation.Body]);
        var group = new ProofRule(_rule.Rule, isBuiltIn: false, compiled, axioms: null, _rule.Program);
        var matcher = new RuleMatcher(_rule.Program, closure.Facts, closure.Cliques, cancellation);
        var facts = new SortedSet<Fact>(new ProofOrder(closure));
        matcher.Find(group.Shape, group.Constants, group.Shape.Whole, pivot: default, () =>
        {
            facts.UnionWith(group.Shape.Body.Atoms.Select(atom => closure.Cliques.Canonical(atom.Read(matcher.Registers))));
            return facts.Count > MostFacts;
        });
        return [.. facts.Select(closure.Decode)];
    }
}
