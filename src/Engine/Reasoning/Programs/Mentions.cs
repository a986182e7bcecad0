using System.Runtime.InteropServices;
using Idem.Engine.Facts;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>
/// For each term, the clauses that have it as a constant, so that a merge finds just the rules it must rewrite.
/// It is built for the first merge, in shards by term, so that each worker can fill one.
/// </summary>
internal sealed class Mentions
{
    private const int ClausesWorthThreads = 4096;

    private Shard[] _shards = [];
    private long _additionsLeft;

    public bool IsBuilt => _shards.Length > 0;

    public void Build(Clause[] clauses, Workers workers)
    {
        var shards = new Shard[clauses.Length < ClausesWorthThreads ? 1 : workers.Count];
        workers.ForEach(shards.Length, inParallel: true, (_, index) =>
        {
            var shard = shards[index] = new Shard();
            foreach (var clause in clauses)
            {
                foreach (int term in clause.Constants.AsSpan(1))
                {
                    if (term % shards.Length == index)
                        shard.Add(term, clause);
                }
            }
        });
        (_shards, _additionsLeft) = (shards, (3L * clauses.Length) + 1_000);
    }

    public void Add(Clause clause)
    {
        // Clauses that were removed or rewritten leave entries behind, so now and then the next merge starts afresh.
        if (--_additionsLeft < 0)
            _shards = [];
        foreach (int term in IsBuilt ? clause.Constants.AsSpan(1) : [])
            _shards[term % _shards.Length].Add(term, clause);
    }

    /// <summary>Forgets some terms, and returns the clauses in force that mentioned them.</summary>
    public Clause[] Take(IEnumerable<int> terms)
    {
        HashSet<Clause> clauses = [];
        foreach (int term in terms)
            _shards[term % _shards.Length].Take(term, clauses);
        return [.. clauses];
    }

    private sealed class Shard
    {
        // Linked lists in one array. Entry 0 ends each of them.
        private readonly List<(Clause Clause, int Next)> _entries = [default];
        private readonly Dictionary<int, int> _firsts = [];

        public void Add(int term, Clause clause)
        {
            ref int first = ref CollectionsMarshal.GetValueRefOrAddDefault(_firsts, term, out _);
            if (_entries[first].Clause != clause)
            {
                _entries.Add((clause, first));
                first = _entries.Count - 1;
            }
        }

        public void Take(int term, HashSet<Clause> clauses)
        {
            _firsts.Remove(term, out int entry);
            for (; entry != 0; entry = _entries[entry].Next)
            {
                if (_entries[entry].Clause.Stage is not null)
                    clauses.Add(_entries[entry].Clause);
            }
        }
    }
}
