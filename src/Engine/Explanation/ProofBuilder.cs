using Idem.Engine.Equality;
using Idem.Engine.Explanation.Search;
using Idem.Engine.Expressions;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Explanation;

/// <summary>
/// Turns claims into steps. The names that are wanted go down from the goal, so that each leaf is the asserted triple nearest to them,
/// and links are put in where names still differ. Everything below a link uses only links from before its time, so nothing rests on itself.
/// </summary>
internal sealed class ProofBuilder(Closure closure, LinkGraph links, CancellationToken cancellation)
{
    // A step is entered only after its premises. So it can be used anywhere, and each fact has one.
    private readonly Dictionary<Fact, ProofStep> _steps = [];
    private readonly Dictionary<(Claim, Fact Wanted), Fact> _proved = [];

    public ProofStep Build(Claim goal)
    {
        var (names, premises) = ProvePremises(goal, wanted: default, LinkGraph.End);
        return goal.By!.Rule is null ? premises[0] : RuleStep(goal.By, names, premises);
    }

    /// <summary>The step for a triple that is asserted under these very names, or null.</summary>
    public ProofStep? Assert(Fact fact)
    {
        if (!closure.Facts.Contains(fact, Layer.Asserted))
            return null;

        return _steps.GetValueOrDefault(fact)
            ?? Enter(fact, new ProofStep(ProofStepKind.Asserted, closure.Decode(fact), []) { Asserted = [.. QuadsOf(fact)] });
    }

    private ProofStep? Known(Fact fact) => _steps.GetValueOrDefault(fact) ?? Assert(fact);

    private ProofStep Enter(Fact fact, ProofStep step) => _steps.TryAdd(fact, step) ? step : _steps[fact];

    /// <summary>Proves a claim under names as near as can be to those wanted, where 0 is any. Returns the fact that it proved.</summary>
    private Fact Prove(Claim claim, Fact wanted, int time)
    {
        cancellation.ThrowIfCancellationRequested();
        var best = new Fact(NameAt(0), NameAt(1), NameAt(2));
        if (Known(best) is not null)
            return best;
        if (_proved.TryGetValue((claim, wanted), out var fact) && AreSame(fact, claim.Fact, time))
            return fact;
        if (!StackGuard.HasRoom)
            return StackGuard.OnFreshStack(() => Prove(claim, wanted, time));

        return _proved[(claim, wanted)] = claim.By is null ? NearestAsserted(claim, wanted, time) : Apply(claim, wanted, time);

        int NameAt(int position) => wanted[position] != 0 ? wanted[position] : claim.Fact[position];
    }

    private Fact NearestAsserted(Claim claim, Fact wanted, int time)
    {
        var forms = Array.FindAll(claim.Subgoal!.Asserted, form => AreSame(form, claim.Fact, time));
        foreach (int position in Enumerable.Range(0, 3).Where(position => wanted[position] != 0 && forms.Length > 1))
        {
            var names = forms.Select(form => form[position]).ToHashSet();
            int nearest = names.Count == 1 ? names.First() : links.Path(wanted[position], names.Contains, time).End;
            forms = Array.FindAll(forms, form => form[position] == nearest);
        }

        var fact = forms.Contains(claim.Fact) ? claim.Fact : forms[0];
        Assert(fact);
        return fact;
    }

    private Fact Apply(Claim claim, Fact wanted, int time)
    {
        var (names, premises) = ProvePremises(claim, wanted, time);
        var head = claim.By!.Head.Read(names);
        if (Known(head) is null)
            Enter(head, RuleStep(claim.By, names, premises));
        return head;
    }

    /// <summary>A register takes the name that is wanted if some premise has it, and otherwise the first that one has.</summary>
    private (int[] Names, ProofStep[] Premises) ProvePremises(Claim claim, Fact wanted, int time)
    {
        var inference = claim.By!;
        int[] names = [.. inference.Names], wishes = [.. inference.Names];
        foreach (var (position, register) in inference.Head.All.Index().Where(slot => wishes[slot.Item] == 0))
            wishes[register] = wanted[position];

        var found = new Fact[inference.Atoms.Length];
        foreach (var (index, atom) in inference.Atoms.Index())
        {
            var wish = atom.Read(wishes);
            found[index] = IsEquality(wish, time) ? ProveEquality(wish, time) : Prove(claim.Premises[index], wish, time);
            foreach (var (position, register) in atom.All.Index())
            {
                int name = found[index][position];
                wishes[register] = wishes[register] == 0 ? name : wishes[register];
                names[register] = names[register] == 0 || name == wishes[register] ? name : names[register];
            }
        }

        return (names, [.. inference.Atoms.Select((atom, index) => Rename(found[index], atom.Read(names), time))]);
    }

    /// <summary>The step for a fact that differs from a proved one only in names.</summary>
    private ProofStep Rename(Fact proved, Fact fact, int time)
    {
        if ((proved.Subject != fact.Subject || proved.Object != fact.Object) && IsEquality(fact, time))
            proved = ProveEquality(fact, time);
        if (Known(fact) is { } known)
            return known;

        var equalities = Enumerable.Range(0, 3).Where(position => proved[position] != fact[position])
            .Select(position => Connect(proved[position], fact[position], time));
        return Enter(fact, new ProofStep(ProofStepKind.Substitution, closure.Decode(fact), [_steps[proved], .. equalities.Distinct()]));
    }

    private bool IsEquality(Fact fact, int time) =>
        fact.Subject != fact.Object && links.AreSame(fact.Subject, fact.Object, time) && links.AreSame(fact.Predicate, TermId.SameAs, time);

    /// <summary>Proves an equality as it stands if it is asserted, and otherwise with owl:sameAs itself as its predicate.</summary>
    private Fact ProveEquality(Fact fact, int time)
    {
        if (Known(fact) is not null)
            return fact;

        var equality = fact with { Predicate = TermId.SameAs };
        var step = Connect(fact.Subject, fact.Object, time);
        Enter(equality, Known(equality) ?? new ProofStep(ProofStepKind.Links, closure.Decode(equality), [step]));
        return equality;
    }

    /// <summary>The step that makes two names the same, in either direction.</summary>
    private ProofStep Connect(int first, int second, int time)
    {
        var equality = new Fact(first, TermId.SameAs, second);
        if ((Known(equality) ?? Known(new Fact(second, TermId.SameAs, first))) is { } known)
            return known;
        if (!StackGuard.HasRoom)
            return StackGuard.OnFreshStack(() => Connect(first, second, time));

        var path = links.Path(first, name => name == second, time).Links;
        if (path.Select(link => LinkDirectly(link.Claim, equality)).FirstOrDefault(step => step is not null) is { } direct)
            return direct;

        ProofStep[] steps = [.. ProveInTurn(path, first)];
        return steps is [var only] ? only : Enter(equality, new ProofStep(ProofStepKind.Links, closure.Decode(equality), steps));
    }

    /// <summary>Proves the links of a path. One that its rule gives in both directions points the way that the path goes.</summary>
    private IEnumerable<ProofStep> ProveInTurn(List<Link> path, int name)
    {
        foreach (var link in path)
        {
            var (onwards, back) = (new Fact(name, TermId.SameAs, link.Other(name)), new Fact(link.Other(name), TermId.SameAs, name));
            yield return Known(onwards) ?? Known(back) ?? LinkDirectly(link.Claim, onwards) ?? Prove(link);
            name = onwards.Object;
        }
    }

    private ProofStep Prove(Link link) =>
        Rename(Prove(link.Claim, link.Claim.Fact, link.Time), link.Claim.Fact with { Predicate = TermId.SameAs }, link.Time);

    /// <summary>The many holders of a key were each linked to one other. The same match links any two whose facts are asserted.</summary>
    private ProofStep? LinkDirectly(Claim link, Fact equality)
    {
        if (link.By is not { } inference || link.UsesLinks)
            return null;

        int[] names = [.. inference.Names];
        var facts = link.Premises.Select(premise => premise.Fact).Prepend(equality);
        foreach (var (atom, fact) in inference.Atoms.Prepend(inference.Head).Zip(facts))
        {
            foreach (var (position, register) in atom.All.Index().Where(slot => names[slot.Item] == 0))
                names[register] = fact[position];
        }

        var premises = Array.ConvertAll(inference.Atoms, atom => Assert(atom.Read(names)));
        bool applies = inference.Head.Read(names) == equality && Array.TrueForAll(premises, premise => premise is not null);
        return applies ? Enter(equality, RuleStep(inference, names, premises!)) : null;
    }

    private bool AreSame(Fact first, Fact second, int time) =>
        links.AreSame(first.Subject, second.Subject, time)
        && links.AreSame(first.Predicate, second.Predicate, time)
        && links.AreSame(first.Object, second.Object, time);

    private ProofStep RuleStep(Inference inference, int[] names, ProofStep[] premises)
    {
        var rule = inference.Rule!;
        return new ProofStep(ProofStepKind.Rule, rule.Shape.HasHead ? closure.Decode(inference.Head.Read(names)) : null, premises)
        {
            Rule = new GraphRule(rule.Rule),
            Phrases = rule.Shape.Body.Parts.Length == 0 ? [] : [.. new Conditions(inference, names, closure, cancellation).Describe()],
        };
    }

    private IEnumerable<Quad> QuadsOf(Fact fact)
    {
        Quad quad = closure.Decode(fact);
        bool isUnion = closure.Options.UnionDefaultGraph;
        var graphs = (isUnion ? closure.NamedGraphs.Scan(fact, graph: 0) : []).Select(named => closure.Terms[named.Graph]);
        var named = graphs.OrderBy(graph => graph.Value, StringComparer.Ordinal).Select(graph => quad with { Graph = graph });
        return closure.NamedGraphs.IsInDefaultGraph(fact, isUnion) ? named.Prepend(quad) : named;
    }
}
