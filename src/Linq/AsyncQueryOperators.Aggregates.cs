using System.Linq.Expressions;

namespace Idem.Linq;

// The aggregates, with the overloads that Queryable has.
public static partial class AsyncQueryOperators
{
    /// <summary>The least result.</summary>
    public static Task<T> MinAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Min()!, cancellationToken);

    /// <summary>The least value of a selector.</summary>
    public static Task<TResult> MinAsync<T, TResult>(
        this IQueryable<T> source, Expression<Func<T, TResult>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Min(selector)!, cancellationToken);

    /// <summary>The first result with the least key.</summary>
    public static Task<T?> MinByAsync<T, TKey>(
        this IQueryable<T> source, Expression<Func<T, TKey>> keySelector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.MinBy(keySelector), cancellationToken);

    /// <summary>The greatest result.</summary>
    public static Task<T> MaxAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Max()!, cancellationToken);

    /// <summary>The greatest value of a selector.</summary>
    public static Task<TResult> MaxAsync<T, TResult>(
        this IQueryable<T> source, Expression<Func<T, TResult>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Max(selector)!, cancellationToken);

    /// <summary>The first result with the greatest key.</summary>
    public static Task<T?> MaxByAsync<T, TKey>(
        this IQueryable<T> source, Expression<Func<T, TKey>> keySelector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.MaxBy(keySelector), cancellationToken);

    /// <summary>The sum of the results.</summary>
    public static Task<int> SumAsync(this IQueryable<int> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(), cancellationToken);

    /// <summary>The sum of a selector.</summary>
    public static Task<int> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, int>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(selector), cancellationToken);

    /// <summary>The sum of the results.</summary>
    public static Task<int?> SumAsync(this IQueryable<int?> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(), cancellationToken);

    /// <summary>The sum of a selector.</summary>
    public static Task<int?> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, int?>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(selector), cancellationToken);

    /// <summary>The sum of the results.</summary>
    public static Task<long> SumAsync(this IQueryable<long> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(), cancellationToken);

    /// <summary>The sum of a selector.</summary>
    public static Task<long> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, long>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(selector), cancellationToken);

    /// <summary>The sum of the results.</summary>
    public static Task<long?> SumAsync(this IQueryable<long?> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(), cancellationToken);

    /// <summary>The sum of a selector.</summary>
    public static Task<long?> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, long?>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(selector), cancellationToken);

    /// <summary>The sum of the results.</summary>
    public static Task<float> SumAsync(this IQueryable<float> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(), cancellationToken);

    /// <summary>The sum of a selector.</summary>
    public static Task<float> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, float>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(selector), cancellationToken);

    /// <summary>The sum of the results.</summary>
    public static Task<float?> SumAsync(this IQueryable<float?> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(), cancellationToken);

    /// <summary>The sum of a selector.</summary>
    public static Task<float?> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, float?>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(selector), cancellationToken);

    /// <summary>The sum of the results.</summary>
    public static Task<double> SumAsync(this IQueryable<double> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(), cancellationToken);

    /// <summary>The sum of a selector.</summary>
    public static Task<double> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, double>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(selector), cancellationToken);

    /// <summary>The sum of the results.</summary>
    public static Task<double?> SumAsync(this IQueryable<double?> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(), cancellationToken);

    /// <summary>The sum of a selector.</summary>
    public static Task<double?> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, double?>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(selector), cancellationToken);

    /// <summary>The sum of the results.</summary>
    public static Task<decimal> SumAsync(this IQueryable<decimal> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(), cancellationToken);

    /// <summary>The sum of a selector.</summary>
    public static Task<decimal> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, decimal>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(selector), cancellationToken);

    /// <summary>The sum of the results.</summary>
    public static Task<decimal?> SumAsync(this IQueryable<decimal?> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(), cancellationToken);

    /// <summary>The sum of a selector.</summary>
    public static Task<decimal?> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, decimal?>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Sum(selector), cancellationToken);

    /// <summary>The mean of the results.</summary>
    public static Task<double> AverageAsync(this IQueryable<int> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(), cancellationToken);

    /// <summary>The mean of a selector.</summary>
    public static Task<double> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, int>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(selector), cancellationToken);

    /// <summary>The mean of the results.</summary>
    public static Task<double?> AverageAsync(this IQueryable<int?> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(), cancellationToken);

    /// <summary>The mean of a selector.</summary>
    public static Task<double?> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, int?>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(selector), cancellationToken);

    /// <summary>The mean of the results.</summary>
    public static Task<double> AverageAsync(this IQueryable<long> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(), cancellationToken);

    /// <summary>The mean of a selector.</summary>
    public static Task<double> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, long>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(selector), cancellationToken);

    /// <summary>The mean of the results.</summary>
    public static Task<double?> AverageAsync(this IQueryable<long?> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(), cancellationToken);

    /// <summary>The mean of a selector.</summary>
    public static Task<double?> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, long?>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(selector), cancellationToken);

    /// <summary>The mean of the results.</summary>
    public static Task<float> AverageAsync(this IQueryable<float> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(), cancellationToken);

    /// <summary>The mean of a selector.</summary>
    public static Task<float> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, float>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(selector), cancellationToken);

    /// <summary>The mean of the results.</summary>
    public static Task<float?> AverageAsync(this IQueryable<float?> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(), cancellationToken);

    /// <summary>The mean of a selector.</summary>
    public static Task<float?> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, float?>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(selector), cancellationToken);

    /// <summary>The mean of the results.</summary>
    public static Task<double> AverageAsync(this IQueryable<double> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(), cancellationToken);

    /// <summary>The mean of a selector.</summary>
    public static Task<double> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, double>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(selector), cancellationToken);

    /// <summary>The mean of the results.</summary>
    public static Task<double?> AverageAsync(this IQueryable<double?> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(), cancellationToken);

    /// <summary>The mean of a selector.</summary>
    public static Task<double?> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, double?>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(selector), cancellationToken);

    /// <summary>The mean of the results.</summary>
    public static Task<decimal> AverageAsync(this IQueryable<decimal> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(), cancellationToken);

    /// <summary>The mean of a selector.</summary>
    public static Task<decimal> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, decimal>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(selector), cancellationToken);

    /// <summary>The mean of the results.</summary>
    public static Task<decimal?> AverageAsync(this IQueryable<decimal?> source, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(), cancellationToken);

    /// <summary>The mean of a selector.</summary>
    public static Task<decimal?> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, decimal?>> selector, CancellationToken cancellationToken = default) =>
        source.RunAsync(query => query.Average(selector), cancellationToken);
}
