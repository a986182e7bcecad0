using System.Collections.Immutable;
using Idem.Engine.Expressions;

namespace Idem.Engine.Algebra;

/// <summary>What a front end hands to the planner: a pattern, the columns to return, and what to read.</summary>
internal sealed record Query(Pattern Pattern, ImmutableArray<Variable> Columns, Dataset Dataset);

/// <summary>The graphs that a query reads.</summary>
/// <param name="View">Which facts the store's default graph shows.</param>
internal sealed record Dataset(GraphView View = GraphView.All)
{
    /// <summary>FROM: the default graph is the merge of these named graphs. Null means the store's own, seen through the view.</summary>
    public ImmutableArray<Iri>? DefaultGraphs { get; init; }

    /// <summary>FROM NAMED. Null means every named graph. The <c>onto:</c> graphs may stand in either list.</summary>
    public ImmutableArray<Iri>? NamedGraphs { get; init; }

    /// <summary>Whether a list that is null still means the store's own when the other names a graph. In SPARQL it means none.</summary>
    public bool KeepsOtherGraphs { get; init; }
}
