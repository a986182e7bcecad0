using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Plans;

namespace Idem.Engine.Explanation.Search;

/// <summary>A match of a rule over representatives. It applies to exact facts once their names are known to agree.</summary>
/// <param name="rule">The rule; null for the question itself, whose one premise is the fact asked about.</param>
/// <param name="atoms">The premises, as registers.</param>
/// <param name="terms">The representative in each register.</param>
/// <param name="names">The exact name in each register that must have one: a constant, or what a builtin saw. Otherwise 0.</param>
internal sealed class Inference(ProofRule? rule, Slots[] atoms, int[] terms, int[] names)
{
    public ProofRule? Rule => rule;

    public Slots[] Atoms => atoms;

    public Slots Head => rule?.Shape.Head ?? default;

    public int[] Terms => terms;

    public int[] Names => names;

    /// <summary>The terms that builtins saw or computed, by register. Some are in no fact.</summary>
    public Dictionary<int, Term>? Seen { get; init; }

    public Rank Rank { get; init; }

    /// <summary>The exact names that its premises and its head must have.</summary>
    public IEnumerable<int> FixedNames =>
        atoms.Append(Head).SelectMany(atom => atom.All).Select(register => names[register]).Where(name => name != 0);

    public static Inference Asking(Fact fact, Cliques cliques)
    {
        int[] names = [0, fact.Subject, fact.Predicate, fact.Object];
        return new Inference(rule: null, [new Slots(1, 2, 3)], Array.ConvertAll(names, cliques.Representative), names);
    }
}

/// <summary>
/// How promising a match is; less is better. Rows mostly lie in the order of their derivation, so a match whose premises all come
/// before its head seldom leads in a circle. Merges and deletions disturb that order, so it only guides the search.
/// </summary>
/// <param name="IsOutOfOrder">Whether some derived premise does not come before the head.</param>
/// <param name="Derived">How many premises are not asserted.</param>
/// <param name="LastRow">The last row among those.</param>
internal readonly record struct Rank(bool IsOutOfOrder, int Derived, int LastRow)
{
    public static IComparer<Rank> BestFirst { get; } = Comparer<Rank>.Create((left, right) => left.Key.CompareTo(right.Key));

    public static IComparer<Rank> WorstFirst { get; } = Comparer<Rank>.Create((left, right) => right.Key.CompareTo(left.Key));

    private long Key => (IsOutOfOrder ? 1L << 62 : 0) | ((long)Derived << 31) | (uint)LastRow;
}

/// <summary>Something to prove: a stored fact under any names, or the links within the clique of ⟨r, sameAs, r⟩.</summary>
internal sealed class Subgoal(Fact fact, bool isLinks, bool hasCliques, Fact[] asserted)
{
    public Fact Fact => fact;

    public bool IsLinks => isLinks;

    /// <summary>Whether some term of the fact has several names.</summary>
    public bool HasCliques => hasCliques;

    /// <summary>The asserted triples that rewrite to the fact.</summary>
    public Fact[] Asserted => asserted;

    /// <summary>The best matches of each rule that have been found, best first.</summary>
    public List<Inference> Found { get; set; } = [];

    /// <summary>How many matches of each rule were looked for.</summary>
    public int Searched { get; set; }

    /// <summary>Whether <see cref="Found"/> has every match.</summary>
    public bool IsExhausted { get; set; }
}
