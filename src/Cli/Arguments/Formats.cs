using Idem.Engine.Formats;

namespace Idem.Cli.Arguments;

/// <summary>The words and file extensions by which formats are chosen.</summary>
internal static class Formats
{
    /// <summary>In the order of <see cref="RdfFormat"/>.</summary>
    public static readonly string[] RdfWords = ["turtle", "ntriples", "nquads", "trig", "rdfxml", "jsonld"];

    /// <summary>In the order of <see cref="ResultFormat"/>.</summary>
    public static readonly string[] ResultWords = ["json", "xml", "csv", "tsv", "table", "spreadsheet"];

    /// <summary>The format for the rows of SELECT or the answer of ASK.</summary>
    public static ResultFormat ForResults(string? word, string? path)
    {
        word ??= RdfFormats.ExtensionOf(path ?? "") switch
        {
            ".json" or ".srj" => "json",
            ".xml" or ".srx" => "xml",
            ".csv" => "csv",
            ".tsv" => "tsv",
            _ => "table",
        };
        return Array.IndexOf(ResultWords, word) is >= 0 and var format
            ? (ResultFormat)format
            : throw new UsageException(
                $"SELECT and ASK give no triples. Choose one of {string.Join(", ", ResultWords)} instead of {word}.");
    }

    /// <summary>The format for triples. The general words mean their nearest RDF syntax.</summary>
    public static RdfFormat ForTriples(string? word, string? path) => word switch
    {
        null => RdfFormats.FromExtension(path ?? "") ?? RdfFormat.Turtle,
        "table" => RdfFormat.Turtle,
        "json" => RdfFormat.JsonLd,
        "xml" => RdfFormat.RdfXml,
        _ when Array.IndexOf(RdfWords, word) is >= 0 and var format => (RdfFormat)format,
        _ => throw new UsageException(
            $"CONSTRUCT and DESCRIBE give triples. Choose one of {string.Join(", ", RdfWords)} instead of {word}."),
    };
}
