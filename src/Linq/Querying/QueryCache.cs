using System.Collections.Concurrent;
using Idem.Engine.Expressions;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;
using Idem.Linq.Translation;

namespace Idem.Linq.Querying;

/// <summary>
/// Compiled queries by their shape, in front of re-linq. It keeps two generations: when the young one is full it becomes the old one,
/// and what is not used again before the next turn is dropped. A hit in the young one takes no lock and writes nothing.
/// </summary>
/// <param name="capacity">How many nodes of expression trees one generation may hold.</param>
internal sealed class QueryCache(int capacity)
{
    // A small query weighs more than its few nodes suggest.
    private const int LeastWeight = 256;

    // A tree of this many nodes is translated well within a stack of 1 MB.
    private const int LargestOnCallersStack = 300;
    private const int LargeStackBytes = 256 << 20;

    private readonly Lock _turning = new();
    private volatile ConcurrentDictionary<Key, CompiledQuery> _young = new();
    private volatile ConcurrentDictionary<Key, CompiledQuery> _old = new();
    private int _weight;

    /// <summary>The process's cache, for about two thousand ordinary queries. What it holds belongs to no graph.</summary>
    public static QueryCache Shared { get; } = new(1024 * LeastWeight);

    public int Count => _young.Count + _old.Count;

    /// <summary>
    /// Runs a step that recurses as deep as a query is, re-linq's parser among them, where no query within the limits can overflow.
    /// </summary>
    public static T OnLargeStack<T>(Func<T> step)
    {
        try
        {
            return StackGuard.OnFreshStack(step, LargeStackBytes);
        }
        catch (InsufficientExecutionStackException exception)
        {
            throw new LimitExceededException("The query is nested too deeply to be translated.", exception);
        }
    }

    public CompiledQuery Get(ArgumentExtractor query, Model model, int[] refuted)
    {
        var key = new Key(query.Shape, model, refuted.Length == 0 ? "" : string.Join(',', refuted));
        return _young.TryGetValue(key, out var compiled)
            ? compiled
            : Keep(key, _old.GetValueOrDefault(key) ?? Compile(query, model, refuted));
    }

    private static CompiledQuery Compile(ArgumentExtractor query, Model model, int[] refuted)
    {
        return query.Shape.Size <= LargestOnCallersStack ? Translate() : OnLargeStack(Translate);

        CompiledQuery Translate() => new(query.Parameterise(), new Compilation(model, query.View, refuted));
    }

    private CompiledQuery Keep(Key key, CompiledQuery compiled)
    {
        lock (_turning)
        {
            if (_weight >= capacity)
                (_old, _young, _weight) = (_young, new(), 0);
            _weight += Math.Max(LeastWeight, key.Shape.Size);
            return _young.GetOrAdd(key, compiled);
        }
    }

    private readonly record struct Key(QueryShape Shape, Model Model, string Refuted);
}
