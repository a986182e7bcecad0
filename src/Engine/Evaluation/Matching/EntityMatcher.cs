using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Evaluation.Matching;

/// <summary>Matches in the closure with each clique once, under its canonical name. No other name occurs in that graph.</summary>
/// <param name="context">The run.</param>
/// <param name="skipsAsserted">Whether to leave out the facts that an asserted triple states under any names.</param>
internal sealed class EntityMatcher(QueryContext context, bool skipsAsserted) : Matcher(context)
{
    private StoredCursor _facts = new(context);
    private bool _checksPredicates;

    protected override bool TryOpen(Fact pattern, int graph)
    {
        var stored = Context.Expansion.IsEmpty ? pattern : Context.Expansion.Rewrite(pattern);
        _checksPredicates = pattern.Predicate == 0;
        return Context.Closure.Cliques.Canonical(pattern) == pattern
            && (_checksPredicates || IsIri(pattern.Predicate))
            && _facts.TryOpen(stored.Subject, stored.Predicate, stored.Object);
    }

    protected override bool Advance()
    {
        while (_facts.MoveNext())
        {
            var stored = _facts.Current;
            Current = Context.Closure.Cliques.Canonical(stored);

            // Where nothing is expanded every copy is stored, and the canonical one speaks for all.
            bool isCopy = Context.Expansion.IsEmpty && Current != stored;
            if (!isCopy && (!_checksPredicates || IsIri(Current.Predicate)) && !(skipsAsserted && IsAsserted(stored)))
                return true;
            Context.Cancellation.ThrowIfCancellationRequested();
        }

        return false;
    }

    private bool IsAsserted(Fact stored) =>
        Context.Closure.Facts.Contains(stored, Layer.Asserted)
        || (!Context.Closure.Cliques.IsEmpty && Context.Closure.AssertedForms(stored).Any());

    private bool IsIri(int term) => Context.Closure.Terms.KindOf(term) == TermKind.Iri;
}
