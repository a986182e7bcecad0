using System.Collections.Immutable;
using Idem.Engine.Equality;
using Idem.Engine.Explanation.Search;
using Idem.Engine.Reasoning;
using Idem.Engine.Reasoning.Programs;
using Idem.Engine.Rules;
using Idem.Engine.RuleSets;

namespace Idem;

/// <summary>
/// The graph as it was at one moment. Hold one to run several queries on the same state; there is nothing to release.
/// One taken inside a transaction cannot be read once that transaction is rolled back.
/// </summary>
public sealed class GraphSnapshot : IGraphSource
{
    private readonly Closure _closure;
    private readonly UserRules _userRules;
    private RuleProgram? _program;
    private ProofRules? _proofRules;
    private volatile bool _rolledBack;

    internal GraphSnapshot(Closure closure, ImmutableDictionary<string, Rule> rules, UserRules userRules, long version)
    {
        _closure = closure;
        _userRules = userRules;
        Rules = rules;
        Version = version;
    }

    /// <summary>Grows with each committed write that changes something. A stored graph has the same versions on every instance.</summary>
    public long Version { get; internal set; }

    internal Closure Closure =>
        _rolledBack ? throw new InvalidOperationException("This snapshot belongs to a transaction that was rolled back.") : _closure;

    /// <summary>The user's rules, by their text.</summary>
    internal ImmutableDictionary<string, Rule> Rules { get; }

    /// <summary>The size of the store when the snapshot was taken.</summary>
    internal (long Asserted, long Stored) Counts { get; init; }

    GraphSnapshot IGraphSource.Snapshot() => this;

    /// <summary>
    /// The clauses that were in force, rebuilt when first asked for, so that reasoning pays nothing for lists of violations.
    /// Any number of threads may match against them.
    /// </summary>
    internal RuleProgram Program(CancellationToken cancellation)
    {
        if (_program is null)
        {
            var (terms, facts, _, cliques, options) = Closure;
            var rulebook = new Rulebook(terms, terms.Find, options, RuleFiles.For(options));
            rulebook.Resume(facts, cliques, _userRules.All, storesReflexivity: false, cancellation);
            _program = rulebook.Program;
        }

        return _program;
    }

    /// <summary>The same for proofs, which need each rule together with its axioms.</summary>
    internal ProofRules ProofRules(CancellationToken cancellation) => _proofRules ??= new(Closure, _userRules.All, cancellation);

    internal void Invalidate() => _rolledBack = true;
}
