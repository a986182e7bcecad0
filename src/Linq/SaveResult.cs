namespace Idem;

/// <summary>What <see cref="GraphUnitOfWork.SaveChangesAsync"/> did, and what it could not do.</summary>
public sealed class SaveResult
{
    internal SaveResult(WriteResult write, IReadOnlyList<Triple> stillInferred, IReadOnlyList<string> warnings)
    {
        Write = write;
        StillInferred = stillInferred;
        Warnings = warnings;
    }

    /// <summary>The transaction's own result: how many triples were added and removed, and any violations.</summary>
    public WriteResult Write { get; }

    /// <summary>
    /// Values, links and types that were removed from objects, but hold all the same because they follow from other facts.
    /// </summary>
    public IReadOnlyList<Triple> StillInferred { get; }

    /// <summary>
    /// A sentence for each way in which the graph does not read back as the objects were saved, <see cref="StillInferred"/> included.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; }
}
