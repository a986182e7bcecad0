using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Idem.Engine.Equality;
using Idem.Engine.Facts;

namespace Idem.Linq.Reading;

/// <summary>
/// One predicate of one snapshot as an array from subject to value, for queries that read it for many entities. One pass in the order
/// of the rows fills it, once probes of the index have cost about as much as that pass; so it at most doubles their work.
/// </summary>
internal sealed class Column(int predicate, bool isInverse, Layer layer)
{
    /// <summary>In place of a value, for a subject that has more than one.</summary>
    public const int Several = -1;

    private const int RowsPerProbe = 8;

    // The array has a place for every term, so a predicate that few of them have does without.
    private const int MostTermsPerRow = 16;

    private static readonly ConditionalWeakTable<Closure, ConcurrentDictionary<(int, bool, Layer), Column>> Columns = [];

    private readonly Lock _filling = new();
    private volatile int[]? _values;
    private long _probes;

    public static Column Of(Closure closure, int predicate, bool isInverse, Layer layer) =>
        Columns.GetOrCreateValue(closure).GetOrAdd((predicate, isInverse, layer), key => new Column(key.Item1, key.Item2, key.Item3));

    /// <summary>Counts some probes, and gives the stored value of each stored subject (0 for none) if it has paid to list them.</summary>
    public int[]? After(int probes, GraphReader graph)
    {
        if (_values is not null)
            return _values;

        long rows = graph.Closure.Facts.Table.ByPredicate.Degree(predicate);
        if (Interlocked.Add(ref _probes, probes) * RowsPerProbe < rows || rows * MostTermsPerRow < graph.Closure.Terms.Limit)
            return null;

        lock (_filling)
            return _values ??= Fill(graph);
    }

    private int[] Fill(GraphReader graph)
    {
        int[] values = new int[graph.Closure.Terms.Limit];
        foreach (var fact in graph.Closure.Facts.Scan(0, predicate, 0, layer))
        {
            graph.FactsTouched++;
            ref int value = ref values[isInverse ? fact.Object : fact.Subject];
            value = value != 0 ? Several : isInverse ? fact.Subject : fact.Object;
        }

        return values;
    }
}
