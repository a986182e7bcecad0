using Idem.Engine.Equality;
using Idem.Engine.Explanation.Search;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Explanation;

/// <summary>
/// Finds one proof on a snapshot, for which reasoning has recorded nothing. After rewriting, the match that made <c>a sameAs b</c>
/// reads <c>r sameAs r</c> and seems to support itself. So the search goes backwards over representatives only to find a slice
/// of the graph that may matter, and derives that slice forwards under exact names, where nothing can rest on itself.
/// </summary>
internal sealed class Explainer(GraphSnapshot snapshot, CancellationToken cancellation)
{
    private readonly Closure _closure = snapshot.Closure;
    private long _effort;

    public Proof Explain(Triple triple)
    {
        var fact = Encode(triple);
        var conclusion = !Holds(fact) ? null
            : new ProofBuilder(_closure, new LinkGraph(cancellation), cancellation).Assert(fact)
            ?? Prove(Inference.Asking(fact, _closure.Cliques));
        return new Proof(triple, violation: null, conclusion) { Effort = _effort };
    }

    public Proof Explain(Violation violation)
    {
        Fact[] facts = [.. violation.Facts.Select(Encode)];
        var match = Array.TrueForAll(facts, Holds) ? NewFinder().FindViolation(violation.Rule, facts) : null;
        var conclusion = match is null ? null : Prove(match);
        return new Proof(fact: null, violation, conclusion) { Effort = _effort };
    }

    private ProofStep Prove(Inference goal)
    {
        var finder = NewFinder();
        var scope = new Scope(finder, _closure.Cliques);
        while (true)
        {
            var slice = new Slice(goal, scope, finder, _closure.Cliques);
            var derivation = new Derivation(slice, _closure.Cliques, assumesLinks: false, cancellation);
            _effort += derivation.Claims;
            if (derivation.Goal is { } claim)
            {
                _effort += finder.Matches;
                return new ProofBuilder(_closure, derivation.Links, cancellation).Build(claim);
            }

            if (!scope.TryWiden(slice, derivation, cancellation))
                throw new IdemException("No rule derives the fact again. A function that a rule calls may have changed its result.");
        }
    }

    private InferenceFinder NewFinder() => new(snapshot.ProofRules(cancellation), _closure, cancellation);

    private Fact Encode(Triple triple) =>
        new(_closure.Terms.Find(triple.Subject), _closure.Terms.Find(triple.Predicate), _closure.Terms.Find(triple.Object));

    private bool Holds(Fact fact)
    {
        cancellation.ThrowIfCancellationRequested();
        var stored = _closure.Cliques.Rewrite(fact);
        return fact is { Subject: not TermId.None, Predicate: not TermId.None, Object: not TermId.None }
            && (_closure.Facts.Contains(stored)
                || (stored.Predicate == TermId.SameAs && stored.Subject == stored.Object && _closure.IsImpliedReflexive(stored.Subject)));
    }
}
