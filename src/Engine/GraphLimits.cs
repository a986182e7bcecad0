namespace Idem;

/// <summary>
/// The sizes past which a graph refuses its input, with a <see cref="LimitExceededException"/> or a <see cref="SyntaxException"/>.
/// </summary>
public sealed record GraphLimits
{
    /// <summary>How deeply brackets and groups may nest in data, queries and rules.</summary>
    internal const int MaxNesting = 1_000;

    /// <summary>The longest term, in bytes of UTF-8. The default is 64 MiB.</summary>
    public int MaxTermLength { get; set; } = 64 << 20;

    /// <summary>The longest query or update, in characters. The default is 64 Mi.</summary>
    public int MaxQueryLength { get; set; } = 64 << 20;

    /// <summary>
    /// The most rows that one query may hold in memory to sort, group, join or remove duplicates. The default is 50 million.
    /// </summary>
    public int MaxBufferedRows { get; set; } = 50_000_000;

    /// <summary>The most rows in the fact table, asserted and derived. The default and the maximum is 750 million.</summary>
    public int MaxTriples { get; set; } = LargestGraph;

    /// <summary>
    /// The most values that one recursive rule may invent with BIND in one write: what stops a rule that counts for ever.
    /// The default is one million.
    /// </summary>
    public int MaxInventedValues { get; set; } = 1_000_000;

    /// <summary>The longest that one match of a regular expression may take. The default is two seconds.</summary>
    public TimeSpan RegexTimeout { get; set; } = TimeSpan.FromSeconds(2);

    // What a hash table of 2^30 slots holds.
    private static int LargestGraph => 750_000_000;

    internal IEnumerable<string> Problems()
    {
        (string Name, double Value)[] limits =
        [
            (nameof(MaxTermLength), MaxTermLength), (nameof(MaxQueryLength), MaxQueryLength), (nameof(MaxBufferedRows), MaxBufferedRows),
            (nameof(MaxTriples), MaxTriples), (nameof(MaxInventedValues), MaxInventedValues), (nameof(RegexTimeout), RegexTimeout.Ticks),
        ];
        foreach (var (name, _) in limits.Where(limit => limit.Value <= 0))
            yield return $"Limits.{name} must be greater than zero.";
        if (MaxTriples > LargestGraph)
            yield return $"Limits.{nameof(MaxTriples)} must be at most {LargestGraph}.";
    }
}
