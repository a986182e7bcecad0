using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Evaluation.Matching;

/// <summary>
/// Matches in the whole closure, and leaves subjects and objects compact. Predicates are exact, in the pattern and in the matches,
/// because a blank member of their clique cannot stand there.
/// </summary>
internal sealed class ClosureMatcher(QueryContext context) : Matcher(context)
{
    private StoredCursor _facts = new(context);
    private Fact _pattern;

    // The names of the current fact's predicate that are still to be given.
    private ArraySegment<int> _predicates;

    protected override bool TryOpen(Fact pattern, int graph)
    {
        var cliques = Context.Expansion;
        (_pattern, _predicates) = (pattern, default);
        return (pattern.Predicate == 0 || IsIri(pattern.Predicate))
            && _facts.TryOpen(
                Cell.Representative(cliques, pattern.Subject),
                Cell.Representative(cliques, pattern.Predicate),
                Cell.Representative(cliques, pattern.Object));
    }

    protected override bool Advance()
    {
        int predicate = _pattern.Predicate;
        if (predicate == 0 ? (predicate = NextPredicate()) == 0 : !_facts.MoveNext())
            return false;

        var cliques = Context.Expansion;
        Current = new Fact(
            _pattern.Subject != 0 ? _pattern.Subject : Cell.Whole(cliques, _facts.Current.Subject),
            predicate,
            _pattern.Object != 0 ? _pattern.Object : Cell.Whole(cliques, _facts.Current.Object));
        return true;
    }

    /// <summary>Moves to the next name of the predicate, of this fact or of a later one. Returns 0 at the end.</summary>
    private int NextPredicate()
    {
        while (_predicates.Count > 0 || _facts.MoveNext())
        {
            int name = _facts.Current.Predicate;
            if (_predicates.Count == 0 && Context.Expansion.Of(name) is { } clique)
                _predicates = clique.Members;
            if (_predicates.Count > 0)
                (name, _predicates) = (_predicates[0], _predicates[1..]);
            if (IsIri(name))
                return name;
        }

        return 0;
    }

    private bool IsIri(int term) => Context.Closure.Terms.KindOf(term) == TermKind.Iri;
}
