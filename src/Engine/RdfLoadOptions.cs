using System.Text;

namespace Idem;

/// <summary>How input is read. The defaults suit almost every file.</summary>
public sealed record RdfLoadOptions
{
    /// <summary>The syntax to hold the input to. By default it is recognised from the content, whatever the file is called.</summary>
    public RdfFormat? Format { get; init; }

    /// <summary>What relative IRIs are resolved against. The default for a file is its <c>file:</c> IRI; other input has none.</summary>
    public string? BaseIri { get; init; }

    /// <summary>The named graph that takes the triples for which the input names no graph. By default, the default graph does.</summary>
    public Term? Graph { get; init; }

    /// <summary>The encoding of input that has no byte-order mark. The default is what an XML file declares, or else UTF-8.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>
    /// Whether a bad statement is skipped instead of failing the load. <see cref="WriteResult.SkippedStatements"/> counts them,
    /// and <see cref="WriteResult.Warnings"/> gives the place and cause of the first hundred.
    /// </summary>
    public bool Lenient { get; init; }

    /// <summary>What errors call a stream or a text. A file is called by its path.</summary>
    public string? SourceName { get; init; }

    /// <summary>Gives the JSON text of a remote JSON-LD context from its IRI, or null if it is unknown. Nothing is ever fetched.</summary>
    public Func<string, string?>? JsonLdContextResolver { get; init; }

    /// <summary>Is told, from any thread, how reading and then reasoning advance.</summary>
    public IProgress<WriteProgress>? Progress { get; init; }

    /// <summary>
    /// Whether input that turns out to be rules is taken as rules. By default files may be, and streams and texts may not.
    /// </summary>
    internal bool? AllowsRules { get; init; }
}
