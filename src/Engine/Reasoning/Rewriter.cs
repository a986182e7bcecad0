using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning;

/// <summary>
/// The paper's treatment of equality: merges resources, marks the facts that mention a merged one as outdated,
/// and rewrites those facts and the rules. Under the axioms it only keeps track of the cliques.
/// </summary>
internal sealed class Rewriter(Rounds rounds)
{
    // Following a resource's own lists costs this many times as much for each row as reading the table in order.
    private const int ListCost = 6;

    private readonly NameOrder _order = new(rounds.Program.Terms, rounds.Program.Options.PreferredNamespaces);
    private readonly List<Fact>[] _outdatedAxioms = [.. rounds.Derivers.Select(_ => new List<Fact>())];

    /// <summary>The resources whose cliques have gained names in this pass, if some rule can tell. They may have been merged since.</summary>
    public List<int> Grown { get; } = [];

    private FactTable Facts => rounds.Facts;

    private Idem.Equality Equality => rounds.Program.Options.Equality;

    /// <summary>Rewrites the rows that were asserted as written, and takes in their links.</summary>
    public void RewriteAsserted(int firstRow)
    {
        if (Equality == Idem.Equality.Off)
            return;

        if (Equality == Idem.Equality.Rewrite && !rounds.Cliques.IsEmpty)
        {
            RewriteTable(firstRow);
            return;
        }

        var links = Facts.Current.RowsSince(firstRow, TermId.SameAs);
        rounds.ForEachRange(links.Count, links.Count, (deriver, first, end) =>
        {
            foreach (int row in links[first..end])
                RewriteFact(deriver, row);
        });
    }

    /// <summary>Merges every pair that workers have linked, all at once, so that a fact is rewritten once for many merges.</summary>
    public bool MergeResources()
    {
        if (!Array.Exists(rounds.Derivers, deriver => deriver.Links.Count > 0))
            return false;

        var links = TakeLinks();
        var merges = links.ConvertAll(link => (link.Loser, Winner: rounds.UnionFind.Find(link.Loser)));
        links.ForEach(link => rounds.UnionFind.Clear(link.Loser));
        var before = rounds.Cliques;
        rounds.Cliques = before.Merge(merges, _order);
        if (rounds.Pass.MaxCliqueSize is { } limit && merges.Exists(merge => rounds.Cliques.SizeOf(merge.Winner) > limit))
            throw CliqueLimit.Refusal(links, before, limit, rounds.Program.Terms);

        if (rounds.Program.HasSeenNames || rounds.Program.Strata.Count > 0)
            Grown.AddRange(merges.Select(merge => merge.Winner).Distinct());
        if (Equality == Idem.Equality.Rewrite)
        {
            RewriteFacts(merges);
            RewriteRules(merges);
        }

        return true;
    }

    private List<Link> TakeLinks()
    {
        List<Link> links = [];
        foreach (var deriver in rounds.Derivers.Where(deriver => deriver.Links.Count > 0))
        {
            links.AddRange(deriver.Links);
            deriver.Links = [];
        }

        return links;
    }

    private void RewriteFacts(List<(int Loser, int Winner)> merges)
    {
        long rows = merges.Sum(merge => Facts.Degree(merge.Loser));
        bool byLists = rows * ListCost < Facts.Limit;
        if (!byLists)
            RewriteTable(1);

        var view = Facts.Current;
        rounds.ForEachRange(merges.Count, merges.Count + (byLists ? rows : 0), (deriver, first, end) =>
        {
            for (int index = first; index < end; index++)
            {
                var (loser, winner) = merges[index];
                deriver.Writer.Store(new Fact(winner, TermId.SameAs, winner));
                foreach (int row in byLists ? view.RowsMentioning(loser) : [])
                    RewriteFact(deriver, row);
            }
        });
    }

    private void RewriteTable(int firstRow)
    {
        int rows = Facts.Limit - firstRow;
        rounds.ForEachRange(rows, rows, (deriver, first, end) =>
        {
            for (int row = firstRow + first; row < firstRow + end; row++)
                RewriteFact(deriver, row);
        });
    }

    private void RewriteFact(Deriver deriver, int row)
    {
        var entry = Facts.Rows[row];
        if (!entry.IsStored || (deriver.Expansion.Rewrite(entry.Fact) == entry.Fact && !deriver.IsLink(entry.Fact)))
            return;
        if (Equality == Idem.Equality.Rewrite && !deriver.Writer.End(row))
            return;

        deriver.Rewrite(entry.Fact);
        if (rounds.Rulebook.Specialiser.IsAxiom(entry.Fact))
            _outdatedAxioms[Array.IndexOf(rounds.Derivers, deriver)].Add(entry.Fact);
    }

    // The clauses of an outdated axiom just go: what they derived has been rewritten, and so has the axiom, which gives new ones.
    private void RewriteRules(List<(int Loser, int Winner)> merges)
    {
        foreach (var axioms in _outdatedAxioms)
        {
            axioms.ForEach(axiom => rounds.Rulebook.Specialiser.Withdraw(axiom));
            axioms.Clear();
        }

        rounds.Program.Rewrite(rounds.Cliques, merges.Select(merge => merge.Loser));
    }
}
