namespace Idem.Engine.Formats;

/// <summary>The extensions and media types of each <see cref="RdfFormat"/>.</summary>
internal static class RdfFormats
{
    public static bool HasNamedGraphs(RdfFormat format) => format is RdfFormat.NQuads or RdfFormat.TriG or RdfFormat.JsonLd;

    public static string MediaTypeOf(RdfFormat format) => format switch
    {
        RdfFormat.Turtle => "text/turtle",
        RdfFormat.NTriples => "application/n-triples",
        RdfFormat.NQuads => "application/n-quads",
        RdfFormat.TriG => "application/trig",
        RdfFormat.RdfXml => "application/rdf+xml",
        RdfFormat.JsonLd => "application/ld+json",
        _ => throw new ArgumentOutOfRangeException(nameof(format)),
    };

    /// <summary>The format of a media type, which may have parameters.</summary>
    public static RdfFormat? FromMediaType(string? mediaType) => mediaType?.Split(';')[0].Trim().ToLowerInvariant() switch
    {
        "text/turtle" or "application/x-turtle" or "application/turtle" or "text/n3" => RdfFormat.Turtle,
        "application/n-triples" => RdfFormat.NTriples,
        "application/n-quads" or "text/x-nquads" => RdfFormat.NQuads,
        "application/trig" or "application/x-trig" => RdfFormat.TriG,
        "application/rdf+xml" => RdfFormat.RdfXml,
        "application/ld+json" => RdfFormat.JsonLd,
        _ => null,
    };

    /// <summary>The format that a file's name claims.</summary>
    public static RdfFormat? FromExtension(string path) => ExtensionOf(path) switch
    {
        ".ttl" or ".turtle" or ".n3" => RdfFormat.Turtle,
        ".nt" or ".ntriples" => RdfFormat.NTriples,
        ".nq" or ".nquads" => RdfFormat.NQuads,
        ".trig" => RdfFormat.TriG,
        ".rdf" or ".rdfs" or ".owl" or ".xml" => RdfFormat.RdfXml,
        ".jsonld" or ".json" => RdfFormat.JsonLd,
        _ => null,
    };

    public static bool NamesRules(string path) => ExtensionOf(path) == ".dlog";

    public static bool NamesGzip(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    /// <summary>The extension in lower case, looking through <c>.gz</c>.</summary>
    public static string ExtensionOf(string path) => Path.GetExtension(NamesGzip(path) ? path[..^3] : path).ToLowerInvariant();
}
