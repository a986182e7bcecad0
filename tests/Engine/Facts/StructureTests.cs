using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Tests.Facts;

/// <summary>Each lock-free structure against a plain collection, with eight threads contending from the smallest size up.</summary>
public class StructureTests
{
    private const int Threads = 8;

    public static TheoryData<int> Seeds => [1, 2, 3];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Threads_that_add_the_same_terms_get_the_same_ids(int seed)
    {
        var terms = new TermDictionary(initialSlots: 4);
        Term[] all = [.. Enumerable.Range(0, 20_000).Select(Term (at) => at % 3 == 0 ? new Literal($"{at}", "en") : new Iri($"urn:{at}"))];
        int[][] ids = new int[Threads][];
        using var workers = new Workers(Threads);

        workers.Run(inParallel: true, worker =>
        {
            var writer = new TermWriter(terms);
            int start = new Random(seed + worker).Next(50);
            ids[worker] = new int[all.Length];
            for (int step = 0; step < all.Length; step++)
                ids[worker][(start + step) % all.Length] = writer.Intern(all[(start + step) % all.Length]);
        });

        ids.ShouldAllBe(found => found.SequenceEqual(ids[0]));
        ids[0].Select(id => terms[id]).SequenceEqual(all).ShouldBeTrue();
        all.Select(terms.Find).SequenceEqual(ids[0]).ShouldBeTrue();
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_pattern_of_every_version_finds_what_a_set_holds(int seed)
    {
        var random = new Random(seed);
        var table = new FactTable(Threads, new Tuning { InitialSlots = 4, ChunkRows = 2 }, int.MaxValue);
        using var workers = new Workers(Threads);
        List<(FactView View, HashSet<Fact> Facts)> versions = [(table.Freeze(), [])];
        for (int version = 0; version < 12; version++)
        {
            HashSet<Fact> facts = [.. versions[^1].Facts];
            foreach (var fact in facts.Where(_ => random.Next(4) == 0).ToList())
                (table.Writers[0].End(table.Current.Find(fact)) && facts.Remove(fact)).ShouldBeTrue();
            Fact[] added = [.. Enumerable.Range(0, 800).Select(_ => Draw(lowest: 1))];
            workers.Run(inParallel: true, worker => Array.ForEach(added, fact => table.Writers[worker].Add(fact)));
            table.Seal(workers);
            if (version % 4 == 2)
            {
                table.Rollback();
                continue;
            }

            versions.Add((table.Freeze(), [.. facts, .. added]));
            table.Commit();
            table.StoredCount.ShouldBe(versions[^1].Facts.Count);
        }

        foreach (var (view, facts) in versions)
        {
            foreach (var (subject, predicate, @object) in Enumerable.Range(0, 200).Select(_ => Draw(lowest: -20)))
            {
                List<Fact> found = [.. view.Scan(subject, predicate, @object)];
                var expected = facts.Where(
                    fact => Fits(subject, fact.Subject) && Fits(predicate, fact.Predicate) && Fits(@object, fact.Object)).ToHashSet();
                (found.Count == expected.Count && expected.SetEquals(found))
                    .ShouldBeTrue($"{subject} {predicate} {@object} in version {view.Version}");
            }
        }

        Fact Draw(int lowest) => new(
            Math.Max(0, random.Next(lowest, 30)) * 40, Math.Max(0, random.Next(lowest / 8 + 1, 5)), Math.Max(0, random.Next(lowest, 30)));

        static bool Fits(int pattern, int term) => pattern == 0 || pattern == term;
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Concurrent_unions_give_the_connected_components_and_one_loser_for_each_merge(int seed)
    {
        const int Size = 3_000;
        var random = new Random(seed);
        var links = Enumerable.Range(0, Size * 2 / 3).Select(_ => (First: random.Next(1, Size), Second: random.Next(1, Size))).ToArray();
        int[] labels = [.. Enumerable.Range(0, Size)];
        foreach (var (first, second) in links)
            labels.AsSpan().Replace(labels[first], labels[second]);
        var forest = new UnionFind(resource => resource % 7);
        int losers = 0;
        using var workers = new Workers(Threads);

        workers.Run(inParallel: true, _ => Interlocked.Add(ref losers, links.Count(link => forest.Union(link.First, link.Second) != 0)));

        int components = labels.Distinct().Count();
        losers.ShouldBe(Size - components);
        Enumerable.Range(0, Size).Select(forest.Find).Distinct().Count().ShouldBe(components);
        links.ShouldAllBe(link => forest.Find(link.First) == forest.Find(link.Second));
    }
}
