namespace Idem;

/// <summary>One statement.</summary>
/// <param name="Subject">What the statement is about.</param>
/// <param name="Predicate">The property.</param>
/// <param name="Object">The value.</param>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "Object is RDF's word.")]
public readonly record struct Triple(Term Subject, Term Predicate, Term Object)
{
    /// <summary>The triple as a line of N-Triples.</summary>
    public override string ToString() => $"{Subject} {Predicate} {Object} .";
}
