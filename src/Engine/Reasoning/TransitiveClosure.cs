using System.Runtime.InteropServices;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Programs;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning;

/// <summary>
/// Closes transitive properties by a search from each source, in time close to the facts derived, where the rule as written is cubic
/// (after Hu, Motik and Horrocks, Modular Materialisation of Datalog Programs, AAAI 2019).
/// </summary>
/// <remarks>
/// Two old edges in a row always have a shortcut, old or new. So a search never follows one old edge after another,
/// and only a source that reaches a new edge in at most one step can gain a fact.
/// </remarks>
internal sealed class TransitiveClosure(Rounds rounds)
{
    private readonly Dictionary<Deriver, Search> _searches =
        rounds.Derivers.ToDictionary(deriver => deriver, deriver => new Search(deriver));

    /// <summary>One round for all the properties of a stage. False if none had a new edge.</summary>
    public bool Close(Stage stage)
    {
        List<(Property Property, int Source, List<int> Entries)> sources = [];
        if (stage.Clauses.Count > 0 && (stage.HasQueued || stage.Cursor < rounds.Facts.Limit))
        {
            var fresh = stage.TakeQueued().Select(clause => clause.Head.Predicate).ToHashSet();
            foreach (var clause in stage.Clauses.DistinctBy(clause => clause.Head.Predicate))
                AddSources(clause, fresh.Contains(clause.Head.Predicate) ? 1 : stage.Cursor, sources);
        }

        if (sources.Count > 0)
        {
            // How far a search goes is not known beforehand; it is at most as far as there are sources.
            rounds.ForEachRange(sources.Count, (long)sources.Count * Math.Min(sources.Count, 64), (deriver, first, end) =>
            {
                foreach (var (property, source, entries) in CollectionsMarshal.AsSpan(sources)[first..end])
                    _searches[deriver].Run(property, source, entries);
            });
        }

        // What the round added is closed already.
        stage.Cursor = rounds.Facts.Limit;
        return sources.Count > 0;
    }

    private static List<int> Entry(Dictionary<int, List<int>> lists, int key) =>
        CollectionsMarshal.GetValueRefOrAddDefault(lists, key, out _) ??= new(1);

    private void AddSources(Clause clause, int firstNewRow, List<(Property, int, List<int>)> sources)
    {
        var facts = rounds.Facts.Current;
        var rows = facts.RowsSince(firstNewRow, clause.Head.Predicate);
        if (rows.Count == 0)
            return;

        var property = new Property(clause, clause.Head.Predicate, facts with { Limit = firstNewRow }, []);
        foreach (int row in rows)
        {
            if (facts.IsStored(row) && facts[row] is var (subject, _, @object) && subject != @object)
                Entry(property.NewEdges, subject).Add(@object);
        }

        Dictionary<int, List<int>> entries = [];
        foreach (int start in property.NewEdges.Keys)
        {
            rounds.Pass.Cancellation.ThrowIfCancellationRequested();
            Entry(entries, start).Add(start);
            for (var earlier = property.Old.Scan(0, property.Predicate, start); firstNewRow > 1 && earlier.MoveNext();)
                Entry(entries, earlier.Current.Subject).Add(start);
        }

        foreach (var (source, starts) in entries)
            sources.Add((property, source, starts));
    }

    private sealed record Property(Clause Clause, int Predicate, FactView Old, Dictionary<int, List<int>> NewEdges);

    /// <summary>One worker's search. A node is reached when its mark is the number of the search.</summary>
    private sealed class Search(Deriver deriver)
    {
        private readonly SparseArray<long> _marks = new();
        private readonly Stack<(int Node, bool ByNewEdge)> _pending = [];
        private long _number;

        /// <summary>
        /// Derives an edge to all that lies beyond the new edges of <paramref name="entries"/>, which the source reaches.
        /// </summary>
        public void Run(Property property, int source, List<int> entries)
        {
            using var cost = deriver.Measure(property.Clause);
            _number++;
            foreach (int entry in entries)
                _pending.Push((entry, false));
            while (_pending.TryPop(out var at))
            {
                deriver.Tick();
                foreach (int next in CollectionsMarshal.AsSpan(property.NewEdges.GetValueOrDefault(at.Node)))
                    Reach(next, byNewEdge: true);
                if (at.ByNewEdge && property.Old.Limit > 1)
                {
                    foreach (var edge in property.Old.Scan(at.Node, property.Predicate, 0))
                        Reach(edge.Object, byNewEdge: false);
                }
            }

            void Reach(int node, bool byNewEdge)
            {
                ref long mark = ref _marks.Ensure(node);
                if (mark == _number)
                    return;

                mark = _number;
                deriver.Derive(new Fact(source, property.Predicate, node), property.Clause);
                _pending.Push((node, byNewEdge));
            }
        }
    }
}
