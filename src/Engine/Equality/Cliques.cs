using System.Runtime.CompilerServices;
using Idem.Engine.Facts;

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

    public Fact Canonical(Fact fact) => IsEmpty ? fact : new(Canonical(fact.Subject), Canonical(fact.Predicate), Canonical(fact.Object));

    /// <summary>Every name of a term. Hot loops use <see cref="Of"/>, since this allocates for a term with one name.</summary>
    public ArraySegment<int> Members(int term) => Of(term)?.Members ?? new[] { term };

    /// <summary>The next version, in which these cliques have replaced those that they absorbed.</summary>
    public Cliques With(IEnumerable<Clique> grown)
    {
        var representatives = new PersistentArray<int>.Builder(_representatives);
        var cliques = new PersistentArray<Clique?>.Builder(_byRepresentative);
        int merged = MergedResources;
        int withBlankNodes = _withBlankNodes;
        foreach (var clique in grown)
        {
            var before = _byRepresentative[clique.Representative];
            withBlankNodes += (clique.HasBlankNode ? 1 : 0) - (before is { HasBlankNode: true } ? 1 : 0);
            cliques.Set(clique.Representative, clique);
            foreach (int member in clique.Members.AsSpan(before?.Size ?? 1))
            {
                merged += _representatives[member] == 0 ? 1 : 0;
                representatives.Set(member, clique.Representative);
                if (_byRepresentative[member] is { } absorbed)
                {
                    withBlankNodes -= absorbed.HasBlankNode ? 1 : 0;
                    cliques.Set(member, null);
                }
            }
        }

        return new Cliques(representatives.Result, cliques.Result, merged, withBlankNodes);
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
