using System.Collections.Immutable;
using Idem.Engine.Algebra;

namespace Idem.Engine.Evaluation.Matching;

/// <summary>What a dataset means, once the <c>onto:</c> graphs in its lists have been read as GraphDB reads them.</summary>
internal sealed class ActiveGraphs
{
    public static readonly Iri Explicit = new("http://www.ontotext.com/explicit");
    public static readonly Iri Implicit = new("http://www.ontotext.com/implicit");
    public static readonly Iri DisableSameAs = new("http://www.ontotext.com/disable-sameAs");

    public ActiveGraphs(Dataset dataset)
    {
        var from = Clause.Read(dataset.DefaultGraphs);
        var fromNamed = Clause.Read(dataset.NamedGraphs);
        bool entities = from.Entities || dataset.View is GraphView.Entities or GraphView.ImplicitEntities;

        // SPARQL's rule: a query that lists graphs of one kind has none of the other.
        ImmutableArray<Iri>? none = dataset.KeepsOtherGraphs || (from.Graphs is null && fromNamed.Graphs is null) ? null : [];
        if ((from.Graphs ?? (dataset.DefaultGraphs is null ? none : null)) is { } merged)
            Default = new MergedSource(merged, from is { Implicit: true, Explicit: false } ? Inferred(entities) : null);
        else
            Default = ViewOf(from, dataset.View, entities);

        var onlyOnto = fromNamed is { Implicit: true, Explicit: false } ? [] : (ImmutableArray<Iri>?)null;
        Named = new NamedSource(
            fromNamed.Graphs ?? (dataset.NamedGraphs is null ? none : onlyOnto),
            fromNamed.Explicit,
            fromNamed.Implicit ? Inferred(entities || fromNamed.Entities) : null);
    }

    public TripleSource Default { get; }

    public NamedSource Named { get; }

    private static ViewSource Inferred(bool entities) => new(entities ? GraphView.ImplicitEntities : GraphView.Implicit);

    private static ViewSource ViewOf(Clause from, GraphView chosen, bool entities)
    {
        var (asserted, inferred) = from.Explicit || from.Implicit
            ? (from.Explicit, from.Implicit)
            : (chosen is not (GraphView.Implicit or GraphView.ImplicitEntities), chosen != GraphView.Explicit);
        return !inferred ? new ViewSource(GraphView.Explicit)
            : !asserted ? Inferred(entities)
            : new ViewSource(entities ? GraphView.Entities : GraphView.All);
    }

    /// <summary>FROM or FROM NAMED. Its graphs are null if it is absent, or lists only <c>onto:</c> graphs.</summary>
    private sealed record Clause(ImmutableArray<Iri>? Graphs, bool Explicit, bool Implicit, bool Entities)
    {
        private static readonly Clause Absent = new(null, false, false, false);

        public static Clause Read(ImmutableArray<Iri>? list)
        {
            if (list is not { } names)
                return Absent;

            var graphs = names.RemoveAll(name => name == ActiveGraphs.Explicit || name == ActiveGraphs.Implicit || name == DisableSameAs);
            return new Clause(
                graphs.IsEmpty && !names.IsEmpty ? null : graphs,
                names.Contains(ActiveGraphs.Explicit),
                names.Contains(ActiveGraphs.Implicit),
                names.Contains(DisableSameAs));
        }
    }
}
