using Idem.Engine.Algebra;
using Idem.Engine.Equality;
using Idem.Engine.Evaluation.Matching;
using Idem.Engine.Facts;

namespace Idem.Engine.Evaluation;

/// <summary>The triples of a default graph without a query: legal RDF, under every name that the view shows, each once.</summary>
internal static class ViewTriples
{
    public static IEnumerable<Fact> Of(Closure closure, GraphView view, CancellationToken cancellation = default) =>
        Matching(closure, new Dataset(view), null, null, null, cancellation);

    /// <summary>The triples that have the given terms; null is any term.</summary>
    public static IEnumerable<Fact> Matching(
        Closure closure, Dataset dataset, Term? subject, Term? predicate, Term? @object, CancellationToken cancellation = default)
    {
        var context = new QueryContext(closure, slots: 0, subqueries: 0, cancellation);
        var source = new ActiveGraphs(dataset).Default;
        foreach (var fact in source.Start(context).Expanded(new Fact(IdOf(subject), IdOf(predicate), IdOf(@object))))
            yield return fact;

        int IdOf(Term? term) => context.Intern(term, source.ShowsEntities);
    }
}
