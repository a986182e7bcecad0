using Idem.Linq.Mapping;
using Idem.Linq.Querying;

namespace Idem;

/// <summary>
/// Reads a graph, a snapshot or a transaction as objects. They are not tracked; to change them, use a <see cref="GraphUnitOfWork"/>.
/// </summary>
public static class GraphQuerying
{
    /// <summary>The instances of a mapped class, asserted or inferred: one object for each thing, however many names it has.</summary>
    /// <exception cref="InvalidOperationException">The class, or one that it refers to, is badly mapped.</exception>
    public static IQueryable<T> Query<T>(this IGraphSource source)
        where T : class => ProviderOf(source).Root<T>();

    /// <summary>The instance that has this name, as its id or as an alias; or null.</summary>
    public static T? Find<T>(this IGraphSource source, string id)
        where T : class => ProviderOf(source).Find<T>(Names.ToTerm(id ?? throw new ArgumentNullException(nameof(id))));

    /// <inheritdoc cref="Find{T}(IGraphSource, string)"/>
    public static T? Find<T>(this IGraphSource source, Iri id)
        where T : class => source.Find<T>(id?.Value!);

    /// <inheritdoc cref="Find{T}(IGraphSource, string)"/>
    public static T? Find<T>(this IGraphSource source, Uri id)
        where T : class => source.Find<T>(id?.OriginalString!);

    /// <inheritdoc cref="Find{T}(IGraphSource, string)"/>
    public static ValueTask<T?> FindAsync<T>(this IGraphSource source, string id, CancellationToken cancellationToken = default)
        where T : class =>
            cancellationToken.IsCancellationRequested ? ValueTask.FromCanceled<T?>(cancellationToken) : new(source.Find<T>(id));

    private static QueryProvider ProviderOf(IGraphSource source) => new(source ?? throw new ArgumentNullException(nameof(source)));
}
