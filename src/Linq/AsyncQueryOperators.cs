using System.Linq.Expressions;
using Idem.Linq.Querying;

namespace Idem.Linq;

/// <summary>
/// The operators that run a query, in the asynchronous form that EF Core has. Cancelling stops the query wherever it is.
/// They also work on a query that is not Idem's, such as a list in a test.
/// </summary>
public static partial class AsyncQueryOperators
{
    /// <summary>The results as a stream. Rows are computed as they are read, from the snapshot that the first read finds.</summary>
    public static IAsyncEnumerable<T> AsAsyncEnumerable<T>(this IQueryable<T> source) =>
        source as IAsyncEnumerable<T> ?? source.ToAsyncEnumerable();

    /// <summary>The results as a list.</summary>
    public static Task<List<T>> ToListAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.ToList(), cancellationToken);

    /// <summary>The results as an array.</summary>
    public static Task<T[]> ToArrayAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.ToArray(), cancellationToken);

    /// <summary>The results as a set.</summary>
    public static Task<HashSet<T>> ToHashSetAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.ToHashSet(), cancellationToken);

    /// <summary>The results by a key.</summary>
    public static Task<Dictionary<TKey, T>> ToDictionaryAsync<T, TKey>(
        this IQueryable<T> source, Func<T, TKey> keySelector, CancellationToken cancellationToken = default)
        where TKey : notnull => source.RunAsync(query => query.ToDictionary(keySelector), cancellationToken);

    /// <summary>A value for each result, by a key.</summary>
    public static Task<Dictionary<TKey, TValue>> ToDictionaryAsync<T, TKey, TValue>(
        this IQueryable<T> source,
        Func<T, TKey> keySelector,
        Func<T, TValue> elementSelector,
        CancellationToken cancellationToken = default)
        where TKey : notnull => source.RunAsync(query => query.ToDictionary(keySelector, elementSelector), cancellationToken);

    /// <summary>Calls an action for each result, as it is found.</summary>
    public static async Task ForEachAsync<T>(this IQueryable<T> source, Action<T> action, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(action);
        await foreach (var item in source.AsAsyncEnumerable().WithCancellation(cancellationToken).ConfigureAwait(false))
            action(item);
    }

    /// <summary>Whether there is a result.</summary>
    public static Task<bool> AnyAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Any(), cancellationToken);

    /// <summary>Whether a result satisfies a condition.</summary>
    public static Task<bool> AnyAsync<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Any(predicate), cancellationToken);

    /// <summary>The number of results.</summary>
    public static Task<int> CountAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Count(), cancellationToken);

    /// <summary>The number of results that satisfy a condition.</summary>
    public static Task<int> CountAsync<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Count(predicate), cancellationToken);

    /// <summary>The number of results.</summary>
    public static Task<long> LongCountAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.LongCount(), cancellationToken);

    /// <summary>The number of results that satisfy a condition.</summary>
    public static Task<long> LongCountAsync<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.LongCount(predicate), cancellationToken);

    /// <summary>The first result.</summary>
    public static Task<T> FirstAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.First(), cancellationToken);

    /// <summary>The first result that satisfies a condition.</summary>
    public static Task<T> FirstAsync<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.First(predicate), cancellationToken);

    /// <summary>The first result, or the default if there is none.</summary>
    public static Task<T?> FirstOrDefaultAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.FirstOrDefault(), cancellationToken);

    /// <summary>The first result that satisfies a condition, or the default if there is none.</summary>
    public static Task<T?> FirstOrDefaultAsync<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.FirstOrDefault(predicate), cancellationToken);

    /// <summary>The last result.</summary>
    public static Task<T> LastAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Last(), cancellationToken);

    /// <summary>The last result that satisfies a condition.</summary>
    public static Task<T> LastAsync<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Last(predicate), cancellationToken);

    /// <summary>The last result, or the default if there is none.</summary>
    public static Task<T?> LastOrDefaultAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.LastOrDefault(), cancellationToken);

    /// <summary>The last result that satisfies a condition, or the default if there is none.</summary>
    public static Task<T?> LastOrDefaultAsync<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.LastOrDefault(predicate), cancellationToken);

    /// <summary>The only result.</summary>
    public static Task<T> SingleAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Single(), cancellationToken);

    /// <summary>The only result that satisfies a condition.</summary>
    public static Task<T> SingleAsync<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Single(predicate), cancellationToken);

    /// <summary>The only result, or the default if there is none.</summary>
    public static Task<T?> SingleOrDefaultAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.SingleOrDefault(), cancellationToken);

    /// <summary>The only result that satisfies a condition, or the default if there is none.</summary>
    public static Task<T?> SingleOrDefaultAsync<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.SingleOrDefault(predicate), cancellationToken);

    /// <summary>Whether every result satisfies a condition.</summary>
    public static Task<bool> AllAsync<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.All(predicate), cancellationToken);

    /// <summary>Whether a value is among the results.</summary>
    public static Task<bool> ContainsAsync<T>(this IQueryable<T> source, T item, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Contains(item), cancellationToken);

    /// <summary>The result at a position.</summary>
    public static Task<T> ElementAtAsync<T>(this IQueryable<T> source, int index, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.ElementAt(index), cancellationToken);

    /// <summary>The result at a position, or the default if there is none.</summary>
    public static Task<T?> ElementAtOrDefaultAsync<T>(
        this IQueryable<T> source, int index, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.ElementAtOrDefault(index), cancellationToken);

    // The data is in memory, so there is nothing to wait for. A query leaves the caller's thread only if the caller may want to cancel it.
    private static Task<TResult> RunAsync<T, TResult>(
        this IQueryable<T> source, Func<IQueryable<T>, TResult> run, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(source);
        if (cancellation.CanBeCanceled)
        {
            var query = source.Provider is QueryProvider provider
                ? (provider with { Cancellation = cancellation }).CreateQuery<T>(source.Expression)
                : source;
            return Task.Run(() => run(query), cancellation);
        }

        try
        {
            return Task.FromResult(run(source));
        }
        catch (Exception failure)
        {
            return Task.FromException<TResult>(failure);
        }
    }
}
