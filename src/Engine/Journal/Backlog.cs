namespace Idem.Engine.Journal;

/// <summary>
/// About what opening the journal would cost. A checkpoint is due when that is twice what the data alone would cost,
/// so checkpoints take a constant share of all writing.
/// </summary>
/// <param name="checkpoint">The version of the checkpoint from which it counts.</param>
/// <param name="allowance">So many steps never call for a checkpoint.</param>
internal sealed class Backlog(long checkpoint, int allowance)
{
    // Fetching a block costs about as much as this many steps.
    private const int StepsPerBlock = 16;

    // Steps miss the history of a few very long literals, so bytes are counted too.
    private const int BytesPerAllowedStep = 4096;

    private long _steps;
    private long _bytes;
    private long _checkpointBytes;

    public long Checkpoint { get; private set; } = checkpoint;

    public void Add(long steps, long bytes, bool isCheckpoint = false)
    {
        _steps += steps + StepsPerBlock;
        _bytes += bytes;
        _checkpointBytes += isCheckpoint ? bytes : 0;
    }

    public bool CallsForCheckpoint(GraphState state) =>
        _steps > (2 * StepsOf(state)) + allowance || _bytes > (2 * _checkpointBytes) + ((long)allowance * BytesPerAllowedStep);

    /// <summary>Counts afresh from a checkpoint of about this state. Its size is unknown if another instance made it.</summary>
    public void Restart(long checkpoint, GraphState state, long? bytes)
    {
        Checkpoint = checkpoint;
        _steps = StepsOf(state);
        _bytes = _checkpointBytes = bytes ?? _checkpointBytes;
    }

    private static long StepsOf(GraphState state) =>
        state.Store.Facts.AssertedCount + state.Store.Assertions.NamedQuads + state.Snapshot.Rules.Count + state.Seeds.Count;
}
