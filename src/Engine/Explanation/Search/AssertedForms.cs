using Idem.Engine.Equality;
using Idem.Engine.Facts;

namespace Idem.Engine.Explanation.Search;

/// <summary>Finds the asserted triples that rewrite to a stored fact, at the cost of its smaller clique.</summary>
internal sealed class AssertedForms(FactView facts, Cliques cliques)
{
    private const int LargeClique = 16;

    private readonly Dictionary<Fact, bool> _betweenLargeCliques = [];

    public bool HasCliques(Fact fact) => (cliques.Of(fact.Subject) ?? cliques.Of(fact.Predicate) ?? cliques.Of(fact.Object)) is not null;

    public bool Exist(Fact stored)
    {
        if (facts.Contains(stored, Layer.Asserted))
            return true;
        if (Math.Min(cliques.SizeOf(stored.Subject), cliques.SizeOf(stored.Object)) < LargeClique)
            return HasCliques(stored) && Of(stored).Any();
        return _betweenLargeCliques.TryGetValue(stored, out bool exist) ? exist : _betweenLargeCliques[stored] = Of(stored).Any();
    }

    public IEnumerable<Fact> Of(Fact stored)
    {
        var (subjects, objects) = (cliques.Members(stored.Subject), cliques.Members(stored.Object));
        bool bySubject = subjects.Count <= objects.Count;
        var others = bySubject ? objects : subjects;
        foreach (int predicate in cliques.Members(stored.Predicate))
        {
            foreach (int name in bySubject ? subjects : objects)
            {
                var (subject, @object) = bySubject ? (name, 0) : (0, name);
                bool scans = others.Count > LargeClique && facts.Estimate(subject, predicate, @object) < others.Count;
                foreach (int other in scans ? new[] { 0 } : others)
                {
                    foreach (var written in facts.Scan(bySubject ? name : other, predicate, bySubject ? other : name, Layer.Asserted))
                    {
                        if (cliques.Rewrite(written) == stored)
                            yield return written;
                    }
                }
            }
        }
    }
}
