using System.Collections.Immutable;
using Idem.Engine.Facts;

namespace Idem.Engine.Evaluation.Matching;

/// <summary>The graphs that GRAPH ranges over. A stored graph is there while it holds a triple.</summary>
/// <param name="Graphs">The stored graphs; null means all.</param>
/// <param name="Asserted">Whether <c>onto:explicit</c> names the triples that were asserted in the default graph itself.</param>
/// <param name="Inferred">The view that <c>onto:implicit</c> names, if any.</param>
internal sealed record NamedSource(ImmutableArray<Iri>? Graphs, bool Asserted = false, ViewSource? Inferred = null) : TripleSource
{
    public override Matcher Start(QueryContext context) => new SequenceMatcher(context, new NamedGraphs(this, context).Match);
}

/// <summary>A <see cref="NamedSource"/> in one run of a query.</summary>
internal sealed class NamedGraphs(NamedSource source, QueryContext context)
{
    private readonly NamedGraphView _quads = context.Closure.NamedGraphs;
    private readonly HashSet<int>? _listed = source.Graphs?.Select(context.Intern).ToHashSet();
    private readonly int _explicit = source.Asserted ? context.Intern(ActiveGraphs.Explicit) : 0;
    private readonly int _implicit = source.Inferred is null ? 0 : context.Intern(ActiveGraphs.Implicit);
    private readonly Matcher? _inferred = source.Inferred?.Start(context);
    private int[]? _names;

    public int[] Names =>
        _names ??= [.. (_listed ?? _quads.Graphs()).Where(IsStored), .. new[] { _explicit, _implicit }.Where(id => id != 0)];

    public bool Contains(int graph) => graph == _explicit || graph == _implicit || IsStored(graph);

    /// <summary>The matches in one of the graphs, or (for 0) in all.</summary>
    public IEnumerable<EncodedQuad> Match(Fact pattern, int graph) =>
        graph == 0 ? MatchStored(pattern, 0).Concat(MatchAsserted(pattern)).Concat(MatchInferred(pattern))
        : graph == _explicit ? MatchAsserted(pattern)
        : graph == _implicit ? MatchInferred(pattern)
        : MatchStored(pattern, graph);

    private bool IsStored(int graph) => IsListed(graph) && _quads.HasGraph(graph);

    private bool IsListed(int graph) => graph != _explicit && graph != _implicit && _listed?.Contains(graph) != false;

    private IEnumerable<EncodedQuad> MatchStored(Fact pattern, int graph)
    {
        foreach (var quad in _listed is { Count: 0 } || graph < 0 ? [] : _quads.Scan(pattern, graph))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            context.FactsTouched++;
            if (IsListed(quad.Graph))
                yield return quad;
        }
    }

    private IEnumerable<EncodedQuad> MatchAsserted(Fact pattern)
    {
        if (_explicit == 0)
            yield break;

        foreach (var fact in context.Closure.Facts.Scan(pattern.Subject, pattern.Predicate, pattern.Object, Layer.Asserted))
        {
            context.FactsTouched++;
            if (_quads.IsInDefaultGraph(fact, context.Closure.Options.UnionDefaultGraph))
                yield return new EncodedQuad(fact, _explicit);
        }
    }

    private IEnumerable<EncodedQuad> MatchInferred(Fact pattern) =>
        source.Inferred?.Match(_inferred!, context, pattern).Select(fact => new EncodedQuad(fact, _implicit)) ?? [];
}
