namespace Idem;

/// <summary>A contradiction: facts that match a rule whose head is <c>false</c>.</summary>
public sealed class Violation
{
    internal Violation(string rule, IReadOnlyList<Triple> facts)
    {
        Rule = rule;
        Facts = facts;
    }

    /// <summary>The name of the rule, such as <c>cax-dw</c>.</summary>
    public string Rule { get; }

    /// <summary>The facts that cannot all hold, under canonical names, axioms first.</summary>
    public IReadOnlyList<Triple> Facts { get; }

    /// <summary>The rule and the facts, on one line.</summary>
    public override string ToString() => $"{Rule}: {string.Join(' ', Facts)}";
}
