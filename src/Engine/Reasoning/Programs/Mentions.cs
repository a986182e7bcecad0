using System.Runtime.InteropServices;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>For each term, the clauses that have it as a constant, so that a merge finds just the rules it must rewrite.</summary>
internal sealed class Mentions
{
    // Linked lists in one array. Entry 0 ends each of them.
    private readonly List<(Clause Clause, int Next)> _entries = [default];
    private readonly Dictionary<int, int> _firsts = [];

    /// <summary>How many mentions were ever added; taking them gives no room back.</summary>
    public int Count => _entries.Count;

    public void Add(int term, Clause clause)
    {
        ref int first = ref CollectionsMarshal.GetValueRefOrAddDefault(_firsts, term, out _);
        if (_entries[first].Clause != clause)
        {
            _entries.Add((clause, first));
            first = _entries.Count - 1;
        }
    }

    /// <summary>Forgets a term, and adds to a set the clauses in force that mentioned it.</summary>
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
