using Idem.Engine.Equality;
using Idem.Engine.Expressions;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Programs;
using Idem.Engine.Rules;
using Idem.Engine.RuleSets;

namespace Idem.Engine.Explanation.Search;

/// <summary>
/// The rules of one snapshot, by their heads. A closure under the axioms is read as a rewritten one with copies to spare,
/// so both give the same proofs. Safe to share between threads.
/// </summary>
internal sealed class ProofRules
{
    private readonly Dictionary<(int Predicate, int Object), List<ProofRule>> _byHead = [];
    private readonly List<RuleSet.Entry> _constraints = [];
    private readonly Closure _closure;

    public ProofRules(Closure closure, IEnumerable<Rule> userRules, CancellationToken cancellation)
    {
        _closure = closure;
        var options = closure.Options.Copy();
        options.Equality = options.Equality == Idem.Equality.Off ? Idem.Equality.Off : Idem.Equality.Rewrite;
        Program = new RuleProgram(closure.Terms, closure.Terms.Find, options);
        Program.Rewrite(closure.Cliques, losers: []);

        var (always, reflexivity) = RuleFiles.For(options);
        var compiler = new ShapeCompiler(options, builtIn: false);
        var builtIns = (reflexivity is null ? always : always.Append(reflexivity.Value)).SelectMany(set => set.Entries);
        foreach (var entry in builtIns.Concat(
            userRules.Select(rule => new RuleSet.Entry(rule, RuleKind.User, null, compiler.Compile(rule)))))
        {
            cancellation.ThrowIfCancellationRequested();
            if (entry.Rule.Heads.IsEmpty)
                _constraints.Add(entry);

            // A constraint is specialised when it is asked about, but the values that it compares must be learnt now.
            if (!entry.Rule.Heads.IsEmpty || entry.Rule.Body.Any(ComparesValues))
                Specialise(entry, _ => true, cancellation).ForEach(Add);
        }

        Program.Spellings.CatchUp(closure.Facts);
    }

    /// <summary>The terms, cliques and spellings that matching needs. It has no clauses.</summary>
    public RuleProgram Program { get; }

    /// <summary>The rules whose head may match a stored fact.</summary>
    public IEnumerable<ProofRule> Concluding(Fact fact) =>
        new[] { (fact.Predicate, fact.Object), (fact.Predicate, 0), (0, fact.Object), (0, 0) }
            .SelectMany(key => _byHead.GetValueOrDefault(key) ?? []);

    /// <summary>The constraints of one name, as far as they are about some terms of their lists.</summary>
    public IEnumerable<ProofRule> Constraints(string name, HashSet<int> terms, CancellationToken cancellation) =>
        _constraints.Where(entry => entry.Rule.Name == name).SelectMany(entry => Specialise(entry, terms.Contains, cancellation));

    private static bool ComparesValues(Premise premise) =>
        premise is Atom { Predicate: Constant predicate } && predicate.Term == Magic.Value;

    private void Add(ProofRule rule)
    {
        if (rule.Shape.HasHead)
            _byHead.At((rule.TermIn(rule.Shape.Head.Predicate), rule.TermIn(rule.Shape.Head.Object))).Add(rule);
        Program.WatchValues(rule.Shape, rule.Constants);
    }

    private List<ProofRule> Specialise(RuleSet.Entry entry, Func<int, bool> isWanted, CancellationToken cancellation)
    {
        bool isBuiltIn = entry.Kind != RuleKind.User;
        List<ProofRule> rules = [.. entry.Clauses.Select(clause => new ProofRule(entry.Rule, isBuiltIn, clause, axioms: null, Program))];
        if (entry.Template is not { } template)
            return rules;

        var pattern = rules[0];
        var matcher = new RuleMatcher(Program, _closure.Facts, _closure.Cliques, cancellation);
        rules.Clear();
        matcher.Find(pattern.Shape, pattern.Constants, pattern.Shape.Whole, pivot: default, () =>
        {
            foreach (var axioms in Readings(template, matcher.Registers[..pattern.Shape.Registers], isWanted))
                rules.AddRange(
                    template.Instances(axioms.Members.Length).Select(each => new ProofRule(entry.Rule, true, each, axioms, Program)));
            return false;
        });
        return rules;
    }

    private IEnumerable<Axioms> Readings(Template template, int[] registers, Func<int, bool> isWanted) =>
        template.ListRegister == 0
            ? [new Axioms(template, registers, [], [])]
            : from cells in new RdfLists(_closure.Facts, _closure.Cliques, Program).Readings(registers[template.ListRegister])
              from members in Choose(
                  template.ListUse, [.. cells.Select(cell => _closure.Cliques.Representative(cell.First.Object))], isWanted)
              select new Axioms(template, registers, cells, members);

    /// <summary>The places of the members that each specialised rule is about.</summary>
    private static IEnumerable<int[]> Choose(Iri? use, int[] members, Func<int, bool> isWanted)
    {
        int[] places = [.. Enumerable.Range(0, members.Length).Where(place => isWanted(members[place]))];
        var repeated = places.GroupBy(place => members[place]).Where(same => same.Count() > 1);
        return use == Magic.Member ? places.Select(place => new[] { place })
            : use == Magic.LaterMember ? places.SelectMany((place, index) => places.Skip(index + 1).Select(later => new[] { place, later }))
            : use == Magic.RepeatedMember ? repeated.Select(same => same.Take(2).ToArray())
            : [places];
    }
}
