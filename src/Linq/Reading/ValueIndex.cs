using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Terms;
using Idem.Linq.Mapping;

namespace Idem.Linq.Reading;

/// <summary>
/// Finds the terms of one predicate that spell a value in some other way than the usual one: <c>"Ann"@en</c> for Ann,
/// <c>"042"^^xsd:int</c> for 42. The fact table finds the usual spelling by itself, so for tidy data this stays empty.
/// </summary>
/// <remarks>
/// A predicate's rows only grow, so each is read once, by the first lookup after it was added. Nothing is ever taken out,
/// and only hashes are kept: a term that is offered in vain matches no fact.
/// </remarks>
internal sealed class ValueIndex(ValueConverter converter, bool ofSubjects)
{
    private static readonly ConditionalWeakTable<PredicateRows, ConcurrentDictionary<(ValueConverter, bool), ValueIndex>> Indexes = [];

    private readonly Lock _lock = new();

    // For each hash, a chain through the entries. Links count from 1.
    private readonly Dictionary<int, int> _heads = [];
    private readonly List<(int Term, int Next)> _entries = [];
    private int _rowsRead;

    public static ValueIndex Of(Closure closure, PredicateRows rows, PropertyMap property)
    {
        var index =
            Indexes.GetOrCreateValue(rows).GetOrAdd((property.Converter!, property.IsInverse), key => new ValueIndex(key.Item1, key.Item2));
        index.CatchUp(closure, rows.Rows);
        return index;
    }

    public IReadOnlyList<int> OtherSpellings(object value)
    {
        lock (_lock)
            return _entries.Count == 0 ? [] : [.. Chain(_heads.GetValueOrDefault(HashOf(value)))];
    }

    private void CatchUp(Closure closure, ArraySegment<int> rows)
    {
        if (Volatile.Read(ref _rowsRead) >= rows.Count)
            return;

        lock (_lock)
        {
            var seen = new HashSet<int>();
            for (int at = _rowsRead; at < rows.Count; at++)
            {
                var fact = closure.Facts[rows[at]];
                int term = ofSubjects ? fact.Subject : fact.Object;
                if (!converter.IsPlain(closure.Terms.KeyOf(term)) && seen.Add(term))
                    Add(term, closure.Terms);
            }

            Volatile.Write(ref _rowsRead, Math.Max(_rowsRead, rows.Count));
        }
    }

    private void Add(int id, TermDictionary terms)
    {
        var term = terms[id];
        object? value = converter.Read(term);
        if (converter is not EnumConverter && (value is null || term is not Literal || converter.KeyOf(value) == term))
            return;

        ref int head = ref CollectionsMarshal.GetValueRefOrAddDefault(_heads, HashOf(value), out _);
        if (!Chain(head).Contains(id))
        {
            _entries.Add((id, head));
            head = _entries.Count;
        }
    }

    // Which member of an enum a resource stands for can change as cliques do, so all of an enum's few terms share one chain.
    private int HashOf(object? value) => converter is EnumConverter ? 0 : ValueConverter.Equality.GetHashCode(value!);

    private IEnumerable<int> Chain(int link)
    {
        for (; link != 0; link = _entries[link - 1].Next)
            yield return _entries[link - 1].Term;
    }
}
