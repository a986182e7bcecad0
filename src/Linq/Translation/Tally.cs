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
    private const int SlotBits = 12;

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
        var byKey = new Dictionary<int, long>();
        if (graph.StoredId(type) is not (> 0 and var storedType) || graph.StoredId(Rdf.Type) is not (> 0 and var hasType))
            return byKey;

        // A value counts in the slot of its hash, with one instance that has it, until another value needs the slot.
        var slots = new (int Value, int Instance, int Count)[1 << SlotBits];
        var (terms, cliques) = (graph.Closure.Terms, graph.Cliques);
        bool storesEveryCopy = graph.Closure.Expansion.IsEmpty && !cliques.IsEmpty;
        foreach (var (instance, _, _) in graph.Scan(0, hasType, storedType))
        {
            run.Cancellation.ThrowIfCancellationRequested();
            graph.FactsTouched++;
            if (terms.IsLiteral(instance) || (storesEveryCopy && cliques.Canonical(instance) != instance))
                continue;

            int value = values.SoleValue(instance);
            ref var slot = ref slots[((uint)value * 0x9E3779B1) >> (32 - SlotBits)];
            if (slot.Value != value || value == Column.Several)
            {
                Add(slot.Instance, slot.Count);
                slot.Count = 0;
            }

            slot = (value, instance, slot.Count + 1);
        }

        foreach (var (_, instance, count) in slots)
            Add(instance, count);
        return byKey;

        void Add(int instance, int count)
        {
            if (count > 0)
                CollectionsMarshal.GetValueRefOrAddDefault(byKey, keyOf(run.Context, [cliques.Canonical(instance)]), out _) += count;
        }
    }
}
