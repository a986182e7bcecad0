namespace Idem.Linq.Parsing;

/// <summary>An expression tree without its values. Queries of equal shapes have the same translation.</summary>
internal sealed class QueryShape : IEquatable<QueryShape>
{
    private readonly List<(int Number, object? Identity)> _tokens = new(32);
    private int _hash;

    public int Size => _tokens.Count;

    public void Add(int number, object? identity = null)
    {
        _tokens.Add((number, identity));
        _hash = (((_hash * 31) + number) * -1521134295) + (identity?.GetHashCode() ?? 0);
    }

    public bool Equals(QueryShape? other)
    {
        if (other is null || other._hash != _hash || other.Size != Size)
            return false;

        for (int at = 0; at < Size; at++)
        {
            var (mine, theirs) = (_tokens[at], other._tokens[at]);
            if (mine.Number != theirs.Number || !Equals(mine.Identity, theirs.Identity))
                return false;
        }

        return true;
    }

    public override bool Equals(object? obj) => Equals(obj as QueryShape);

    public override int GetHashCode() => _hash;
}
