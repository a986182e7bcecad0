using Idem.Engine.Terms;

namespace Idem.Engine.Equality;

/// <summary>
/// The merges that workers have found and that <see cref="Cliques"/> does not have yet: a lock-free forest over representatives.
/// </summary>
/// <remarks>
/// A root is hung under another by one compare-and-swap, and always under one of higher rank, so no cycle can form
/// (Anderson and Woll, STOC 1991). Ranks must therefore stay fixed until the forest is cleared.
/// </remarks>
internal sealed class UnionFind(Func<int, long> rank)
{
    // 0 for a root.
    private readonly SparseArray<int> _parents = new();

    /// <summary>Joins two sets. Returns the resource that this call stopped being a root, or 0 if they were one set already.</summary>
    public int Union(int first, int second)
    {
        while ((first = Find(first)) != (second = Find(second)))
        {
            var (loser, winner) = (rank(first), -first).CompareTo((rank(second), -second)) < 0 ? (first, second) : (second, first);
            if (Interlocked.CompareExchange(ref _parents.Ensure(loser), winner, 0) == 0)
                return loser;
        }

        return 0;
    }

    public int Find(int resource)
    {
        while (_parents.Get(resource) is not 0 and var parent)
        {
            if (_parents.Get(parent) is not (not 0 and var grandparent))
                return parent;

            // Halves the path. A race can only replace one ancestor by another.
            Volatile.Write(ref _parents.Ensure(resource), grandparent);
            resource = grandparent;
        }

        return resource;
    }

    /// <summary>Makes a loser a root again. Once every loser is, the forest is empty. No worker may be at work.</summary>
    public void Clear(int loser) => _parents.Ensure(loser) = 0;
}
