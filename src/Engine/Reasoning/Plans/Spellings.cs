using System.Runtime.InteropServices;
using Idem.Engine.Expressions;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning.Plans;

/// <summary>
/// Which literals have the same value, for the OWL rules that compare by value. A value is numbered by the id of its canonical literal,
/// so only other spellings need an entry. It learns between rounds, and is read by all workers during them.
/// </summary>
internal sealed class Spellings(TermDictionary terms, Func<Term, int> idOf)
{
    private readonly Dictionary<int, int> _values = [];
    private readonly Dictionary<int, List<int>> _others = [];

    // For each predicate whose objects are compared by value, the rows that have been read.
    private readonly Dictionary<int, int> _limits = [];

    public int ValueOf(int term) => _values.Count > 0 && _values.TryGetValue(term, out int value) ? value : term;

    /// <summary>The spellings of a value besides the canonical one.</summary>
    public ReadOnlySpan<int> OthersOf(int value) =>
        _others.Count > 0 && _others.TryGetValue(value, out var others) ? CollectionsMarshal.AsSpan(others) : [];

    /// <summary>From now on, <see cref="CatchUp"/> learns the objects of this predicate.</summary>
    public void Watch(int predicate) => _limits.TryAdd(predicate, 1);

    public void CatchUp(FactView facts)
    {
        foreach (int predicate in _limits.Keys)
        {
            ref int limit = ref CollectionsMarshal.GetValueRefOrNullRef(_limits, predicate);
            foreach (int row in facts.RowsSince(limit, predicate))
                Learn(facts[row].Object);
            limit = Math.Max(limit, facts.Limit);
        }
    }

    public void Learn(int term)
    {
        if (!terms.IsLiteral(term) || terms.KeyOf(term)[0] is TermKey.StringTag or TermKey.LanguageTag || _values.ContainsKey(term))
            return;

        var literal = (Literal)terms[term];
        if (Datatypes.Canonical(literal) is var canonical && !canonical.Equals(literal) && idOf(canonical) is not TermId.None and var value)
        {
            _values[term] = value;
            (CollectionsMarshal.GetValueRefOrAddDefault(_others, value, out _) ??= []).Add(term);
        }
    }
}
