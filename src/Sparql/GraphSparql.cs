using Idem.Sparql.Queries;
using Idem.Sparql.Updates;

namespace Idem;

/// <summary>SPARQL 1.1 Query and Update.</summary>
public static class GraphSparql
{
    /// <summary>Prepares a query on the graph as it is now. It is evaluated as its results are read.</summary>
    /// <param name="source">A graph, a snapshot or a transaction.</param>
    /// <param name="query">A SELECT, ASK, CONSTRUCT or DESCRIBE query.</param>
    /// <param name="parameters">
    /// Values for variables of the query, as an object's properties or as a dictionary. Each is a <see cref="Term"/>, a <see cref="Uri"/>,
    /// or a string, number, boolean or date, which becomes a literal. A list of those fits <c>VALUES ?x { $list }</c>.
    /// Values are never read as SPARQL.
    /// </param>
    /// <param name="options">The view, the dataset, the time limit, and what the text may leave undeclared.</param>
    /// <param name="cancellationToken">Stops planning, and the reading of results.</param>
    /// <exception cref="SyntaxException">The text is not a SPARQL query.</exception>
    /// <exception cref="ArgumentException">A parameter is not in the query, or its value is no term.</exception>
    public static SparqlResults Sparql(
        this IGraphSource source,
        string query,
        object? parameters = null,
        SparqlOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(query);
        options ??= SparqlOptions.Default;
        var arguments = Arguments.From(parameters);
        var snapshot = source.Snapshot();
        var prepared = QueryCache.Get(query, arguments.Names, options, snapshot.Closure, cancellationToken);
        arguments.ThrowIfUnfit(prepared.Parsed.ParameterUses);
        return new SparqlResults(new BoundQuery(prepared, snapshot, arguments), options.Timeout, cancellationToken);
    }

    /// <summary>Prepares a query that has no parameters.</summary>
    public static SparqlResults Sparql(
        this IGraphSource source, string query, SparqlOptions? options, CancellationToken cancellationToken = default) =>
        source.Sparql(query, parameters: null, options, cancellationToken);

    /// <summary>Prepares a query that has no parameters or options.</summary>
    public static SparqlResults Sparql(this IGraphSource source, string query, CancellationToken cancellationToken) =>
        source.Sparql(query, parameters: null, options: null, cancellationToken);

    /// <summary>Runs an update request as one transaction. Each operation sees the inferences of those before it.</summary>
    /// <param name="graph">The graph to change.</param>
    /// <param name="update">Any number of operations, with semicolons between them.</param>
    /// <param name="parameters">Values for variables, as for a query. They may also stand in INSERT DATA and DELETE DATA.</param>
    /// <param name="options">What WHERE clauses read, the time limit, and what the text may leave undeclared.</param>
    /// <param name="cancellationToken">Stops the request and rolls it back.</param>
    /// <exception cref="IdemException">The text is not a SPARQL update, or an operation failed. The graph is as it was.</exception>
    /// <exception cref="TimeoutException">The request passed <see cref="SparqlOptions.Timeout"/>. The graph is as it was.</exception>
    public static async Task<WriteResult> UpdateAsync(
        this IKnowledgeGraph graph,
        string update,
        object? parameters = null,
        SparqlOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(update);

        // Parsing comes first, so that other writers do not wait for it.
        var request = UpdateRequest.Parse(update, Arguments.From(parameters), options, graph.Snapshot().Closure.Options);
        using var deadline = new Deadline(options?.Timeout, cancellationToken);
        try
        {
            return await graph.WriteAsync(request.ApplyAsync, deadline.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException stop) when (deadline.Token.IsCancellationRequested)
        {
            throw deadline.Explain(stop);
        }
    }

    /// <summary>Runs an update request that has no parameters.</summary>
    public static Task<WriteResult> UpdateAsync(
        this IKnowledgeGraph graph, string update, SparqlOptions? options, CancellationToken cancellationToken = default) =>
        graph.UpdateAsync(update, parameters: null, options, cancellationToken);

    /// <summary>Runs an update request that has no parameters or options.</summary>
    public static Task<WriteResult> UpdateAsync(this IKnowledgeGraph graph, string update, CancellationToken cancellationToken) =>
        graph.UpdateAsync(update, parameters: null, options: null, cancellationToken);

    /// <summary>
    /// Runs an update request as part of a transaction. After a syntax error the transaction stays usable;
    /// an operation that fails or is stopped rolls it back.
    /// </summary>
    public static async Task UpdateAsync(
        this GraphTransaction transaction,
        string update,
        object? parameters = null,
        SparqlOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(transaction);
        ArgumentNullException.ThrowIfNull(update);
        var request = UpdateRequest.Parse(update, Arguments.From(parameters), options, transaction.Write.Options);
        using var deadline = new Deadline(options?.Timeout, cancellationToken);
        using var link = deadline.Token.Register(transaction.Write.Cancel);
        try
        {
            await request.ApplyAsync(transaction).ConfigureAwait(false);
        }
        catch (OperationCanceledException stop) when (deadline.Token.IsCancellationRequested)
        {
            throw deadline.Explain(stop);
        }
    }

    /// <summary>Runs an update request that has no parameters as part of a transaction.</summary>
    public static Task UpdateAsync(
        this GraphTransaction transaction, string update, SparqlOptions? options, CancellationToken cancellationToken = default) =>
        transaction.UpdateAsync(update, parameters: null, options, cancellationToken);

    /// <summary>Runs an update request that has no parameters or options as part of a transaction.</summary>
    public static Task UpdateAsync(this GraphTransaction transaction, string update, CancellationToken cancellationToken) =>
        transaction.UpdateAsync(update, parameters: null, options: null, cancellationToken);
}
