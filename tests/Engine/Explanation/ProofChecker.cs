using Idem.Engine.Formats.Syntax;
using Idem.Engine.Rules;
using Idem.Engine.Terms;
using Idem.Engine.Tests.Reasoning;

namespace Idem.Engine.Tests.Explanation;

/// <summary>
/// Checks a proof from its public side alone: each step against the asserted quads, the meaning of owl:sameAs or the text of a rule
/// in force. Names must agree exactly. Only negations and aggregates are looked up in the closure.
/// </summary>
internal sealed class ProofChecker
{
    private static readonly Dictionary<string, ILookup<string, Rule>> Files = typeof(Proof).Assembly.GetManifestResourceNames()
        .Where(name => name.EndsWith(".dlog", StringComparison.Ordinal)).ToDictionary(name => name, Read);

    private readonly KnowledgeGraphOptions _options;
    private readonly HashSet<Quad> _asserted;
    private readonly ILookup<string, Rule>[] _rules;
    private readonly Lazy<NaiveReasoner> _closure;

    public ProofChecker(IGraphSource source)
    {
        var snapshot = source.Snapshot();
        var closure = snapshot.Closure;
        _options = closure.Options;
        _asserted = [.. closure.AssertedQuads().Where(quad => quad.Graph == 0 || _options.UnionDefaultGraph)
            .Select(quad => (Quad)closure.Decode(quad.Fact) with { Graph = quad.Graph == 0 ? null : closure.Terms[quad.Graph] })];
        var added = snapshot.GetRules().SelectMany(rule => RuleParser.Parse(rule.Text, "added", _options));
        _rules = [added.ToLookup(rule => rule.Text), .. Files.Where(file => IsInForce(file.Key)).Select(file => file.Value)];
        _closure = new(() =>
        {
            var reasoner = new NaiveReasoner(_options);
            reasoner.Close(snapshot.Expanded(), [""]);
            return reasoner;
        });
    }

    /// <summary>What is wrong with a proof of a fact, or of a contradiction if the fact is null. Null if nothing is.</summary>
    public string? FaultIn(Proof proof, Triple? fact)
    {
        if (!proof.Holds || proof.Conclusion.Fact != fact || proof.Steps[^1] != proof.Conclusion)
            return "It does not conclude what was asked.";

        HashSet<ProofStep> sound = [];
        foreach (var step in proof.Steps)
        {
            if (!step.Premises.All(premise => sound.Contains(premise) && premise.Fact is not null))
                return $"A premise is not proved before: {step}";
            if (!Follows(step, [.. step.Premises.Select(premise => premise.Fact!.Value)]))
                return $"It does not follow: {step}";
            sound.Add(step);
        }

        return null;
    }

    public Proof Check(Proof proof, Triple? fact, Func<string>? context = null)
    {
        if (FaultIn(proof, fact) is { } fault)
            Assert.Fail($"{fault}\n{proof.ToString(ProofFormat.Tree, ShortNames.Prefixes)}\n{context?.Invoke()}");
        return proof;
    }

    private static ILookup<string, Rule> Read(string file)
    {
        using var reader = new StreamReader(typeof(Proof).Assembly.GetManifestResourceStream(file)!);
        return RuleParser.Parse(reader.ReadToEnd(), file, new KnowledgeGraphOptions(), builtIn: true).ToLookup(rule => rule.Text);
    }

    private static bool IsPath(Term from, Term to, Triple[] links) =>
        links.Length > 0
            && links.Aggregate((Term?)from, (at, link) => at == link.Subject ? link.Object : at == link.Object ? link.Subject : null) == to;

    private static bool IsRenamed(Term from, Term to, Triple[] links) => from == to || links.Any(link => IsPath(from, to, [link]));

    private bool IsInForce(string file) => file switch
    {
        "owl-rl.dlog" => _options.Reasoning == Idem.Reasoning.OwlRl,
        "rdfs.dlog" => _options.Reasoning == Idem.Reasoning.Rdfs,
        "equivalent-terms.dlog" => _options.MergeEquivalentTerms,
        "equality.dlog" => _options.Equality != Idem.Equality.Off,
        "reflexivity.dlog" or "rdfs-reflexivity.dlog" => _options.Equality != Idem.Equality.Off && _options.ReflexiveSameAs,
        _ => false,
    };

    private bool Follows(ProofStep step, Triple[] premises) => (step.Kind, step.Fact) switch
    {
        (ProofStepKind.Asserted, { } fact) =>
            step.Asserted.Count > 0 && step.Asserted.All(quad => quad.Triple == fact && _asserted.Contains(quad)),
        (ProofStepKind.Links, { } fact) =>
            fact.Predicate == Owl.SameAs && AreLinks(premises) && IsPath(fact.Subject, fact.Object, premises),
        (ProofStepKind.Substitution, { } fact) => premises is [var source, .. var links]
            && AreLinks(links)
            && IsRenamed(source.Subject, fact.Subject, links)
            && IsRenamed(source.Predicate, fact.Predicate, links)
            && IsRenamed(source.Object, fact.Object, links),
        (ProofStepKind.Rule, _) => _rules.SelectMany(rules => rules[step.Rule!.Text])
            .Any(rule => new RuleChecker(premises, _options, _closure).Derives(rule, step.Fact)),
        _ => false,
    };

    private bool AreLinks(Triple[] links) =>
        _options.Equality != Idem.Equality.Off
        && links.All(link => link.Predicate == Owl.SameAs && link is { Subject: not Literal, Object: not Literal });
}
