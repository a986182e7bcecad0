using Shouldly;

namespace Idem.Tests.Support;

/// <summary>Compares graphs and tables up to the labels of their blank nodes.</summary>
public static class Isomorphism
{
    /// <summary>Repeated quads count once.</summary>
    public static void ShouldBeIsomorphicTo(this IEnumerable<Quad> actual, IEnumerable<Quad> expected)
    {
        var (left, right) = (actual.ToHashSet(), expected.ToHashSet());
        if (!AreIsomorphic(left, right))
            throw new ShouldAssertException(
                $"The graphs differ.\nOnly in the actual one:\n{Only(left, right)}\nOnly in the expected one:\n{Only(right, left)}");

        static string Only(HashSet<Quad> these, HashSet<Quad> others) => string.Join('\n', these.Except(others).Take(30));
    }

    public static void ShouldBeIsomorphicTo(this IEnumerable<Triple> actual, IEnumerable<Triple> expected) =>
        actual.Select(triple => (Quad)triple).ShouldBeIsomorphicTo(expected.Select(triple => (Quad)triple));

    public static bool AreIsomorphic(IEnumerable<Quad> left, IEnumerable<Quad> right) => AreIsomorphic(Rows(left), Rows(right));

    /// <summary>Whether some renaming of blank nodes makes two bags of rows equal. Null is an unbound cell.</summary>
    public static bool AreIsomorphic(IEnumerable<IReadOnlyList<Term?>> left, IEnumerable<IReadOnlyList<Term?>> right)
    {
        var numbers = new Dictionary<Term, int>();
        var (first, second) = (new Table(left, numbers), new Table(right, numbers));
        return first.Blanks == second.Blanks && Match(first, new long[first.Blanks], second, new long[second.Blanks]);
    }

    private static IEnumerable<IReadOnlyList<Term?>> Rows(IEnumerable<Quad> quads) =>
        quads.Distinct().Select(quad => new[] { quad.Subject, quad.Predicate, quad.Object, quad.Graph });

    /// <summary>Refines colours until they settle; where several nodes still share one, pairs two of them and tries again.</summary>
    private static bool Match(Table left, long[] leftColours, Table right, long[] rightColours)
    {
        for (int classes = -1; classes != (classes = leftColours.Distinct().Count());)
            (leftColours, rightColours) = (left.Refine(leftColours), right.Refine(rightColours));
        if (!left.Painted(leftColours).SequenceEqual(right.Painted(rightColours)))
            return false;
        if (leftColours.Index().GroupBy(node => node.Item).FirstOrDefault(group => group.Count() > 1) is not { } tied)
            return true;

        return rightColours.Index().Where(node => node.Item == tied.Key)
            .Any(node => Match(left, SingleOut(leftColours, tied.First().Index), right, SingleOut(rightColours, node.Index)));

        static long[] SingleOut(long[] colours, int node) =>
            [.. colours.Select((colour, index) => index == node ? Mix(colour, 1) : colour)];
    }

    private static long Mix(long first, long second)
    {
        ulong hash = (((ulong)first * 0x9E3779B97F4A7C15) ^ (ulong)second) * 0xD6E8FEB86659FD93;
        return (long)(hash ^ (hash >> 29)) + 1;
    }

    /// <summary>Rows of numbers: 0 is unbound, a positive one is a term, and ~n is blank node n.</summary>
    private sealed class Table
    {
        private readonly int[][] _rows;

        public Table(IEnumerable<IReadOnlyList<Term?>> rows, Dictionary<Term, int> numbers)
        {
            var blanks = new Dictionary<Term, int>();
            _rows = [.. rows.Select(row => row.Select(Number).ToArray())];
            Blanks = blanks.Count;

            int Number(Term? term) => term is null ? 0 : term is BlankNode ? ~IndexIn(blanks, term) : 1 + IndexIn(numbers, term);

            static int IndexIn(Dictionary<Term, int> seen, Term term) => seen.TryAdd(term, seen.Count) ? seen.Count - 1 : seen[term];
        }

        public int Blanks { get; }

        public long[] Refine(long[] colours)
        {
            long[] refined = [.. colours.Select(colour => Mix(colour, 2))];
            foreach (int[] row in _rows)
            {
                long hash = row.Aggregate(0L, (sum, cell) => Mix(sum, cell < 0 ? colours[~cell] : cell));
                foreach (var (position, cell) in row.Index().Where(entry => entry.Item < 0))
                    refined[~cell] += Mix(hash, position);
            }

            return refined;
        }

        /// <summary>The rows with colours for blank nodes. Once every node has a colour of its own, this is an exact comparison.</summary>
        public IEnumerable<string> Painted(long[] colours) =>
            _rows.Select(row => string.Join(' ', row.Select(cell => cell < 0 ? $"_{colours[~cell]}" : $"{cell}")))
                .Order(StringComparer.Ordinal);
    }
}
