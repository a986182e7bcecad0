namespace Idem;

/// <summary>What a long write is busy with.</summary>
public enum WriteStage
{
    /// <summary>Reading input, measured in bytes.</summary>
    Reading,

    /// <summary>Reasoning, measured in facts. The total grows as facts are derived.</summary>
    Reasoning,
}

/// <summary>How far a write has come.</summary>
/// <param name="Stage">What it is busy with.</param>
/// <param name="Done">How much of that is done.</param>
/// <param name="Total">How much there is, if that is known.</param>
public readonly record struct WriteProgress(WriteStage Stage, long Done, long? Total);
