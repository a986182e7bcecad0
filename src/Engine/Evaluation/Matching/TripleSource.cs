using System.Collections.Immutable;
using Idem.Engine.Facts;

namespace Idem.Engine.Evaluation.Matching;

/// <summary>Where a triple pattern finds its matches.</summary>
internal abstract record TripleSource
{
    /// <summary>Whether it takes and gives compact cells. Any other source needs one name at a time.</summary>
    public virtual bool IsCompact => false;

    /// <summary>Whether it knows a clique by its canonical name alone, so that constants must be turned into that.</summary>
    public virtual bool ShowsEntities => false;

    /// <summary>What a printed plan says after a pattern.</summary>
    public virtual string Suffix => "";

    public abstract Matcher Start(QueryContext context);
}

/// <summary>The store's default graph, seen through a view.</summary>
internal sealed record ViewSource(GraphView View) : TripleSource
{
    public override bool IsCompact => View == GraphView.All;

    public override bool ShowsEntities => View is GraphView.Entities or GraphView.ImplicitEntities;

    public override string Suffix => View == GraphView.All ? "" : $" in {View}";

    public override Matcher Start(QueryContext context) => View switch
    {
        GraphView.All => new ClosureMatcher(context),
        GraphView.Explicit => new AssertedMatcher(context),
        GraphView.Implicit => StartImplicit(context),
        _ => new EntityMatcher(context, skipsAsserted: View == GraphView.ImplicitEntities),
    };

    /// <summary>The matches of a pattern whose terms may be any names, for a graph that mixes this view with triples as written.</summary>
    public IEnumerable<Fact> Match(Matcher matcher, QueryContext context, Fact pattern)
    {
        var cliques = context.Closure.Cliques;
        var (subject, predicate, @object) = pattern;
        var asked = ShowsEntities ? cliques.Canonical(pattern) : pattern;
        foreach (var fact in matcher.Expanded(asked))
            yield return new Fact(Either(subject, fact.Subject), Either(predicate, fact.Predicate), Either(@object, fact.Object));

        static int Either(int given, int found) => given != 0 ? given : found;
    }

    // Some copies of a fact may be asserted and others not, so this view cannot stay compact.
    private static SequenceMatcher StartImplicit(QueryContext context)
    {
        var all = new ClosureMatcher(context);
        return new SequenceMatcher(context, (pattern, _) =>
            all.Expanded(pattern)
                .Where(fact => !context.Closure.Facts.Contains(fact, Layer.Asserted))
                .Select(fact => new EncodedQuad(fact, 0)));
    }
}

/// <summary>What FROM makes: the triples of some named graphs as written, and perhaps of an implicit view, each once.</summary>
internal sealed record MergedSource(ImmutableArray<Iri> Graphs, ViewSource? Inferred) : TripleSource
{
    public override string Suffix =>
        Graphs.IsEmpty ? " in no graph" : $" in {PlanPrinter.Abridge(Graphs, graph => graph.ToString())}{Inferred?.Suffix}";

    public override Matcher Start(QueryContext context)
    {
        var quads = context.Closure.NamedGraphs;
        var graphs = Graphs.Select(context.Intern).Where(quads.HasGraph).ToHashSet();
        int only = graphs.Count == 1 ? graphs.Single() : 0;
        var inferred = Inferred?.Start(context);
        return new SequenceMatcher(context, (pattern, _) => Match(pattern));

        IEnumerable<EncodedQuad> Match(Fact pattern)
        {
            // The quads of one triple come one after another.
            Fact previous = default;
            foreach (var (fact, graph) in graphs.Count == 0 ? [] : quads.Scan(pattern, only))
            {
                context.Cancellation.ThrowIfCancellationRequested();
                context.FactsTouched++;
                if (fact != previous && graphs.Contains(graph))
                    yield return new EncodedQuad(previous = fact, 0);
            }

            foreach (var fact in Inferred?.Match(inferred!, context, pattern) ?? [])
            {
                if (!quads.Scan(fact, 0).Any(quad => graphs.Contains(quad.Graph)))
                    yield return new EncodedQuad(fact, 0);
            }
        }
    }
}
