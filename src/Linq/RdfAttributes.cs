namespace Idem;

/// <summary>Maps a class or record to the instances of an RDF class, asserted or inferred.</summary>
/// <param name="iri">The IRI of the RDF class.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class RdfClassAttribute(string iri) : Attribute
{
    /// <summary>The IRI of the RDF class.</summary>
    public string Iri { get; } = iri;
}

/// <summary>Marks the <see cref="string"/>, <see cref="Idem.Iri"/> or <see cref="Uri"/> that holds an entity's canonical name.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class RdfIdAttribute : Attribute;

/// <summary>Marks the collection that lists every name of an entity, its id included.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class RdfAliasesAttribute : Attribute;

/// <summary>Maps a value, a reference, or a collection of either, to an RDF property.</summary>
/// <param name="iri">The IRI of the RDF property.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class RdfPropertyAttribute(string iri) : Attribute
{
    /// <summary>The IRI of the RDF property.</summary>
    public string Iri { get; } = iri;

    /// <summary>Whether the entity is the object of the triples, and the member holds their subjects.</summary>
    public bool Inverse { get; set; }

    /// <summary>For strings: read only this language (<c>en</c> includes <c>en-GB</c>) and write with this tag.</summary>
    public string? Language { get; set; }
}

/// <summary>Maps a member of an enum to a resource. Without it, the member is stored as its name.</summary>
/// <param name="iri">The IRI of the resource.</param>
[AttributeUsage(AttributeTargets.Field)]
public sealed class RdfValueAttribute(string iri) : Attribute
{
    /// <summary>The IRI of the resource.</summary>
    public string Iri { get; } = iri;
}
