using Idem.Engine.Facts;

namespace Idem.Engine.Evaluation.Matching;

/// <summary>
/// Finds the triples of a graph that match a pattern of cells, in which 0 is any term. It gives only legal RDF, and repeats the
/// pattern's own cells where they were bound. One matcher serves any number of patterns in turn.
/// </summary>
internal abstract class Matcher(QueryContext context)
{
    private bool _isEmpty;

    public Fact Current { get; protected set; }

    /// <summary>The named graph that holds <see cref="Current"/>, or 0.</summary>
    public int Graph { get; protected set; }

    protected QueryContext Context => context;

    /// <summary>Starts on a pattern, in one named graph or (for 0) wherever the source looks.</summary>
    public void Open(Fact pattern, int graph = 0)
    {
        // No triple holds a term that the store does not have.
        _isEmpty = (pattern.Subject | pattern.Predicate | pattern.Object) < 0 || !TryOpen(pattern, graph);
    }

    public bool MoveNext() => !_isEmpty && Advance();

    public bool Any(Fact pattern, int graph = 0)
    {
        Open(pattern, graph);
        return MoveNext();
    }

    /// <summary>The matches with every choice of names.</summary>
    public IEnumerable<Fact> Expanded(Fact pattern)
    {
        var cliques = context.Expansion;
        for (Open(pattern); MoveNext();)
        {
            var (subject, predicate, @object) = Current;
            int objects = Cell.Size(cliques, @object);
            for (int first = 0, subjects = Cell.Size(cliques, subject); first < subjects; first++)
            {
                for (int second = 0; second < objects; second++)
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    yield return new Fact(Cell.Name(cliques, subject, first), predicate, Cell.Name(cliques, @object, second));
                }
            }
        }
    }

    /// <summary>Returns false if it is already clear that nothing matches.</summary>
    protected abstract bool TryOpen(Fact pattern, int graph);

    protected abstract bool Advance();
}
