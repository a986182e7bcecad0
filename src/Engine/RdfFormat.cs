namespace Idem;

/// <summary>The RDF 1.1 syntaxes, all of which are both read and written.</summary>
public enum RdfFormat
{
    /// <summary>Turtle: <c>.ttl</c>, <c>text/turtle</c>.</summary>
    Turtle,

    /// <summary>N-Triples: <c>.nt</c>, <c>application/n-triples</c>.</summary>
    NTriples,

    /// <summary>N-Quads, which has named graphs: <c>.nq</c>, <c>application/n-quads</c>.</summary>
    NQuads,

    /// <summary>TriG, which has named graphs: <c>.trig</c>, <c>application/trig</c>.</summary>
    TriG,

    /// <summary>RDF/XML: <c>.rdf</c> or <c>.owl</c>, <c>application/rdf+xml</c>.</summary>
    RdfXml,

    /// <summary>JSON-LD 1.1, which has named graphs: <c>.jsonld</c>, <c>application/ld+json</c>.</summary>
    JsonLd,
}
