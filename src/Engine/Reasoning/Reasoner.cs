using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning;

/// <summary>Keeps the stored facts and the cliques in step with the asserted triples.</summary>
internal sealed class Reasoner(TermDictionary terms, FactTable facts, KnowledgeGraphOptions options)
{
    private Cliques _committed = Cliques.None;

    public Cliques Cliques { get; private set; } = Cliques.None;

    public long RowsSkipped { get; private set; }

    /// <summary>Merges by the asserted links. Returns false if the closure must be computed in a new store.</summary>
    public bool TryUpdate(List<Fact> retracted, Workers workers)
    {
        if (retracted.Count > 0)
            return false;

        facts.Seal(workers);
        RowsSkipped = 0;
        var order = new NameOrder(terms, options.PreferredNamespaces);
        for (Cliques? before = null; before != Cliques && options.Equality != Idem.Equality.Off;)
        {
            before = Cliques;
            foreach (var (subject, _, @object) in facts.Current.Scan(0, TermId.SameAs, 0))
            {
                var (a, b) = (Cliques.Representative(subject), Cliques.Representative(@object));
                if (a != b && !terms.IsLiteral(b))
                    Cliques = Cliques.Merge([(Math.Max(a, b), Math.Min(a, b))], order);
            }

            for (var rows = facts.Current.Scan(0, 0, 0); !Cliques.IsEmpty && rows.MoveNext();)
            {
                if (Cliques.Rewrite(rows.Current) is var rewritten && rewritten != rows.Current && facts.Writers[0].End(rows.Row))
                    facts.Writers[0].Store(rewritten);
            }

            facts.Seal(workers);
        }

        return true;
    }

    public void Commit() => _committed = Cliques;

    public void Rollback() => Cliques = _committed;
}
