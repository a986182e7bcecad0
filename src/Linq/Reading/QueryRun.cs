using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Idem.Engine.Evaluation;
using Idem.Engine.Terms;
using Idem.Linq.Mapping;

namespace Idem.Linq.Reading;

/// <summary>What one run of a query needs beyond its plan. Compiled filters and shapers reach everything through it.</summary>
/// <param name="graph">The snapshot.</param>
/// <param name="objects">Makes its objects.</param>
/// <param name="arguments">The values that the query captured.</param>
/// <param name="cancellation">Stops it.</param>
internal sealed class QueryRun(GraphReader graph, ObjectLoader objects, object?[] arguments, CancellationToken cancellation)
{
    private static readonly ConditionalWeakTable<Regex, Regex> BoundedExpressions = [];

    private RecentValues<int>? _keys;
    private RecentValues<object?>? _computed;
    private Dictionary<object, object>? _prepared;
    private int[] _row = [];
    private long _rowNumber;

    public GraphReader Graph => graph;

    public ObjectLoader Objects => objects;

    public object?[] Arguments => arguments;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The evaluator's side of the run, from the moment that it starts.</summary>
    public QueryContext Context { get; set; } = null!;

    public TimeSpan RegexTimeout => graph.Closure.Options.Limits.RegexTimeout;

    public static QueryRun Of(QueryContext context)
    {
        var run = (QueryRun)context.State!;
        run.Context ??= context;
        return run;
    }

    /// <summary>A run of another plan within this one, with the same arguments and objects.</summary>
    public QueryRun Branch() => new(graph, objects, arguments, cancellation) { _prepared = _prepared ??= [] };

    /// <summary>Works something out from the arguments, once for the run.</summary>
    public T Prepare<T>(Func<QueryRun, T> prepare)
        where T : class
    {
        _prepared ??= [];
        if (!_prepared.TryGetValue(prepare, out object? prepared))
            _prepared[prepare] = prepared = prepare(this);
        return (T)prepared;
    }

    /// <summary>Copies ids to an array that is good until the next call, since compiled expressions cannot take a span.</summary>
    public int[] Hold(ReadOnlySpan<int> ids)
    {
        if (_row.Length < ids.Length)
            _row = new int[ids.Length];
        ids.CopyTo(_row);
        return _row;
    }

    public object? Decode(int term, ValueConverter converter)
    {
        if (term == TermId.None)
            return null;
        if (converter.Type == typeof(bool) && (term == Context.True || term == Context.False))
            return term == Context.True ? Boxed.True : Boxed.False;
        if (term > 0)
            return graph.Convert(term, converter);

        _computed ??= new();
        return _computed.TryGet(term, converter, out object? value)
            ? value
            : _computed.Remember(term, converter, converter.Read(Context.Decode(term)!));
    }

    public int Encode(object? value, ValueConverter converter, bool asKey) =>
        value is null ? TermId.None : Context.Intern(asKey ? converter.KeyOf(value) : converter.Encode(value));

    /// <summary>The key of the value that a term reads as, so that equal values have equal ids.</summary>
    public int KeyOf(int term, ValueConverter converter)
    {
        if (term == TermId.None)
            return term;

        _keys ??= new();
        if (_keys.TryGet(term, converter, out int key))
            return key;

        bool isPlain = term > 0 && converter.IsPlain(graph.Closure.Terms.KeyOf(term));
        return _keys.Remember(term, converter, isPlain ? term : Encode(Decode(term, converter), converter, asKey: true));
    }

    public int Truth(bool holds) => holds ? Context.True : Context.False;

    public long NextRowNumber() => _rowNumber++;

    /// <summary>Shapes the rows that a nested list's handle stands for.</summary>
    public List<object?> Shape(int handle, Func<QueryRun, int[], object?> shaper)
    {
        var rows = Context.RowsOf(handle);
        var items = new List<object?>(rows.Count);
        int[] row = rows.Count == 0 ? [] : new int[rows[0].Length];
        for (int at = 0; at < rows.Count; at++)
        {
            rows[at].CopyTo(row);
            items.Add(shaper(this, row));
        }

        return items;
    }

    /// <summary>A regular expression that cannot hang the query.</summary>
    public Regex Bound(Regex regex)
    {
        if (regex.MatchTimeout != Regex.InfiniteMatchTimeout && regex.MatchTimeout <= RegexTimeout)
            return regex;
        if (!BoundedExpressions.TryGetValue(regex, out var bounded) || bounded.MatchTimeout != RegexTimeout)
            BoundedExpressions.AddOrUpdate(
                regex, bounded = new Regex(regex.ToString(), regex.Options & ~RegexOptions.Compiled, RegexTimeout));
        return bounded;
    }

    private static class Boxed
    {
        public static readonly object True = true;
        public static readonly object False = false;
    }
}
