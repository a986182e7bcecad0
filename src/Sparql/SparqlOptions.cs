namespace Idem;

/// <summary>How one SPARQL query or update is read and run.</summary>
public sealed record SparqlOptions
{
    internal static SparqlOptions Default { get; } = new();

    /// <summary>Which facts the default graph shows. The <c>onto:</c> graphs choose the same in the text.</summary>
    public GraphView View
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(View), value, "No such view.");
    }

    /// <summary>
    /// The graphs whose merge is the default graph. Setting this or <see cref="NamedGraphs"/> replaces the FROM clauses of a query,
    /// and acts as USING in an update.
    /// </summary>
    public IReadOnlyList<string>? DefaultGraphs { get; init; }

    /// <summary>The graphs that GRAPH can reach, as with FROM NAMED.</summary>
    public IReadOnlyList<string>? NamedGraphs { get; init; }

    /// <summary>What relative IRIs are resolved against, until the text declares a BASE.</summary>
    public string? BaseIri { get; init; }

    /// <summary>Prefixes that the text may use without declaring them: each name, without its colon, and its namespace.</summary>
    public IReadOnlyDictionary<string, string>? Prefixes { get; init; }

    /// <summary>
    /// How long an update may take, or the planning of a query, or one reading of its results.
    /// Past it comes a <see cref="TimeoutException"/>. The default is no limit.
    /// </summary>
    public TimeSpan? Timeout
    {
        get;
        init => field = value <= TimeSpan.Zero && value != System.Threading.Timeout.InfiniteTimeSpan
            ? throw new ArgumentOutOfRangeException(nameof(Timeout), value, "A time limit must be greater than zero.")
            : value;
    }

    /// <summary>What errors call the text, such as its file. The default is <c>query</c> or <c>update</c>.</summary>
    public string? SourceName { get; init; }
}
