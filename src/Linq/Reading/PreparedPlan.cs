using Idem.Engine.Algebra;
using Idem.Engine.Equality;
using Idem.Engine.Evaluation;

namespace Idem.Linq.Reading;

/// <summary>A query of the algebra with its latest plan. It serves any graph and any number of threads.</summary>
/// <param name="query">The query.</param>
/// <param name="lists">How a run finds the terms of each <see cref="ListParameter"/>.</param>
internal sealed class PreparedPlan(Query query, IReadOnlyList<Func<QueryRun, List<Term?>>> lists)
{
    private volatile QueryPlan? _plan;

    public QueryPlan For(Closure closure) => _plan is { } plan && !plan.IsStale(closure) ? plan : _plan = QueryPlan.Create(query, closure);

    public QueryCursor Start(QueryRun run, params ReadOnlySpan<Term?> parameters)
    {
        IReadOnlyList<Term?>[] terms = lists.Count == 0 ? [] : new IReadOnlyList<Term?>[lists.Count];
        for (int at = 0; at < terms.Length; at++)
            terms[at] = run.Prepare(lists[at]);
        var cursor = For(run.Graph.Closure).Execute(run.Graph.Closure, parameters, terms, run.Cancellation, run);
        run.Context = cursor.Context;
        return cursor;
    }
}
