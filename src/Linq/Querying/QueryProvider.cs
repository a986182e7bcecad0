using System.Collections;
using System.Linq.Expressions;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;
using Idem.Linq.Reading;

namespace Idem.Linq.Querying;

/// <summary>Runs LINQ queries, each on the snapshot that its source has at that moment.</summary>
internal sealed record QueryProvider(IGraphSource Source, IObjectTracker? Tracker = null) : IGraphQueryProvider
{
    public QueryCache Cache { get; init; } = QueryCache.Shared;

    public CancellationToken Cancellation { get; init; }

    public IQueryable<T> Root<T>()
    {
        // A bad model fails here, and not when the query is first read.
        _ = Model.Of(Source.Snapshot().Closure.Options)[typeof(T)];
        return new GraphQuery<T>(this, null);
    }

    /// <summary>A lookup by id needs no plan.</summary>
    public T? Find<T>(Term? name)
        where T : class
    {
        var closure = Source.Snapshot().Closure;
        var model = Model.Of(closure.Options);
        var type = model[typeof(T)];
        var graph = new GraphReader(closure, GraphView.Entities, model);
        return name is not null && graph.EntityId(name) is var entity && graph.IsInstance(entity, type)
            ? (T?)new ObjectLoader(graph, Tracker).LoadOnce(entity, type)
            : null;
    }

    /// <summary>
    /// Splits a query into shape and arguments, and finds the translation that is right for those arguments and the snapshot.
    /// </summary>
    public QueryResults Start(Expression expression)
    {
        var query = Extract(expression);
        var closure = Source.Snapshot().Closure;
        var model = Model.Of(closure.Options);
        var graph = new GraphReader(closure, query.View, model);
        var run = new QueryRun(graph, new ObjectLoader(graph, query.Tracks ? Tracker : null), query.Arguments, Cancellation);
        for (int[] refuted = []; ;)
        {
            var compiled = Cache.Get(query, model, refuted);
            if (compiled.FirstRefuted(run) is not { } assumption)
                return new QueryResults(compiled, run);
            refuted = [.. refuted, assumption];
        }
    }

    public IQueryable<TElement> CreateQuery<TElement>(Expression expression) => new GraphQuery<TElement>(this, expression);

    public IQueryable CreateQuery(Expression expression) =>
        (IQueryable)Activator.CreateInstance(
            typeof(GraphQuery<>).MakeGenericType(CollectionType.ItemTypeOf(expression.Type)!), this, expression)!;

    public TResult Execute<TResult>(Expression expression) => (TResult)Execute(expression)!;

    public object? Execute(Expression expression) =>
        expression.Type.IsInterface && ClosedExpressions.IsQuery(expression.Type) ? CreateQuery(expression) : Start(expression).Value();

    private ArgumentExtractor Extract(Expression expression)
    {
        try
        {
            return new ArgumentExtractor(expression, Source);
        }
        catch (InsufficientExecutionStackException)
        {
            return QueryCache.OnLargeStack(() => new ArgumentExtractor(expression, Source));
        }
    }
}

/// <summary>A query. The class is not public, since one that is both kinds of enumerable makes <c>Where</c> ambiguous.</summary>
internal sealed class GraphQuery<T> : IOrderedQueryable<T>, IAsyncEnumerable<T>
{
    private readonly QueryProvider _provider;

    /// <param name="provider">What runs it.</param>
    /// <param name="expression">Null for all the instances of <typeparamref name="T"/>.</param>
    public GraphQuery(QueryProvider provider, Expression? expression)
    {
        _provider = provider;
        Expression = expression ?? Expression.Constant(this, typeof(IQueryable<T>));
    }

    public Expression Expression { get; }

    public Type ElementType => typeof(T);

    public IQueryProvider Provider => _provider;

    public IEnumerator<T> GetEnumerator()
    {
        var results = _provider.Start(Expression);
        while (results.MoveNext())
            yield return (T)results.Shape()!;
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default) =>
        new GraphQuery<T>(_provider with { Cancellation = cancellationToken }, Expression).ToAsyncEnumerable()
            .GetAsyncEnumerator(cancellationToken);

    // An expression prints its constants, so this must not print the expression.
    public override string ToString() => $"Query<{typeof(T).Name}>()";
}
