using System.Linq.Expressions;
using System.Runtime.InteropServices;
using Idem.Engine.Algebra;
using Idem.Engine.Evaluation;
using Idem.Engine.Expressions;
using Idem.Engine.Terms;
using Idem.Linq.Mapping;
using Idem.Linq.Reading;

namespace Idem.Linq.Translation;

/// <summary>
/// Counts all instances of a class by one member in a single loop, as facets and reports do. It counts the stored values,
/// so a key is worked out once for each value and not for each instance.
/// </summary>
internal static class Tally
{
    /// <summary>The same rows as a grouping by a member, or null if it filters its input or does more than count.</summary>
    public static Pattern? Of(Group group, Expression key, Compilation compilation)
    {
        if (compilation.View != GraphView.Entities
            || group is not { Aggregates: [{ Function: AggregateFunction.Count, Argument: null } count], Input: Extend bound }
            || bound is not { Input: TriplePattern { Subject: Variable instance, Object: Constant type } scan, Value: IdCall keyOf }
            || scan.Predicate is not Constant { Term: var predicate } || predicate != Rdf.Type
            || key is not PropertyValue { Map: var property } member || !ReferenceEquals(member.Owner.Term, instance))
        {
            return null;
        }

        Func<QueryRun, Dictionary<int, long>> counts = run => Count(run, type.Term, property, keyOf.Function);
        var keys = new IdRows(
            $"{member} of each {type.Term}", bound.Target, (context, _, found) => found.AddRange(CountsOf(context).Keys), []);
        var number = new IdCall("count", (context, ids) => context.Intern(Literals.Of(CountsOf(context)[ids[0]])), [bound.Target]);
        return new Extend(keys, count.Target, number);

        Dictionary<int, long> CountsOf(QueryContext context) => QueryRun.Of(context).Prepare(counts);
    }

    private static Dictionary<int, long> Count(QueryRun run, Term type, PropertyMap property, IdFunction keyOf)
    {
        var (graph, values) = (run.Graph, run.Graph[property]);
        var byValue = new Dictionary<int, (int Instance, int Count)>();
        var byKey = new Dictionary<int, long>();
        if (graph.StoredId(type) is not (> 0 and var storedType) || graph.StoredId(Rdf.Type) is not (> 0 and var hasType))
            return byKey;

        bool storesEveryCopy = graph.Closure.Expansion.IsEmpty && !graph.Cliques.IsEmpty;
        foreach (var (instance, _, _) in graph.Scan(0, hasType, storedType))
        {
            run.Cancellation.ThrowIfCancellationRequested();
            graph.FactsTouched++;
            if (graph.Closure.Terms.IsLiteral(instance) || (storesEveryCopy && graph.Cliques.Canonical(instance) != instance))
                continue;

            if (values.SoleValue(instance) is not Column.Several and var value)
            {
                ref var same = ref CollectionsMarshal.GetValueRefOrAddDefault(byValue, value, out _);
                same = (instance, same.Count + 1);
            }
            else
            {
                Add(instance, 1);
            }
        }

        foreach (var (instance, count) in byValue.Values)
            Add(instance, count);
        return byKey;

        void Add(int instance, int count) =>
            CollectionsMarshal.GetValueRefOrAddDefault(byKey, keyOf(run.Context, [graph.Cliques.Canonical(instance)]), out _) += count;
    }
}
