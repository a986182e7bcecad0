using Idem.Engine.Algebra;
using Idem.Engine.Equality;
using Idem.Engine.Evaluation.Matching;

namespace Idem.Engine.Evaluation.Planning;

/// <summary>What the planners of all the pipelines of one query share.</summary>
internal sealed class QueryPlanning
{
    public QueryPlanning(Query query, Closure closure, bool optimise, CancellationToken cancellation)
    {
        Options = closure.Options;
        Optimises = optimise;
        Cancellation = cancellation;
        Graphs = new ActiveGraphs(query.Dataset);
        RootScope = new Scope(Layout, Graphs.Default);
        Estimates = new Estimates(closure, Analysis);
        Analysis.Of(query.Pattern);
        ComparesCliques = Graphs.Default.ShowsEntities && !Analysis.HasNamedGraphs;
    }

    public KnowledgeGraphOptions Options { get; }

    public bool Optimises { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>Whether every variable holds a canonical name. One that GRAPH binds holds a name as it was written.</summary>
    public bool ComparesCliques { get; }

    public ActiveGraphs Graphs { get; }

    public RowLayout Layout { get; } = new();

    public PatternAnalysis Analysis { get; } = new();

    public Estimates Estimates { get; }

    public Scope RootScope { get; }
}
