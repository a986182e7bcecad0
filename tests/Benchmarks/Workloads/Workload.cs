using System.Text;
using Idem.Benchmarks.Harness;

namespace Idem.Benchmarks.Workloads;

/// <summary>A triple or a rule's atom. Each part is a term as N-Triples writes it, or a variable such as <c>?x</c>.</summary>
internal readonly record struct Atom(string Subject, string Predicate, string Object)
{
    public const string Type = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>";
    public const string SameAs = "<http://www.w3.org/2002/07/owl#sameAs>";

    public static string Example(string name) => $"<http://example.org/{name}>";

    public static string Owl(string name) => $"<http://www.w3.org/2002/07/owl#{name}>";

    /// <summary>The statement as the graph takes it. All three parts must be IRIs.</summary>
    public Triple ToTriple() => new(new Iri(Subject[1..^1]), new Iri(Predicate[1..^1]), new Iri(Object[1..^1]));

    public override string ToString() => $"[{Subject}, {Predicate}, {Object}]";
}

internal sealed record Clause(Atom Head, params Atom[] Body)
{
    public override string ToString() => $"{Head} :- {string.Join(", ", Body)} .";
}

/// <summary>Seeded data with its rules. Each file is written when it is first asked for, and kept for later runs.</summary>
internal sealed class Workload(Cache cache, string name, int size)
{
    public string Name => name;

    public int Size => size;

    public required IEnumerable<Atom> Triples { get; init; }

    public IEnumerable<Clause> Rules { get; init; } = [];

    /// <summary>OWL axioms that say what <see cref="Rules"/> say.</summary>
    public IEnumerable<Atom> Axioms { get; init; } = [];

    /// <summary>The size of the expanded closure under the rules, where a formula gives it.</summary>
    public long? ExpectedTriples { get; init; }

    public string DataFile => FileOf("data.nt", writer => WriteNTriples(writer, Triples));

    public string TurtleFile => FileOf("data.ttl", writer => Turtle.Write(writer, Triples));

    public string RulesFile => FileOf("rules.dlog", writer => Rules.ToList().ForEach(writer.WriteLine));

    public string AxiomsFile => FileOf("axioms.nt", writer => WriteNTriples(writer, Axioms));

    public string PathOf(string file) => cache.PathOf(Path.Combine($"{name}-{size}", file));

    public string FileOf(string file, Action<TextWriter> write) => Cache.Ensure(PathOf(file), draft =>
    {
        using var writer = CreateText(draft);
        write(writer);
    });

    public static StreamWriter CreateText(string path) => new(path, append: false, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };

    private static void WriteNTriples(TextWriter writer, IEnumerable<Atom> triples)
    {
        foreach (var (subject, predicate, value) in triples)
            writer.WriteLine($"{subject} {predicate} {value} .");
    }
}
