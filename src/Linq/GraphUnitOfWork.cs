using Idem.Linq.Mapping;
using Idem.Linq.Querying;
using Idem.Linq.Saving;

namespace Idem;

/// <summary>
/// Tracks the objects that it loads and is given, and saves their changes as one transaction. It is for one task on one thread at a time,
/// such as one web request, and there is nothing to dispose.
/// </summary>
public sealed class GraphUnitOfWork
{
    private readonly IKnowledgeGraph _graph;
    private readonly ChangeTracker _tracker;
    private readonly QueryProvider _provider;

    /// <summary>Starts a unit of work that tracks nothing yet.</summary>
    public GraphUnitOfWork(IKnowledgeGraph graph)
    {
        ArgumentNullException.ThrowIfNull(graph);
        _graph = graph;
        _tracker = new ChangeTracker(() => Model.Of(graph.Snapshot().Closure.Options));
        _provider = new QueryProvider(graph, _tracker);
    }

    /// <summary>
    /// The instances of a mapped class as the graph has them now. An entity that is already tracked comes as the same object.
    /// </summary>
    public IQueryable<T> Query<T>()
        where T : class => _provider.Root<T>();

    /// <summary>
    /// The instance that has this name, as its id or as an alias; or null. It may be one that was added and is not saved yet.
    /// </summary>
    public T? Find<T>(string id)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(id);
        var name = Names.ToTerm(id);
        return _tracker.FindAdded<T>(name) ?? _provider.Find<T>(name);
    }

    /// <inheritdoc cref="Find{T}(string)"/>
    public T? Find<T>(Iri id)
        where T : class => Find<T>(id?.Value!);

    /// <inheritdoc cref="Find{T}(string)"/>
    public T? Find<T>(Uri id)
        where T : class => Find<T>(id?.OriginalString!);

    /// <inheritdoc cref="Find{T}(string)"/>
    public ValueTask<T?> FindAsync<T>(string id, CancellationToken cancellationToken = default)
        where T : class => cancellationToken.IsCancellationRequested ? ValueTask.FromCanceled<T?>(cancellationToken) : new(Find<T>(id));

    /// <summary>
    /// Adds an object, and the new objects that it refers to. One without an id is given a <c>urn:uuid:</c> when it is saved.
    /// </summary>
    /// <exception cref="InvalidOperationException">Its class is not mapped.</exception>
    public void Add(object entity) => _tracker.Add(entity ?? throw new ArgumentNullException(nameof(entity)));

    /// <summary>Adds each of some objects.</summary>
    public void AddRange(params IEnumerable<object> entities) => entities.ToList().ForEach(Add);

    /// <summary>Removes an entity: every asserted triple that has one of its names as subject or object. It needs only its id.</summary>
    /// <exception cref="InvalidOperationException">Its class is not mapped, or it is not tracked and has no id.</exception>
    public void Remove(object entity) => _tracker.Remove(entity ?? throw new ArgumentNullException(nameof(entity)));

    /// <summary>Removes each of some entities.</summary>
    public void RemoveRange(params IEnumerable<object> entities) => entities.ToList().ForEach(Remove);

    /// <summary>
    /// Writes what has changed since the objects were loaded, added or last saved.
    /// If it fails, nothing is written and the changes stay pending.
    /// </summary>
    /// <exception cref="InvalidOperationException">An id was changed, or a value cannot be written as RDF.</exception>
    /// <exception cref="WriteRefusedException">The graph's settings forbid what the changes imply.</exception>
    public async Task<SaveResult> SaveChangesAsync(CancellationToken cancellationToken = default)
    {
        var changes = _tracker.DetectChanges();
        if (changes.IsEmpty)
            return new SaveResult(new WriteResult { Version = _graph.Snapshot().Version }, [], []);

        var transaction = await _graph.BeginTransactionAsync(cancellationToken).ConfigureAwait(false);
        await using (transaction.ConfigureAwait(false))
        {
            var writer = new ChangeWriter(transaction, changes);
            writer.Write();
            var (stillInferred, warnings) = writer.Check();
            var write = await transaction.CommitAsync(cancellationToken).ConfigureAwait(false);
            _tracker.Accept(changes);
            return new SaveResult(write, stillInferred, warnings);
        }
    }
}
