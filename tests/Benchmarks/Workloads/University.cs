using System.IO.Compression;
using Idem.Benchmarks.Harness;

namespace Idem.Benchmarks.Workloads;

/// <summary>The Lehigh University Benchmark with its ontology, repeated under other university numbers, and the LUBM_L rules.</summary>
internal static class University
{
    public const string Namespace = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#";

    private const string Original = "University0";

    public static Workload Create(Cache cache, int copies) =>
        new(cache, "university", copies) { Triples = Repeat(copies), Rules = Rules() };

    private static IEnumerable<Atom> Repeat(int copies)
    {
        var lines = ReadLines().Distinct().ToLookup(line => line.Contains(Original, StringComparison.Ordinal));
        var repeated = Enumerable.Range(0, copies)
            .SelectMany(copy => lines[true].Select(line => line.Replace(Original, $"University{copy}", StringComparison.Ordinal)));
        foreach (string line in lines[false].Concat(repeated))
        {
            string[] terms = line.Split(' ', 3);
            yield return new Atom(terms[0], terms[1], terms[2].TrimEnd(' ', '.'));
        }
    }

    private static IEnumerable<string> ReadLines()
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(Checkout.Data("lubm/lubm_1.nt.gz")), CompressionMode.Decompress));
        while (reader.ReadLine() is { } line)
            yield return line;
    }

    // VLog first names each class and property, as in RP1(A,B) :- TE(A,<p>,B), and then states the rules over those names.
    private static IEnumerable<Clause> Rules()
    {
        var meanings = new Dictionary<string, Atom>();
        foreach (string line in File.ReadLines(Checkout.Data("lubm/LUBM_L.vlog")).Where(line => line.Length > 0))
        {
            string[][] atoms = [.. line.Split([") :- ", "),"], StringSplitOptions.None).Select(atom => atom.TrimEnd(')').Split('(', ','))];
            if (atoms[1] is ["TE", var subject, var predicate, var value])
                meanings[atoms[0][0]] = new Atom(subject, predicate == "rdf:type" ? Atom.Type : predicate, value);
            else
                yield return new Clause(Translate(atoms[0]), [.. atoms.Skip(1).Select(Translate)]);
        }

        Atom Translate(string[] atom) =>
            new($"?{atom[1]}", meanings[atom[0]].Predicate, atom.Length > 2 ? $"?{atom[2]}" : meanings[atom[0]].Object);
    }
}
