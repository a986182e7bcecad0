namespace Idem;

/// <summary>What an export holds, and how it is written.</summary>
public sealed record RdfExportOptions
{
    /// <summary>The syntax. The default is what a file's extension names, and Turtle for a stream.</summary>
    public RdfFormat? Format { get; init; }

    /// <summary>Which facts are written. The default is the whole closure.</summary>
    public GraphView View { get; init; }

    /// <summary>Namespaces by their prefix, without its colon, with which Turtle, TriG and RDF/XML shorten IRIs.</summary>
    public IReadOnlyDictionary<string, string>? Prefixes { get; init; }
}
