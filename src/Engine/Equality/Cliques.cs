using System.Runtime.CompilerServices;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Equality;

/// <summary>
/// The paper's mapping ρ as an immutable value. Any id that it does not know, a negative one too, is its own representative.
/// A new version costs in proportion to the members that change their representative.
/// </summary>
internal sealed class Cliques
{
    private readonly PersistentArray<int> _representatives;
    private readonly PersistentArray<Clique?> _byRepresentative;
    private readonly int _withBlankNodes;

    private Cliques(PersistentArray<int> representatives, PersistentArray<Clique?> byRepresentative, int merged, int withBlankNodes)
    {
        _representatives = representatives;
        _byRepresentative = byRepresentative;
        MergedResources = merged;
        _withBlankNodes = withBlankNodes;
    }

    public static Cliques None { get; } = new(PersistentArray<int>.Empty, PersistentArray<Clique?>.Empty, 0, 0);

    /// <summary>How many resources another one represents.</summary>
    public int MergedResources { get; }

    public bool IsEmpty => MergedResources == 0;

    /// <summary>Whether some clique has a blank node, which must not be shown as a predicate.</summary>
    public bool HasBlankNodes => _withBlankNodes > 0;

    public IEnumerable<Clique> All => _byRepresentative.Values.OfType<Clique>();

    public long Bytes => _representatives.Bytes + _byRepresentative.Bytes + All.Sum(clique => 64 + (clique.Size * 6L));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Representative(int term) => _representatives[term] is not 0 and var representative ? representative : term;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Fact Rewrite(Fact fact) => new(Representative(fact.Subject), Representative(fact.Predicate), Representative(fact.Object));

    /// <summary>The clique of any member, or null for a term with one name.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Clique? Of(int term) => _byRepresentative[Representative(term)];

    public int SizeOf(int term) => Of(term)?.Size ?? 1;

    public int Canonical(int term) => Of(term)?.Canonical ?? term;

    /// <summary>Every name of a term. Hot loops use <see cref="Of"/>, since this allocates for a term with one name.</summary>
    public ArraySegment<int> Members(int term) => Of(term)?.Members ?? new[] { term };

    /// <summary>Makes each winner represent the clique of its loser too. Both are representatives now, and no winner is a loser.</summary>
    public Cliques Merge(IEnumerable<(int Loser, int Winner)> merges, NameOrder order)
    {
        var representatives = new PersistentArray<int>.Builder(_representatives);
        var cliques = new PersistentArray<Clique?>.Builder(_byRepresentative);
        int merged = MergedResources;
        int withBlankNodes = _withBlankNodes;
        foreach (var (loser, winner) in merges)
        {
            var absorbed = Take(loser);
            foreach (int member in absorbed.Members)
                representatives.Set(member, winner);
            var grown = Take(winner).Absorb(absorbed, order);
            cliques.Set(winner, grown);
            withBlankNodes += grown.HasBlankNode ? 1 : 0;
            merged++;
        }

        return new Cliques(representatives.Result, cliques.Result, merged, withBlankNodes);

        Clique Take(int representative)
        {
            if (cliques.Result[representative] is not { } clique)
                return Clique.Of(representative, order.Terms.KindOf(representative) == TermKind.BlankNode);

            cliques.Set(representative, null);
            withBlankNodes -= clique.HasBlankNode ? 1 : 0;
            return clique;
        }
    }

    /// <summary>Makes every member of these cliques its own representative again.</summary>
    public Cliques Dissolve(IEnumerable<Clique> dissolved)
    {
        var representatives = new PersistentArray<int>.Builder(_representatives);
        var cliques = new PersistentArray<Clique?>.Builder(_byRepresentative);
        int merged = MergedResources;
        int withBlankNodes = _withBlankNodes;
        foreach (var clique in dissolved)
        {
            cliques.Set(clique.Representative, null);
            foreach (int member in clique.Members[1..])
                representatives.Set(member, 0);
            merged -= clique.Size - 1;
            withBlankNodes -= clique.HasBlankNode ? 1 : 0;
        }

        return new Cliques(representatives.Result, cliques.Result, merged, withBlankNodes);
    }
}
