using Idem.Benchmarks.Harness;
using static Idem.Benchmarks.Workloads.Atom;

namespace Idem.Benchmarks.Workloads;

/// <summary>
/// People as several sources name them. Half of the names are joined by a link and half by a shared mailbox;
/// the names of a firm are joined because each person works for one firm.
/// </summary>
internal static class Linked
{
    public static readonly string Knows = Example("knows");

    private const int MostNames = 40;
    private const double Tail = 2.14; // The chance of n names falls as n to this power, which gives a mean of 2.3.
    private const int PeoplePerFirm = 20;
    private const int NamesPerFirm = 3;

    private static readonly string Mailbox = Example("mailbox");
    private static readonly string WorksFor = Example("worksFor");

    public static Workload Create(Cache cache, int people) => new(cache, "linked", people)
    {
        Triples = Generate(people),
        Rules =
        [
            new(new("?x", SameAs, "?y"), new("?x", Mailbox, "?key"), new("?y", Mailbox, "?key")),
            new(new("?f", SameAs, "?g"), new("?x", WorksFor, "?f"), new("?x", WorksFor, "?g")),
            new(new("?y", Knows, "?x"), new Atom("?x", Knows, "?y")),
        ],
        Axioms =
        [
            new(Mailbox, Atom.Type, Owl("InverseFunctionalProperty")),
            new(WorksFor, Atom.Type, Owl("FunctionalProperty")),
            new(Knows, Atom.Type, Owl("SymmetricProperty")),
        ],
    };

    public static string Person(int person, int source) => $"<http://source{source}.example.org/person/{person}>";

    private static string Firm(int firm, int source) => $"<http://source{source}.example.org/firm/{firm}>";

    private static IEnumerable<Atom> Generate(int people)
    {
        var random = new Random(1);
        int[] names = DrawNameCounts(people, random);
        int firms = Math.Max(1, people / PeoplePerFirm);
        for (int person = 0; person < people; person++)
        {
            int firm = random.Next(firms);
            for (int source = 0; source < names[person]; source++)
            {
                string name = Person(person, source);
                int friend = random.Next(people);
                yield return new(name, Atom.Type, Example("Person"));
                yield return new(name, Example("name"), $"\"Person {person} as source {source} spells it\"");
                yield return new(name, WorksFor, Firm(firm, random.Next(NamesPerFirm)));
                yield return new(name, Knows, Person(friend, random.Next(names[friend])));
                if (source == 0)
                    continue;

                string earlier = Person(person, random.Next(source));
                if (random.Next(2) == 0)
                {
                    yield return new(name, SameAs, earlier);
                }
                else
                {
                    yield return new(name, Mailbox, $"<mailto:{person}.{source}@example.org>");
                    yield return new(earlier, Mailbox, $"<mailto:{person}.{source}@example.org>");
                }
            }
        }
    }

    private static int[] DrawNameCounts(int people, Random random)
    {
        double total = 0;
        double[] cumulative = [.. Enumerable.Range(1, MostNames).Select(count => total += Math.Pow(count, -Tail))];
        return
        [
            .. Enumerable.Range(0, people).Select(_ => random.NextDouble() * total).Select(draw => 1 + cumulative.Count(sum => sum < draw)),
        ];
    }
}
