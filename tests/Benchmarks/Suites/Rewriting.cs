using Idem.Benchmarks.Harness;
using Idem.Benchmarks.Workloads;
using static Idem.Benchmarks.Harness.Report;

namespace Idem.Benchmarks.Suites;

/// <summary>Rewriting against the equality axioms, in the experiments of the two papers that proposed it.</summary>
internal static class Rewriting
{
    /// <summary>Tables 2 and 3 of Motik, Nenov, Piro and Horrocks, Handling owl:sameAs via Rewriting.</summary>
    public static async Task PaperAsync(Bench bench)
    {
        var linked = Linked.Create(bench.Cache, bench.Scaled(100_000));
        var manyRules = ManyRules.Create(bench.Cache, bench.Scaled(20_000));
        (string Name, Reasoning Reasoning, string[] Files, double? Target)[] dataSets =
        [
            ("Linked", Reasoning.None, [linked.DataFile, linked.RulesFile], 10),
            ("Many rules", Reasoning.None, [manyRules.DataFile, manyRules.RulesFile], null),
            ("Films", Reasoning.OwlRl, [Checkout.Data("films/dbpedia-films.ttl"), Checkout.Data("films/linkedmdb-films.nt")], null),
        ];
        List<string[]> sizes = [], times = [];
        foreach (var (name, reasoning, files, target) in dataSets)
        {
            foreach (int threads in Enumerable.Range(0, int.Log2(Environment.ProcessorCount) + 1).Select(power => 1 << power))
            {
                var (rewrite, axioms) = await BothWaysAsync(bench, name, new() { Reasoning = reasoning, Threads = threads }, files);
                var comparison = Compare($"{name}, reasoning", bench, rewrite, axioms);
                times.Add([name, Count(threads), comparison.PeerTimeText, Time(rewrite.ReasonSeconds), comparison.RatioText]);
                if (threads * 2 <= Environment.ProcessorCount)
                    continue;

                sizes.AddRange(Counters(name, rewrite, axioms));
                if (target is not null)
                    bench.Report.Compare(comparison, target);
            }
        }

        Table("Axioms against Rewrite: work", ["Data", "Mode", "Stored", "Memory", "Rule applications", "Derivations", "Merged"], sizes);
        Table("Axioms against Rewrite: reasoning time", ["Data", "Threads", "Axioms", "Rewrite", "Factor"], times);
    }

    /// <summary>Krieger's experiment in HFC: ever more random links among the 17,000 individuals of one data set.</summary>
    public static async Task KriegerAsync(Bench bench)
    {
        // Past this many links the individuals fall into one giant clique, whose copies no memory holds.
        const int mostLinksForAxioms = 1_000;
        var university = University.Create(bench.Cache, 1);
        string[] individuals =
            [.. university.Triples.Select(triple => triple.Subject)
                .Where(name => name.Contains(".edu", StringComparison.Ordinal) && !name.Contains('#')).Distinct()];
        List<string[]> rows = [];
        foreach (int count in (int[])[0, 10, 100, 1_000, 10_000, 100_000])
        {
            string[] files =
                [university.DataFile, university.FileOf($"links-{count}.nt", writer => WriteLinks(writer, individuals, count))];
            var (rewrite, axioms) = count <= mostLinksForAxioms
                ? await BothWaysAsync(bench, $"{count} links", new(), files)
                : (await Materialisation.MedianAsync(bench, new(), files), null);
            rows.Add(
            [
                Count(count), Count(rewrite.Statistics.StoredTriples), Time(rewrite.ReasonSeconds), Count(rewrite.Statistics.LargestClique),
                Count(rewrite.ExpandedTriples), axioms is null ? "not run" : Time(axioms.ReasonSeconds),
            ]);
        }

        Table(
            "Random links in one university, under OWL 2 RL", ["Links", "Stored", "Rewrite", "Largest clique", "Expanded", "Axioms"], rows);
    }

    // One seed for every count, so that each set of links contains the smaller ones.
    private static void WriteLinks(TextWriter writer, string[] individuals, int count)
    {
        var random = new Random(3);
        for (int link = 0; link < count; link++)
            writer.WriteLine(
                $"{individuals[random.Next(individuals.Length)]} {Atom.SameAs} {individuals[random.Next(individuals.Length)]} .");
    }

    private static async Task<(Materialisation Rewrite, Materialisation? Axioms)> BothWaysAsync(
        Bench bench, string name, KnowledgeGraphOptions options, string[] files)
    {
        var rewrite = await Materialisation.MedianAsync(bench, options, files);
        options.Equality = Equality.Axioms;
        var axioms = await Materialisation.CappedMedianAsync(bench, options, files);
        Bench.Agree(name, rewrite.ExpandedTriples, "Axioms", axioms?.ExpandedTriples);
        return (rewrite, axioms);
    }

    // The cap covers loading too, which takes the same time in both modes.
    private static Comparison Compare(string name, Bench bench, Materialisation rewrite, Materialisation? axioms) =>
        new(name, "Axioms", rewrite.ReasonSeconds, axioms?.ReasonSeconds ?? bench.Cap.TotalSeconds - rewrite.LoadSeconds, axioms is null);

    private static IEnumerable<string[]> Counters(string name, Materialisation rewrite, Materialisation? axioms)
    {
        if (axioms is not null)
            yield return [name, "Axioms", .. Cells(Work(axioms)), ""];
        yield return [name, "Rewrite", .. Cells(Work(rewrite)), Count(rewrite.Statistics.MergedResources)];
        if (axioms is not null)
            yield return [name, "factor", .. Work(axioms)
                .Zip(Work(rewrite), (more, less) => less == 0 ? "" : Times((double)more / less)), ""];

        static long[] Work(Materialisation run) =>
            [run.Statistics.StoredTriples, run.Statistics.StoreBytes, run.Result.RuleApplications, run.Result.Derivations];

        static string[] Cells(long[] work) => [Count(work[0]), Megabytes(work[1]), Count(work[2]), Count(work[3])];
    }
}
