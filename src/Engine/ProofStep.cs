using Idem.Engine.Explanation.Printing;

namespace Idem;

/// <summary>One fact of a <see cref="Proof"/>, and what it follows from. Several steps may share a premise.</summary>
public sealed class ProofStep
{
    internal ProofStep(ProofStepKind kind, Triple? fact, ProofStep[] premises) =>
        (Kind, Fact, Premises) = (kind, fact, premises.AsReadOnly());

    /// <summary>How the fact follows.</summary>
    public ProofStepKind Kind { get; }

    /// <summary>What the step concludes, under exact names. It is null for a contradiction.</summary>
    public Triple? Fact { get; }

    /// <summary>The steps that it follows from.</summary>
    public IReadOnlyList<ProofStep> Premises { get; }

    /// <summary>The rule of a <see cref="ProofStepKind.Rule"/> step.</summary>
    public GraphRule? Rule { get; internal init; }

    /// <summary>What the rule needed besides facts: each filter, what was computed, what was absent and what was counted.</summary>
    public IReadOnlyList<string> Conditions => [.. Phrases.Select(new Wording(prefixes: null).Of)];

    /// <summary>For an <see cref="ProofStepKind.Asserted"/> step, the triple in each graph that holds it.</summary>
    public IReadOnlyList<Quad> Asserted { get; internal init; } = [];

    internal Phrase[] Phrases { get; init; } = [];

    /// <summary>The fact and its reason, on one line.</summary>
    public override string ToString() => new Wording(prefixes: null).LineOf(this);
}

/// <summary>How the fact of a <see cref="ProofStep"/> follows.</summary>
public enum ProofStepKind
{
    /// <summary>It was asserted, under these very names.</summary>
    Asserted,

    /// <summary>
    /// It is the head of a rule. The premises match the rule's atoms, with the cells of a list after the axiom that has it.
    /// </summary>
    Rule,

    /// <summary>It is an equality. The premises are the links that lead from its subject to its object, each in either direction.</summary>
    Links,

    /// <summary>It is the first premise under other names. The further premises are the equalities, each in either direction.</summary>
    Substitution,
}
