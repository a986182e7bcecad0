namespace Idem;

/// <summary>One statement and the graph that holds it.</summary>
/// <param name="Subject">What the statement is about.</param>
/// <param name="Predicate">The property.</param>
/// <param name="Object">The value.</param>
/// <param name="Graph">The name of the graph, or null for the default graph.</param>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "Object is RDF's word.")]
public readonly record struct Quad(Term Subject, Term Predicate, Term Object, Term? Graph = null)
{
    /// <summary>The statement without its graph.</summary>
    public Triple Triple => new(Subject, Predicate, Object);

    /// <summary>The triple in the default graph.</summary>
    public static implicit operator Quad(Triple triple) => new(triple.Subject, triple.Predicate, triple.Object);

    /// <summary>The quad as a line of N-Quads.</summary>
    public override string ToString() => Graph is null ? Triple.ToString() : $"{Subject} {Predicate} {Object} {Graph} .";
}
