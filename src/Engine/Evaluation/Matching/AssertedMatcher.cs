using Idem.Engine.Facts;

namespace Idem.Engine.Evaluation.Matching;

/// <summary>Matches among the asserted triples, as they were written.</summary>
internal sealed class AssertedMatcher(QueryContext context) : Matcher(context)
{
    private FactCursor _facts;

    protected override bool TryOpen(Fact pattern, int graph)
    {
        _facts = Context.Closure.Facts.Scan(pattern.Subject, pattern.Predicate, pattern.Object, Layer.Asserted);
        return true;
    }

    protected override bool Advance()
    {
        if (!_facts.MoveNext())
            return false;

        Context.FactsTouched++;
        Current = _facts.Current;
        return true;
    }
}
