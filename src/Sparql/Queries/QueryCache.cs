using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text;
using Idem.Engine.Equality;
using Idem.Engine.Evaluation;
using Idem.Sparql.Syntax;

namespace Idem.Sparql.Queries;

/// <summary>A query and its plan, which serves any snapshot and any values of the parameters.</summary>
internal sealed record PreparedQuery(ParsedQuery Parsed, QueryPlan Plan);

/// <summary>The queries that each graph has run lately. Parsing and planning cost more than most lookups do.</summary>
internal static class QueryCache
{
    internal const int Capacity = 512;

    // A longer text carries data, and is unlikely to come again.
    private const int LongestText = 8_192;

    // A graph has one options object for life, so its entries go when it does.
    private static readonly ConditionalWeakTable<KnowledgeGraphOptions, ConcurrentDictionary<Key, PreparedQuery>> Graphs = [];

    public static PreparedQuery Get(
        string text, string[] parameters, SparqlOptions options, Closure closure, CancellationToken cancellation)
    {
        var queries = Graphs.GetOrCreateValue(closure.Options);
        var key = text.Length <= LongestText ? new Key(text, Context(parameters, options)) : null;
        PreparedQuery? known = null;
        if (key is not null && queries.TryGetValue(key, out known) && !known.Plan.IsStale(closure))
            return known;

        var parsed = known?.Parsed ?? QueryParser.Parse(new Request(text, "query", parameters, options, closure.Options));
        var prepared = new PreparedQuery(parsed, Plan(parsed, closure, options.Timeout, cancellation));
        if (key is not null)
        {
            // Starting afresh keeps hits free of bookkeeping, and what is in use comes back at once.
            if (queries.Count >= Capacity)
                queries.Clear();
            queries[key] = prepared;
        }

        return prepared;
    }

    private static QueryPlan Plan(ParsedQuery parsed, Closure closure, TimeSpan? timeout, CancellationToken cancellation)
    {
        using var deadline = new Deadline(timeout, cancellation);
        try
        {
            return QueryPlan.Create(parsed.Query, closure, cancellation: deadline.Token);
        }
        catch (OperationCanceledException stop) when (deadline.Token.IsCancellationRequested)
        {
            throw deadline.Explain(stop);
        }
    }

    /// <summary>Everything besides the text that decides what a query means. Each string is written after its length.</summary>
    private static string Context(string[] parameters, SparqlOptions options)
    {
        if (parameters.Length == 0 && ReferenceEquals(options, SparqlOptions.Default))
            return "";

        var context = new StringBuilder().Append((int)options.View);
        Append(parameters);
        Append(options.DefaultGraphs);
        Append(options.NamedGraphs);
        Append(options.BaseIri is null ? null : [options.BaseIri]);
        Append(options.Prefixes?.Keys);
        Append(options.Prefixes?.Values);
        return context.ToString();

        void Append(IEnumerable<string>? list)
        {
            context.Append(list is null ? '-' : '+');
            foreach (string item in list ?? [])
                context.Append(item.Length).Append(':').Append(item);
        }
    }

    private sealed record Key(string Text, string Context);
}
