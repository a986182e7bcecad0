using System.Text;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Lexing;

/// <summary>The base IRI and the prefixes in force at some point of a document.</summary>
internal sealed class Prologue
{
    private readonly Dictionary<byte[], byte[]> _namespaces = new(Utf8Comparer.Instance);
    private readonly Dictionary<byte[], byte[]>.AlternateLookup<ReadOnlySpan<byte>> _lookup;
    private byte[]? _base;

    public Prologue() => _lookup = _namespaces.GetAlternateLookup<ReadOnlySpan<byte>>();

    /// <summary>An absolute IRI, or null if relative IRIs are errors.</summary>
    public string? Base
    {
        get => _base is null ? null : Encoding.UTF8.GetString(_base);
        set
        {
            Changes += value == Base ? 0 : 1;
            _base = value is null ? null : Encoding.UTF8.GetBytes(value);
        }
    }

    /// <summary>Each prefix, without its colon, and its namespace.</summary>
    public IEnumerable<KeyValuePair<string, string>> Prefixes =>
        _namespaces.Select(entry => KeyValuePair.Create(Encoding.UTF8.GetString(entry.Key), Encoding.UTF8.GetString(entry.Value)));

    /// <summary>How many declarations have made a difference.</summary>
    public int Changes { get; private set; }

    public void Define(string prefix, string iri)
    {
        var (key, value) = (Encoding.UTF8.GetBytes(prefix), Encoding.UTF8.GetBytes(iri));
        Changes += _namespaces.TryGetValue(key, out byte[]? old) && old.AsSpan().SequenceEqual(value) ? 0 : 1;
        _namespaces[key] = value;
    }

    public void CopyFrom(Prologue other)
    {
        _base = other._base;
        foreach (var (prefix, iri) in other._namespaces)
            _namespaces[prefix] = iri;
    }

    /// <summary>Appends the IRI that <c>prefix:local</c> stands for. False if the prefix is not defined.</summary>
    public bool TryExpand(ReadOnlySpan<byte> name, Bytes target)
    {
        int colon = name.IndexOf((byte)':');
        if (!_lookup.TryGetValue(name[..colon], out byte[]? iri))
            return false;

        target.Append(iri).Append(name[(colon + 1)..]);
        return true;
    }

    /// <summary>Appends the IRI that a reference stands for. False if it is relative and there is no base.</summary>
    public bool TryResolve(ReadOnlySpan<byte> reference, Bytes target)
    {
        if (IriResolver.IsAbsolute(reference))
            target.Append(reference);
        else if (_base is not null)
            IriResolver.Resolve(_base, reference, target);
        else
            return false;
        return true;
    }

    /// <summary>The namespace that a well-known prefix usually has, for the message that asks to declare it.</summary>
    public static string UsualNamespace(string prefix) => prefix switch
    {
        "rdf" => Rdf.Namespace,
        "rdfs" => Rdfs.Namespace,
        "owl" => Owl.Namespace,
        "xsd" => Xsd.Namespace,
        "foaf" => "http://xmlns.com/foaf/0.1/",
        "skos" => "http://www.w3.org/2004/02/skos/core#",
        "dc" => "http://purl.org/dc/elements/1.1/",
        "dct" or "dcterms" => "http://purl.org/dc/terms/",
        "schema" => "https://schema.org/",
        "prov" => "http://www.w3.org/ns/prov#",
        "onto" => "http://www.ontotext.com/",
        _ => "…",
    };
}
