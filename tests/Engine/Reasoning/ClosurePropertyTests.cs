namespace Idem.Engine.Tests.Reasoning;

/// <summary>Seeded random programs and writes. IDEM_SEEDS multiplies how many are tried.</summary>
public class ClosurePropertyTests
{
    private static readonly int Factor = int.TryParse(Environment.GetEnvironmentVariable("IDEM_SEEDS"), out int factor) ? factor : 1;

    public static TheoryData<Flavour, int> FlavoursOnOneTwoAndEightThreads => Cases(1, 2, 8);

    public static TheoryData<Flavour, int> FlavoursOnOneAndFourThreads => Cases(1, 4);

    public static TheoryData<Flavour> Flavours => [.. Enum.GetValues<Flavour>()];

    /// <summary>Theorem 1 of the paper.</summary>
    [Theory]
    [MemberData(nameof(FlavoursOnOneTwoAndEightThreads))]
    public async Task Rewriting_expands_to_what_the_axioms_and_a_naive_evaluator_give(Flavour flavour, int threads)
    {
        foreach (int seed in Seeds(threads, count: flavour is Flavour.Owl or Flavour.Hierarchies ? 8 : 25))
        {
            var rewriting = new Scenario(seed, flavour, threads);
            var axioms = new Scenario(seed, flavour, threads, Idem.Equality.Axioms);
            await rewriting.StartAsync();
            await axioms.StartAsync();

            var expected = rewriting.NaiveClosure();
            rewriting.Graph.Expanded().ShouldBeExactly(expected, rewriting.ToString);
            axioms.Graph.Stored().ShouldBeExactly(expected, axioms.ToString);
        }
    }

    [Theory]
    [MemberData(nameof(FlavoursOnOneAndFourThreads))]
    public async Task After_each_write_the_graph_equals_one_built_from_scratch_and_old_snapshots_are_unchanged(Flavour flavour, int threads)
    {
        foreach (int seed in Seeds(threads, count: 8))
        {
            var scenario = new Scenario(seed, flavour, threads);
            await scenario.StartAsync();
            List<(GraphSnapshot Snapshot, HashSet<Triple> Closure, HashSet<Triple> Asserted)> past = [];
            for (int step = 0; step < 40; step++)
            {
                await scenario.ChangeAsync();
                await using var rebuilt = await scenario.RebuildAsync(Idem.Equality.Rewrite);
                past.Add(
                    (scenario.Graph.Snapshot(), [.. rebuilt.Expanded()], [.. scenario.Asserted, .. Example.Triples(RandomWorld.Fixture)]));
                scenario.Graph.Expanded().ShouldBeExactly(past[^1].Closure, scenario.ToString);
            }

            scenario.Graph.Expanded().ShouldBeExactly(scenario.NaiveClosure(), scenario.ToString);
            foreach (var (snapshot, closure, asserted) in past)
            {
                snapshot.Expanded().ShouldBeExactly(closure, scenario.ToString);
                snapshot.Closure.AssertedQuads().Select(quad => snapshot.Closure.Decode(quad.Fact))
                    .ToList().ShouldBeExactly(asserted, scenario.ToString);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Flavours))]
    public async Task Writes_are_maintained_under_the_axioms_and_without_equality_too(Flavour flavour)
    {
        foreach (int seed in Seeds(0, count: 6))
        {
            var equality = seed % 2 == 0 ? Idem.Equality.Axioms : Idem.Equality.Off;
            var scenario = new Scenario(seed, flavour, threads: 2, equality);
            await scenario.StartAsync();
            for (int step = 0; step < 20; step++)
            {
                await scenario.ChangeAsync();
                await using var rebuilt = await scenario.RebuildAsync(equality == Idem.Equality.Off ? equality : Idem.Equality.Rewrite);
                scenario.Graph.Stored().ShouldBeExactly([.. rebuilt.Expanded()], scenario.ToString);
            }

            scenario.Graph.Stored().ShouldBeExactly(scenario.NaiveClosure(), scenario.ToString);
        }
    }

    private static IEnumerable<int> Seeds(int group, int count) => Enumerable.Range(group * 100_000, count * Factor);

    private static TheoryData<Flavour, int> Cases(params int[] threadCounts)
    {
        var cases = new TheoryData<Flavour, int>();
        foreach (var flavour in Enum.GetValues<Flavour>())
            Array.ForEach(threadCounts, threads => cases.Add(flavour, threads));
        return cases;
    }
}
