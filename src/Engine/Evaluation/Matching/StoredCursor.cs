using System.Runtime.CompilerServices;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Evaluation.Matching;

/// <summary>The stored facts, with those that ≈1 implies and without those that have a literal subject.</summary>
internal struct StoredCursor(QueryContext context)
{
    private FactCursor _stored;
    private bool _checksSubjects;

    // The ids that are still to be tried as ⟨id, sameAs, id⟩.
    private int _nextReflexive;
    private int _endReflexive;

    public Fact Current { get; private set; }

    /// <summary>Starts on a pattern of representatives, and returns false if nothing can match it.</summary>
    public bool TryOpen(int subject, int predicate, int @object)
    {
        var closure = context.Closure;
        _checksSubjects = subject == 0;
        if (subject != 0 && closure.Terms.IsLiteral(subject))
            return false;

        _stored = closure.Facts.Scan(subject, predicate, @object);
        _nextReflexive = _endReflexive = 0;
        if (predicate is TermId.None or TermId.SameAs && closure.ImpliesReflexivity && (subject == 0 || @object == 0 || subject == @object))
        {
            int only = subject | @object;
            (_nextReflexive, _endReflexive) = only == 0 ? (1, closure.Terms.Limit) : (only, only + 1);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        while (_stored.MoveNext())
        {
            context.FactsTouched++;
            Current = _stored.Current;
            if (!_checksSubjects || !context.Closure.Terms.IsLiteral(Current.Subject))
                return true;
        }

        return _nextReflexive < _endReflexive && MoveToReflexive();
    }

    private bool MoveToReflexive()
    {
        while (_nextReflexive < _endReflexive)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            int term = _nextReflexive++;
            if (context.Expansion.Representative(term) == term && context.Closure.IsImpliedReflexive(term))
            {
                context.FactsTouched++;
                Current = new Fact(term, TermId.SameAs, term);
                return true;
            }
        }

        return false;
    }
}
