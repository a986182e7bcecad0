using Idem.Engine.Equality;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning;

/// <summary>Finds the link that takes a clique past <see cref="KnowledgeGraphOptions.MaxCliqueSize"/>.</summary>
internal static class CliqueLimit
{
    public static WriteRefusedException Refusal(List<Link> links, Cliques before, int limit, TermDictionary terms)
    {
        var forest = new UnionFind(resource => resource);
        Dictionary<int, int> sizes = [];
        foreach (var (_, first, second, clause) in links)
        {
            var (left, right) = (forest.Find(before.Representative(first)), forest.Find(before.Representative(second)));
            int size = SizeOf(left) + SizeOf(right);
            forest.Union(left, right);
            sizes[forest.Find(left)] = size;
            if (size > limit)
            {
                string source = clause is null ? "asserted" : $"derived by the rule {clause.Rule.Name}";
                return new WriteRefusedException(
                    $"The link {terms[first]} owl:sameAs {terms[second]}, {source}, "
                    + $"would give one thing {size} names, and MaxCliqueSize is {limit}.");
            }
        }

        throw new InvalidOperationException("The links do not make the clique that was found too large.");

        int SizeOf(int root) => sizes.GetValueOrDefault(root, before.SizeOf(root));
    }
}
