using Idem.Benchmarks.Harness;
using static Idem.Benchmarks.Workloads.Atom;

namespace Idem.Benchmarks.Workloads;

/// <summary>One symmetric and transitive property, which is what makes UOBM slow. Each group starts as a random tree.</summary>
internal static class Hometown
{
    public static readonly string Property = Example("sameHometown");

    private const int Groups = 10;

    public static Workload Create(Cache cache, int groupSize) => new(cache, "hometown", groupSize)
    {
        Triples = Generate(groupSize),
        Rules = [new(new("?y", Property, "?x"), new Atom("?x", Property, "?y")), Shapes.Transitive(Property)],
        Axioms = [new(Property, Atom.Type, Owl("SymmetricProperty")), new(Property, Atom.Type, Owl("TransitiveProperty"))],
        ExpectedTriples = (long)Groups * groupSize * groupSize,
    };

    private static IEnumerable<Atom> Generate(int groupSize)
    {
        var random = new Random(2);
        for (int group = 0; group < Groups; group++)
        {
            for (int member = 1; member < groupSize; member++)
                yield return new(Example($"town{group}/{member}"), Property, Example($"town{group}/{random.Next(member)}"));
        }
    }
}
