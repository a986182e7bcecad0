using Idem.Benchmarks.Harness;
using static Idem.Benchmarks.Workloads.Atom;

namespace Idem.Benchmarks.Workloads;

/// <summary>
/// OpenCyc's shape. Rules name concepts, while the data names their twins. A concept and its twin merge only when their round opens,
/// and a round opens only when a rule that the round before has rewritten fires.
/// </summary>
internal static class ManyRules
{
    private const int Rounds = 50;
    private const int ThingsPerConcept = 20;
    private const int ClassesPerGenus = 10;

    private static readonly string About = Example("about");
    private static readonly string InRound = Example("inRound");
    private static readonly string Twin = Example("twin");
    private static readonly string Open = Example("Open");

    public static Workload Create(Cache cache, int rules)
    {
        int concepts = Math.Max(Rounds, rules / 2);
        return new(cache, "many-rules", rules)
        {
            Triples = Generate(concepts),
            Rules = Rules(concepts),

            // A thing is about two names and has two classes. A concept has 4 links, 4 twin facts and 2 rounds.
            ExpectedTriples = (concepts * ((4L * ThingsPerConcept) + 10)) + Rounds,
        };
    }

    private static IEnumerable<Atom> Generate(int concepts)
    {
        yield return new(Example("round0"), Atom.Type, Open);
        for (int concept = 0; concept < concepts; concept++)
        {
            yield return new(Example($"concept{concept}"), InRound, Example($"round{concept % Rounds}"));
            yield return new(Example($"concept{concept}"), Twin, Example($"twin{concept}"));
        }

        for (int thing = 0; thing < concepts * ThingsPerConcept; thing++)
            yield return new(Example($"thing{thing}"), About, Example($"twin{thing % concepts}"));
    }

    private static IEnumerable<Clause> Rules(int concepts)
    {
        yield return new(new("?x", SameAs, "?y"), new("?round", Atom.Type, Open), new("?x", InRound, "?round"), new("?x", Twin, "?y"));
        for (int concept = 0; concept < concepts; concept++)
        {
            var member = new Atom("?x", Atom.Type, Example($"Class{concept}"));
            yield return new(member, new Atom("?x", About, Example($"concept{concept}")));
            yield return new(new("?x", Atom.Type, Example($"Genus{concept / ClassesPerGenus}")), member);
            if (concept + 1 < Rounds)
                yield return new(new(Example($"round{concept + 1}"), Atom.Type, Open), member);
        }
    }
}
