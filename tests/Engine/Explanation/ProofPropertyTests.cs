using Idem.Engine.Terms;
using Idem.Engine.Tests.Reasoning;

namespace Idem.Engine.Tests.Explanation;

/// <summary>Seeded random programs and writes. IDEM_SEEDS multiplies how many are tried.</summary>
public class ProofPropertyTests
{
    private static readonly int Factor = int.TryParse(Environment.GetEnvironmentVariable("IDEM_SEEDS"), out int factor) ? factor : 1;

    // What makes the random worlds inconsistent now and then. It derives nothing that they would not.
    private static readonly Triple[] Constraints = Example.Triples(
        ":e0 owl:differentFrom :e1 . :e2 owl:differentFrom :e3 . :C0 owl:disjointWith :C1 . :p0 a owl:IrreflexiveProperty . "
        + ":p1 owl:propertyDisjointWith :p2 . :n a owl:FunctionalProperty");

    public static TheoryData<Flavour, int> FlavoursOnOneAndFourThreads => ClosurePropertyTests.FlavoursOnOneAndFourThreads;

    public static TheoryData<Flavour> Flavours => ClosurePropertyTests.Flavours;

    [Theory]
    [MemberData(nameof(FlavoursOnOneAndFourThreads))]
    public async Task After_each_write_the_checker_accepts_the_proofs_of_facts_equalities_and_violations(Flavour flavour, int threads)
    {
        List<Proof> proofs = [];
        foreach (int seed in Enumerable.Range(threads * 100_000, 8 * Factor))
        {
            var equality = seed % 8 == 6 ? Idem.Equality.Axioms : seed % 8 == 7 ? Idem.Equality.Off : Idem.Equality.Rewrite;
            var scenario = new Scenario(seed, flavour, threads, equality);
            await scenario.StartAsync();
            for (int step = 0; step < 10; step++)
            {
                await scenario.ChangeAsync();
                await using var transaction = await scenario.Graph.BeginTransactionAsync();
                if (step % 3 == 2)
                    Array.ForEach(Constraints, triple => transaction.Add(triple));
                proofs.AddRange(Sample(step % 3 == 2 ? transaction : scenario.Graph, new Random(seed + step), scenario.ToString));
            }
        }

        var steps = proofs.SelectMany(proof => proof.Steps).ToList();
        steps.Select(step => step.Kind).Distinct().ShouldBe(Enum.GetValues<ProofStepKind>(), ignoreOrder: true);
        steps.ShouldContain(step => step.Fact == null);
        steps.ShouldContain(step => step.Rule != null && step.Premises.Any(premise => premise.Kind == ProofStepKind.Substitution));
    }

    [Theory]
    [MemberData(nameof(Flavours))]
    public async Task A_proof_is_the_same_whichever_members_are_representatives_and_under_the_axioms(Flavour flavour)
    {
        foreach (int seed in Enumerable.Range(1, 4 * Factor))
        {
            var scenario = new Scenario(seed, flavour, threads: 4);
            await scenario.StartAsync();
            await using var axioms = await scenario.RebuildAsync(Idem.Equality.Axioms);
            var facts = scenario.Graph.Expanded().OrderBy(fact => fact.ToString(), StringComparer.Ordinal).ToList();

            // Where a survey is cut short, the order of the rows has a say.
            foreach (var fact in Enumerable.Range(0, 20).Select(_ => scenario.World.Pick(facts)))
            {
                if ((scenario.Graph.Explain(fact), axioms.Explain(fact)) is ({ Effort: < 32 } one, { Effort: < 32 } other))
                    one.Tree().ShouldBe(other.Tree(), scenario.ToString());
            }
        }
    }

    [Theory]
    [InlineData(Flavour.Owl, Idem.Reasoning.OwlRl)]
    [InlineData(Flavour.Owl, Idem.Reasoning.Rdfs)]
    [InlineData(Flavour.MergedVocabulary, Idem.Reasoning.OwlRl)]
    [InlineData(Flavour.MergedVocabulary, Idem.Reasoning.Rdfs)]
    [InlineData(Flavour.Builtins, Idem.Reasoning.Rdfs)]
    public async Task Other_rule_sets_and_merged_terms_agree_with_the_axioms_and_have_proofs(Flavour flavour, Idem.Reasoning reasoning)
    {
        foreach (int seed in Enumerable.Range(1, 8 * Factor))
        {
            var scenario = new Scenario(seed, flavour, threads: 1);
            await scenario.StartAsync();
            await using var rewriting = await scenario.RebuildAsync(Idem.Equality.Rewrite, Configure);
            await using var axioms = await scenario.RebuildAsync(Idem.Equality.Axioms, Configure);

            rewriting.Expanded().ShouldBeExactly([.. axioms.Stored()], scenario.ToString);
            Sample(rewriting, new Random(seed), scenario.ToString).ShouldNotBeEmpty();
            Sample(axioms, new Random(-seed), scenario.ToString).ShouldNotBeEmpty();

            void Configure(KnowledgeGraphOptions options) => (options.Reasoning, options.MergeEquivalentTerms) = (reasoning, seed % 2 == 0);
        }
    }

    private static List<Proof> Sample(IGraphSource source, Random random, Func<string> history)
    {
        var snapshot = source.Snapshot();
        var checker = new ProofChecker(snapshot);
        var facts = snapshot.Expanded().OrderBy(fact => fact.ToString(), StringComparer.Ordinal).ToList();
        var equalities = facts.FindAll(fact => fact.Predicate == Owl.SameAs && fact.Subject != fact.Object);
        var aboutData = facts.FindAll(
            fact => fact.Predicate != Owl.SameAs && fact.Subject.Value.StartsWith(Example.Namespace, StringComparison.Ordinal));

        foreach (var (one, other) in Some(facts, 4).Zip(Some(facts, 4)))
            snapshot.Explain(one with { Object = other.Object }).Holds.ShouldBe(facts.Contains(one with { Object = other.Object }));
        return
        [
            .. Some(facts, 3).Concat(Some(aboutData, 8)).Concat(Some(equalities, 4))
            .Select(fact => Check(() => snapshot.Explain(fact), fact)),
            .. snapshot.GetViolations().Take(6).Select(violation => Check(() => snapshot.Explain(violation), fact: null)),
        ];

        Triple[] Some(List<Triple> triples, int count) => triples.Count == 0 ? [] : random.GetItems(triples.ToArray(), count);

        Proof Check(Func<Proof> explain, Triple? fact)
        {
            Proof? proof = null;
            if (Record.Exception(() => proof = explain()) is { } failure)
                Assert.Fail($"{fact}\n{failure}\n{history()}");
            return checker.Check(proof!, fact, history);
        }
    }
}
