using Idem.Benchmarks.Harness;
using static Idem.Benchmarks.Workloads.Atom;

namespace Idem.Benchmarks.Workloads;

/// <summary>Small inputs on which a plain materialiser takes quadratic or cubic time.</summary>
internal static class Shapes
{
    private static readonly string Next = Example("next");
    private static readonly string Key = Example("key");

    public static Clause Transitive(string property) =>
        new(new("?x", property, "?z"), new("?x", property, "?y"), new("?y", property, "?z"));

    public static Workload Chain(Cache cache, int length) => new(cache, "chain", length)
    {
        Triples = Steps(length),
        Rules = [Transitive(Next)],
        ExpectedTriples = (long)length * (length - 1) / 2,
    };

    public static Workload SharedKey(Cache cache, int holders) => new(cache, "shared-key", holders)
    {
        Triples = Enumerable.Range(0, holders).Select(holder => new Atom(Node(holder), Key, Example("theKey"))),
        Rules = [new(new("?x", SameAs, "?y"), new("?x", Key, "?key"), new("?y", Key, "?key"))],
        ExpectedTriples = ((long)holders * holders) + holders,
    };

    /// <summary>Each link brings a name that sorts first: the worst order when the least name represents its clique.</summary>
    public static Workload DescendingClique(Cache cache, int names) =>
        Clique(cache, "descending-clique", names, Enumerable.Range(1, names - 1).Reverse().Select(name => (name, name - 1)));

    /// <summary>Pairs, then pairs of pairs: the worst order when the larger side keeps its representative.</summary>
    public static Workload TournamentClique(Cache cache, int names) => Clique(
        cache, "tournament-clique", names,
        Enumerable.Range(1, names - 1).OrderBy(int.TrailingZeroCount).Select(name => (name, name & (name - 1))));

    /// <summary>A functional chain whose first two nodes are the same, so that each merge causes the next.</summary>
    public static Workload CascadingClique(Cache cache, int names) => new(cache, "cascading-clique", names)
    {
        Triples = Steps(names).Append(new Atom(Node(0), SameAs, Node(1))),
        Rules = [new(new("?y", SameAs, "?z"), new("?x", Next, "?y"), new("?x", Next, "?z"))],
        ExpectedTriples = 2L * names * names,
    };

    private static Workload Clique(Cache cache, string name, int names, IEnumerable<(int From, int To)> links) => new(cache, name, names)
    {
        Triples = Enumerable.Range(0, names).Select(node => new Atom(Node(node), Example("tag"), Example($"tag{node}")))
            .Concat(links.Select(link => new Atom(Node(link.From), SameAs, Node(link.To)))),
        ExpectedTriples = 2L * names * names,
    };

    private static IEnumerable<Atom> Steps(int nodes) =>
        Enumerable.Range(1, nodes - 1).Select(node => new Atom(Node(node - 1), Next, Node(node)));

    private static string Node(int number) => Example($"node{number:D7}");
}
