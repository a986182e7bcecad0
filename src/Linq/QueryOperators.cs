using System.Collections;
using System.Linq.Expressions;
using Idem.Linq.Querying;

namespace Idem.Linq;

/// <summary>A query whose last operator included a reference, which <c>ThenInclude</c> can go on from.</summary>
/// <typeparam name="TEntity">The type of the query's elements.</typeparam>
/// <typeparam name="TReference">The type of the member that was included.</typeparam>
public interface IIncludeQueryable<out TEntity, out TReference> : IQueryable<TEntity>;

/// <summary>The operators that Idem adds to LINQ. On a query that is not Idem's, such as a list in a test, they change nothing.</summary>
public static class QueryOperators
{
    /// <summary>Loads a reference or a collection of references. A collection may be filtered, ordered and paged.</summary>
    public static IIncludeQueryable<TEntity, TReference> Include<TEntity, TReference>(
        this IQueryable<TEntity> source, Expression<Func<TEntity, TReference>> reference)
        where TEntity : class => new Included<TEntity, TReference>(source.Calling(Include, source, reference));

    /// <summary>Loads the references along a path of names with dots between them, such as <c>"Knows.Employer"</c>.</summary>
    public static IQueryable<TEntity> Include<TEntity>(this IQueryable<TEntity> source, string path)
        where TEntity : class
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return source.Calling(new Func<IQueryable<TEntity>, string, IQueryable<TEntity>>(Include), Expression.Constant(path));
    }

    /// <summary>Loads a reference of each member of the collection that was included last.</summary>
    public static IIncludeQueryable<TEntity, TReference> ThenInclude<TEntity, TPrevious, TReference>(
        this IIncludeQueryable<TEntity, IEnumerable<TPrevious>?> source, Expression<Func<TPrevious, TReference>> reference)
        where TEntity : class => new Included<TEntity, TReference>(source.Calling(ThenInclude, source, reference));

    /// <summary>Loads a reference of the entity that was included last.</summary>
    public static IIncludeQueryable<TEntity, TReference> ThenInclude<TEntity, TPrevious, TReference>(
        this IIncludeQueryable<TEntity, TPrevious?> source, Expression<Func<TPrevious, TReference>> reference)
        where TEntity : class => new Included<TEntity, TReference>(source.Calling(ThenInclude, source, reference));

    /// <summary>Makes the whole query give one object for each name of a thing, with the multiplicities that SPARQL gives.</summary>
    public static IQueryable<T> ExpandSameAs<T>(this IQueryable<T> source) =>
        source.Calling(new Func<IQueryable<T>, IQueryable<T>>(ExpandSameAs));

    /// <summary>
    /// Makes the whole query read the explicit view: the triples as they were asserted, with no inference and no equality.
    /// </summary>
    public static IQueryable<T> AssertedOnly<T>(this IQueryable<T> source) =>
        source.Calling(new Func<IQueryable<T>, IQueryable<T>>(AssertedOnly));

    /// <summary>Keeps a <see cref="GraphUnitOfWork"/> from tracking what the query loads. Other queries never track.</summary>
    public static IQueryable<T> AsNoTracking<T>(this IQueryable<T> source) =>
        source.Calling(new Func<IQueryable<T>, IQueryable<T>>(AsNoTracking));

    /// <summary>The plan that the engine would run now, one operator to a line.</summary>
    /// <exception cref="ArgumentException">The query is not Idem's.</exception>
    public static string ToPlanString(this IQueryable source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.Provider is QueryProvider provider
            ? provider.Start(source.Expression).Plan
            : throw new ArgumentException("Only a query that starts from Query<T>() has a plan.", nameof(source));
    }

    // The typed source and lambda pick the overload that the delegate stands for.
    private static IQueryable<T> Calling<T, TSource, TLambda, TResult>(
        this IQueryable<T> source, Func<TSource, TLambda, TResult> method, TSource _, TLambda lambda)
        where TLambda : LambdaExpression => source.Calling(method, Expression.Quote(lambda));

    private static IQueryable<T> Calling<T>(this IQueryable<T> source, Delegate method, params ReadOnlySpan<Expression> arguments)
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.Provider is QueryProvider provider
            ? provider.CreateQuery<T>(Expression.Call(method.Method, [source.Expression, .. arguments]))
            : source;
    }

    private sealed class Included<TEntity, TReference>(IQueryable<TEntity> query)
        : IIncludeQueryable<TEntity, TReference>, IAsyncEnumerable<TEntity>
    {
        public Type ElementType => query.ElementType;

        public Expression Expression => query.Expression;

        public IQueryProvider Provider => query.Provider;

        public IEnumerator<TEntity> GetEnumerator() => query.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        public IAsyncEnumerator<TEntity> GetAsyncEnumerator(CancellationToken cancellationToken = default) =>
            query.AsAsyncEnumerable().GetAsyncEnumerator(cancellationToken);
    }
}
