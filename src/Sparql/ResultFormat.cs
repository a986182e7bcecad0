namespace Idem;

/// <summary>A way to write the results of SELECT and ASK.</summary>
public enum ResultFormat
{
    /// <summary>SPARQL 1.1 Query Results JSON, <c>application/sparql-results+json</c>.</summary>
    Json,

    /// <summary>SPARQL Query Results XML, <c>application/sparql-results+xml</c>.</summary>
    Xml,

    /// <summary>CSV as W3C defines it, <c>text/csv</c>: the bare text of each term.</summary>
    Csv,

    /// <summary>TSV as W3C defines it, <c>text/tab-separated-values</c>: each term as in Turtle.</summary>
    Tsv,

    /// <summary>Aligned columns for people to read, with control characters escaped.</summary>
    Table,

    /// <summary>CSV with a byte-order mark, and an apostrophe before any text that a spreadsheet would run as a formula.</summary>
    SpreadsheetCsv,
}
