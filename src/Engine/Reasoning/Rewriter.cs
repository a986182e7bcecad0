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
    private const int LinksPerTask = 4096;

    private readonly NameOrder _order = new(rounds.Program.Terms, rounds.Program.Options.PreferredNamespaces);
    private readonly List<Fact>[] _outdatedAxioms = [.. rounds.Derivers.Select(_ => new List<Fact>())];

    /// <summary>
    /// The resources whose cliques have gained names in this pass, if some rule can tell. They may have been merged since.
    /// </summary>
    public List<int> Grown { get; } = [];

    /// <summary>The new forms of outdated axioms that are still to be specialised, if they were stored as shortcuts.</summary>
    public List<Fact> RewrittenAxioms { get; } = [];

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
        var before = rounds.Cliques;
        var (losers, grown) = JoinCliques(links);
        if (rounds.Pass.MaxCliqueSize is { } limit && Array.Exists(grown, clique => clique.Size > limit))
            throw CliqueLimit.Refusal(links, before, limit, rounds.Program.Terms);

        rounds.Cliques = before.With(grown);
        if (rounds.Program.HasSeenNames || rounds.Program.Strata.Count > 0)
            Grown.AddRange(grown.Select(clique => clique.Representative));
        if (Equality == Idem.Equality.Rewrite)
        {
            RewriteFacts(losers, grown);
            RewriteRules(losers);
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

    /// <summary>Empties the union-find into one new clique for each of its trees.</summary>
    private (int[] Losers, Clique[] Grown) JoinCliques(List<Link> links)
    {
        // Sorted, these pairs of winner and loser list each tree's losers together.
        long[] pairs = new long[links.Count];
        int[] losers = new int[links.Count];
        rounds.Pass.Workers.ForEachRange(pairs.Length, LinksPerTask, (_, first, end) =>
        {
            for (int at = first; at < end; at++)
                pairs[at] = ((long)rounds.UnionFind.Find(links[at].Loser) << 32) | (uint)links[at].Loser;
        });
        Array.Sort(pairs);

        List<int> starts = [];
        for (int at = 0; at < losers.Length; at++)
        {
            rounds.UnionFind.Clear(losers[at] = (int)pairs[at]);
            if (at == 0 || WinnerAt(at) != WinnerAt(at - 1))
                starts.Add(at);
        }

        var grown = new Clique[starts.Count];
        starts.Add(losers.Length);
        rounds.ForEachRange(grown.Length, losers.Length, (deriver, first, end) =>
        {
            for (int at = first; at < end; at++)
                grown[at] = Clique.Join(WinnerAt(starts[at]), losers.AsSpan(starts[at]..starts[at + 1]), deriver.Cliques, _order);
        });
        return (losers, grown);

        int WinnerAt(int at) => (int)(pairs[at] >> 32);
    }

    private void RewriteFacts(int[] losers, Clique[] grown)
    {
        long rows = 0;
        for (int at = 0; at < losers.Length && rows * ListCost < Facts.Limit; at++)
            rows += Facts.Degree(losers[at]);

        bool byLists = rows * ListCost < Facts.Limit;
        var view = Facts.Current;
        rounds.ForEachRange(byLists ? losers.Length : grown.Length, losers.Length + rows, (deriver, first, end) =>
        {
            for (int at = first; at < end; at++)
            {
                if (at < grown.Length)
                    deriver.Writer.Store(new Fact(grown[at].Representative, TermId.SameAs, grown[at].Representative));
                foreach (int row in byLists ? view.RowsMentioning(losers[at]) : [])
                    RewriteFact(deriver, row);
            }
        });
        if (!byLists)
            RewriteTable(1);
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
    private void RewriteRules(int[] losers)
    {
        foreach (var axioms in _outdatedAxioms)
        {
            axioms.ForEach(axiom => rounds.Rulebook.Specialiser.Withdraw(axiom));
            RewrittenAxioms.AddRange(axioms.Select(rounds.Cliques.Rewrite));
            axioms.Clear();
        }

        rounds.Program.Rewrite(rounds.Cliques, losers, rounds.Pass.Workers);
    }
}
