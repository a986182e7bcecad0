using VDS.RDF;
using VDS.RDF.Query;

namespace Idem.Sparql.DotNetRdf;

/// <summary>Answers a query that dotNetRDF holds as a tree, by writing it out as text.</summary>
internal sealed class QueryProcessor(IGraphSource source, SparqlOptions options) : ISparqlQueryProcessor
{
    public object ProcessQuery(SparqlQuery query) => Errors.InQuery(() => Handlers.Collect(Prepare(query)));

    public void ProcessQuery(IRdfHandler rdfHandler, ISparqlResultsHandler resultsHandler, SparqlQuery query) =>
        Errors.InQuery(() => Handlers.Send(Prepare(query), rdfHandler, resultsHandler));

    public Task<object> ProcessQueryAsync(SparqlQuery query) => Task.Run(() => ProcessQuery(query));

    public Task ProcessQueryAsync(IRdfHandler rdfHandler, ISparqlResultsHandler resultsHandler, SparqlQuery query) =>
        Task.Run(() => ProcessQuery(rdfHandler, resultsHandler, query));

    public void ProcessQuery(SparqlQuery query, GraphCallback rdfCallback, SparqlResultsCallback resultsCallback, object state)
    {
        bool isGraph = query.QueryType is SparqlQueryType.Construct or SparqlQueryType.Describe or SparqlQueryType.DescribeAll;
        WhenDone(ProcessQueryAsync(query), state, (done, outcome) =>
        {
            object? result = done.IsCompletedSuccessfully ? done.Result : null;
            if (isGraph)
                rdfCallback((IGraph?)result, outcome);
            else
                resultsCallback((SparqlResultSet?)result, outcome);
        });
    }

    public void ProcessQuery(
        IRdfHandler rdfHandler, ISparqlResultsHandler resultsHandler, SparqlQuery query, QueryCallback callback, object state) =>
        WhenDone(
            ProcessQueryAsync(rdfHandler, resultsHandler, query), state, (_, outcome) => callback(rdfHandler, resultsHandler, outcome));

    // A callback learns of a failure by finding an AsyncError in place of its state.
    private static void WhenDone<TTask>(TTask task, object state, Action<TTask, object> callback)
        where TTask : Task =>
        task.ContinueWith(
            _ => callback(task, task.Exception is { InnerException: { } error } ? new AsyncError(error, state) : state),
            TaskScheduler.Default);

    private SparqlResults Prepare(SparqlQuery query)
    {
        ArgumentNullException.ThrowIfNull(query);
        return source.Sparql(QueryText.Of(query), PatternText.OptionsFor(options, query.BaseUri, query.NamespaceMap, query.Timeout));
    }
}
