using Idem.Engine.Equality;
using Idem.Engine.Expressions;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Plans;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Explanation.Search;

/// <summary>The backward step: from a stored fact to its asserted forms, and to the best matches of the rules that conclude it.</summary>
internal sealed class InferenceFinder(ProofRules rules, Closure closure, CancellationToken cancellation)
{
    /// <summary>How many more matches of a rule are ranked than kept. A hub may have millions, of which any will do.</summary>
    private const int SpareMatches = 4096;

    private readonly Dictionary<(Fact, bool), Subgoal> _subgoals = [];
    private readonly RuleMatcher _matcher = new(rules.Program, closure.Facts, closure.Cliques, cancellation);
    private readonly RuleMatcher _withoutCliques = new(rules.Program, closure.Facts, Cliques.None, cancellation);
    private readonly AssertedForms _asserted = new(closure.Facts, closure.Cliques);

    /// <summary>An order that depends on no id, so that threads and the history of a graph do not decide between equal proofs.</summary>
    public ProofOrder Order { get; } = new(closure);

    public long Matches { get; private set; }

    public Subgoal SubgoalOf(Fact stored, bool isLinks = false)
    {
        cancellation.ThrowIfCancellationRequested();
        return _subgoals.TryGetValue((stored, isLinks), out var subgoal) ? subgoal
            : _subgoals[(stored, isLinks)] =
                new Subgoal(stored, isLinks, _asserted.HasCliques(stored), [.. _asserted.Of(stored).Order(Order)]);
    }

    /// <summary>Makes sure that a subgoal has the best <paramref name="width"/> matches of each rule.</summary>
    public void Search(Subgoal subgoal, int width)
    {
        if (subgoal.IsExhausted || subgoal.Searched >= width)
            return;

        List<Inference> found = [];
        (subgoal.Searched, subgoal.IsExhausted) = (width, true);
        foreach (var rule in rules.Concluding(subgoal.Fact))
        {
            if (!subgoal.IsLinks || rule.Shape.Head.Subject != rule.Shape.Head.Object)
                subgoal.IsExhausted &= Search(subgoal.Fact, rule, width, found);
        }

        if (!subgoal.IsLinks && subgoal.Fact == new Fact(TermId.SameAs, TermId.SameAs, TermId.SameAs) && closure.ImpliesReflexivity)
            FindUseOfSameAs(subgoal.Fact, found);
        subgoal.Found = [.. found.OrderBy(inference => inference.Rank, Rank.BestFirst)];
    }

    /// <summary>The match of a constraint that some facts make up, or null if they make up none.</summary>
    public Inference? FindViolation(string name, Fact[] facts)
    {
        var stored = facts.Select(closure.Cliques.Rewrite).ToHashSet();
        var terms = stored.SelectMany(fact => new[] { fact.Subject, fact.Predicate, fact.Object }).ToHashSet();
        Inference? match = null;
        foreach (var rule in rules.Constraints(name, terms, cancellation).Where(rule => rule.Axioms?.Facts.All(stored.Contains) ?? true))
        {
            var atoms = rule.Shape.Body.Atoms;
            var plan = atoms.Length == 0 ? rule.Shape.Whole : rule.Shape.From(0);
            if (stored.Any(fact => _matcher.Find(rule.Shape, rule.Constants, plan, atoms.Length == 0 ? default : fact, Take)))
                return match;

            bool Take() =>
                atoms.All(atom => stored.Contains(atom.Read(_matcher.Registers))) && (match = Capture(rule, default)) is not null;
        }

        return null;
    }

    /// <summary>Adds the best matches of one rule. True if it has no others.</summary>
    private bool Search(Fact head, ProofRule rule, int width, List<Inference> found)
    {
        PriorityQueue<Inference, Rank>? best = null;
        int headRow = closure.Facts.Find(head) is > 0 and var row ? row : int.MaxValue;
        int[]? terms = null;
        long matches = 0;
        _matcher.Find(rule.Shape, rule.Constants, rule.Shape.EveryMatchOfHead, head, () =>
        {
            best ??= new(Rank.WorstFirst);
            var rank = RankOf(rule.Layout.Atoms, Read(rule.Layout, terms ??= [.. rule.Layout.Terms]), headRow);
            if (++matches <= width)
            {
                best.Enqueue(Capture(rule, rank), rank);
                return false;
            }

            best.TryPeek(out _, out var worst);
            if (Rank.BestFirst.Compare(rank, worst) < 0)
                best.DequeueEnqueue(Capture(rule, rank), rank);
            return worst.Derived == 0 || matches > width + SpareMatches;
        });
        Matches += matches;
        if (best is not null)
            found.AddRange(best.UnorderedItems.Select(item => item.Element));
        return matches <= width;
    }

    /// <summary>
    /// Where ≈1 is not stored, no scan finds that it uses owl:sameAs, which is then the same as itself. One use is enough.
    /// </summary>
    private void FindUseOfSameAs(Fact head, List<Inference> found)
    {
        bool hasAsserted = closure.Facts.Scan(0, 0, 0, Layer.Asserted).MoveNext();
        var facts = hasAsserted ? closure.Facts.Scan(0, 0, 0, Layer.Asserted) : closure.Facts.Scan(0, 0, 0);
        if (!facts.MoveNext())
            return;

        var (subject, predicate, _) = closure.Cliques.Rewrite(facts.Current);
        int resource = closure.Terms.KindOf(subject) == TermKind.Literal ? predicate : subject;
        foreach (var rule in rules.Concluding(head)
            .Where(rule => rule is { IsBuiltIn: true, Rule.Name: "eq-ref", Shape.Body.Atoms.Length: 1 }))
        {
            if (_matcher.Find(rule.Shape, rule.Constants, rule.Shape.From(0), new Fact(resource, TermId.SameAs, resource), () => true)
                && rule.Shape.Head.Read(_matcher.Registers) == head)
            {
                found.Add(Capture(rule, new Rank(IsOutOfOrder: false, Derived: 1, LastRow: 0)));
            }
        }
    }

    private Rank RankOf(Slots[] atoms, int[] terms, int headRow)
    {
        var (derived, lastRow) = (0, 0);
        foreach (var atom in atoms)
        {
            if (atom.Read(terms) is var premise && !_asserted.Exist(premise))
                (derived, lastRow) = (derived + 1, Math.Max(lastRow, closure.Facts.Find(premise)));
        }

        return new Rank(lastRow >= headRow, derived, lastRow);
    }

    private int[] Read(RuleLayout layout, int[] terms)
    {
        foreach (int register in layout.Variables)
            terms[register] = closure.Cliques.Representative(_matcher.Registers[register]);
        return terms;
    }

    private Inference Capture(ProofRule rule, Rank rank)
    {
        var layout = rule.Layout;
        int[] terms = Read(layout, [.. layout.Terms]);
        if (rule.Shape.Body.Parts.Length == 0)
            return new Inference(rule, layout.Atoms, terms, layout.Names) { Rank = rank };

        int[] names = [.. layout.Names];
        var seen = layout.Named.ToDictionary(register => register, register => _matcher[register]!);
        foreach (int key in layout.Keys)
            names[key] = closure.Cliques.Canonical(terms[key]);
        foreach (var (register, term) in seen)
            names[register] = closure.Terms.Find(term);
        NameTestedTerms(rule, terms, names);
        return new Inference(rule, JoinResources(rule, terms), terms, names) { Rank = rank, Seen = seen };
    }

    /// <summary>A built-in test passes a clique for one of its names, such as the datatype among the aliases of a datatype.</summary>
    private void NameTestedTerms(ProofRule rule, int[] terms, int[] names)
    {
        if (!rule.IsBuiltIn || !rule.Rule.Body.Any(premise => premise is Condition { Test: NamedCall }))
            return;

        foreach (var (test, first, second) in rule.Shape.Body.Parts.OfType<GuardPart>()
            .Select(part => (part.Test, part.First, part.Second)))
        {
            var members = closure.Cliques.Members(terms[second]);
            var passing = members.Where(name => test(_withoutCliques, first == second ? name : terms[first], name)).ToList();
            if (passing.Count < members.Count)
                names[second] = passing.Min(Order);
        }
    }

    /// <summary>Resources have the same value only if they are the same, so their atoms share a register.</summary>
    private Slots[] JoinResources(ProofRule rule, int[] terms)
    {
        var links = rule.Shape.Body.Parts.OfType<ValuePart>().Where(link => closure.Terms.KindOf(terms[link.Term]) != TermKind.Literal);
        var values = links.ToDictionary(link => link.Term, link => link.Value);
        var atoms = rule.Layout.Atoms;
        return values.Count == 0
            ? atoms
            : Array.ConvertAll(atoms, atom => atom.Select(register => values.GetValueOrDefault(register, register)));
    }
}
