namespace Idem;

/// <summary>Thresholds that never change an answer. Tests lower them, so that small inputs take the paths of large ones.</summary>
internal sealed record Tuning
{
    /// <summary>The first size of each hash table: a power of two.</summary>
    public int InitialSlots { get; init; } = 1024;

    /// <summary>How many rows a worker takes at a time. Less work than a few of these stays on the calling thread.</summary>
    public int ChunkRows { get; init; } = 1024;

    /// <summary>If set, representatives are drawn at random with this seed, instead of by weight.</summary>
    public int? RepresentativeSeed { get; init; }

    /// <summary>Deleting incrementally may always take this many steps before recomputing is considered.</summary>
    public long DeletionAllowance { get; init; } = 2_000;

    /// <summary>This many dead rows or terms never call for compaction.</summary>
    public int GarbageAllowance { get; init; } = 50_000;

    /// <summary>The one exception: false leaves out the rewriting of rules, which loses answers, as the paper shows.</summary>
    public bool RewriteRules { get; init; } = true;
}
