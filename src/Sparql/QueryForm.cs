namespace Idem;

/// <summary>The kind of a SPARQL query, which decides what its <see cref="SparqlResults"/> hold.</summary>
public enum QueryForm
{
    /// <summary>Gives <see cref="SparqlResults.Rows"/>.</summary>
    Select,

    /// <summary>Gives a <see cref="SparqlResults.Boolean"/>.</summary>
    Ask,

    /// <summary>Gives <see cref="SparqlResults.Triples"/>, built from a template.</summary>
    Construct,

    /// <summary>Gives the <see cref="SparqlResults.Triples"/> about some resources, and about the blank nodes that those lead to.</summary>
    Describe,
}
