namespace Idem;

/// <summary>The built-in rules that are in force. The user's rules apply under all of them.</summary>
public enum Reasoning
{
    /// <summary>The OWL 2 RL/RDF rules.</summary>
    OwlRl,

    /// <summary>RDFS entailment, with its axiomatic triples.</summary>
    Rdfs,

    /// <summary>No built-in rules.</summary>
    None,
}

/// <summary>How <c>owl:sameAs</c> is handled.</summary>
public enum Equality
{
    /// <summary>Each fact is stored once, under representatives. Answers are as if every copy were there.</summary>
    Rewrite,

    /// <summary>The equality axioms run as plain rules, and every copy is stored. The answers are the same, but cost more.</summary>
    Axioms,

    /// <summary><c>owl:sameAs</c> is an ordinary property.</summary>
    Off,
}

/// <summary>What happens to a write that makes the graph inconsistent.</summary>
public enum OnInconsistency
{
    /// <summary>It is committed, and the violations are reported. The graph stays usable.</summary>
    Report,

    /// <summary>It is rolled back.</summary>
    Reject,
}
