using Idem.Engine.Equality;
using Idem.Engine.Facts;

namespace Idem.Engine.Explanation.Search;

/// <summary>Orders names, facts and inferences by their text.</summary>
internal sealed class ProofOrder(Closure closure) : IComparer<int>, IComparer<Fact>, IComparer<Inference>
{
    private readonly NameOrder _names = new(closure.Terms, closure.Options.PreferredNamespaces);

    public int Compare(int x, int y) => x == y || x == 0 || y == 0 ? x - y : _names.Compare(x, y);

    public int Compare(Fact x, Fact y) =>
        x.Subject != y.Subject ? Compare(x.Subject, y.Subject)
        : x.Predicate != y.Predicate ? Compare(x.Predicate, y.Predicate)
        : Compare(x.Object, y.Object);

    public int Compare(Inference? x, Inference? y)
    {
        var (left, right) = (x!.Rule!.Rule, y!.Rule!.Rule);
        int order = ReferenceEquals(left, right) ? 0 : string.CompareOrdinal($"{left.Name} {left.Text}", $"{right.Name} {right.Text}");
        if (order != 0 || x.Terms.Length != y.Terms.Length)
            return order != 0 ? order : x.Terms.Length - y.Terms.Length;

        int term = x.Terms.AsSpan().CommonPrefixLength(y.Terms);
        int name = x.Names.AsSpan().CommonPrefixLength(y.Names);
        return term < x.Terms.Length ? Compare(closure.Cliques.Canonical(x.Terms[term]), closure.Cliques.Canonical(y.Terms[term]))
            : name < x.Names.Length ? Compare(x.Names[name], y.Names[name])
            : 0;
    }
}
