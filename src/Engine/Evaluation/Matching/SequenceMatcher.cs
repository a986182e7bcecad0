using Idem.Engine.Facts;

namespace Idem.Engine.Evaluation.Matching;

/// <summary>Matches in a graph that is made of others, and so is easiest to write as an iterator.</summary>
internal sealed class SequenceMatcher(QueryContext context, Func<Fact, int, IEnumerable<EncodedQuad>> match) : Matcher(context)
{
    private IEnumerator<EncodedQuad>? _quads;

    protected override bool TryOpen(Fact pattern, int graph)
    {
        _quads = match(pattern, graph).GetEnumerator();
        return true;
    }

    protected override bool Advance()
    {
        if (!_quads!.MoveNext())
            return false;

        (Current, Graph) = _quads.Current;
        return true;
    }
}
