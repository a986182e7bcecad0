using System.Text;
using Idem.Engine.Terms;

namespace Idem.Engine.Equality;

/// <summary>
/// The order whose first member names a clique: preferred namespaces, W3C vocabulary, other IRIs, blank nodes; then by code point.
/// </summary>
internal sealed class NameOrder(TermDictionary terms, IEnumerable<string> preferredNamespaces) : IComparer<int>
{
    private readonly byte[][] _namespaces = [.. preferredNamespaces.Append("http://www.w3.org/").Select(Encoding.UTF8.GetBytes)];

    public TermDictionary Terms => terms;

    public int Compare(int x, int y)
    {
        var left = terms.KeyOf(x);
        var right = terms.KeyOf(y);

        // The byte order of UTF-8 is code-point order.
        return Rank(left) - Rank(right) is not 0 and var order ? order : left.SequenceCompareTo(right);
    }

    private int Rank(ReadOnlySpan<byte> key)
    {
        if (key[0] != TermKey.IriTag)
            return _namespaces.Length + 1;

        int rank = 0;
        while (rank < _namespaces.Length && !key[1..].StartsWith(_namespaces[rank]))
            rank++;
        return rank;
    }
}
