using Microsoft.Extensions.Logging;

namespace Idem.Engine.Journal;

internal static partial class JournalLog
{
    [LoggerMessage(10, LogLevel.Information, "Opened the store {Store} at version {Version} in {Seconds:0.000} s.")]
    public static partial void Opened(this ILogger logger, string store, long version, double seconds);

    [LoggerMessage(11, LogLevel.Information, "Wrote a checkpoint of version {Version} to the store {Store}: {Bytes} bytes.")]
    public static partial void Checkpointed(this ILogger logger, string store, long version, long bytes);

    [LoggerMessage(12, LogLevel.Warning, "A checkpoint could not be written to the store {Store}. No write is lost.")]
    public static partial void CheckpointFailed(this ILogger logger, Exception failure, string store);

    [LoggerMessage(13, LogLevel.Warning, "The store {Store} lacks the writes after version {Version}. Loading version {Head} whole.")]
    public static partial void Reloading(this ILogger logger, string store, long version, long head);

    [LoggerMessage(14, LogLevel.Warning, "Cannot follow the store {Store}. Reads go on from memory, and may be behind.")]
    public static partial void StoppedFollowing(this ILogger logger, Exception failure, string store);

    [LoggerMessage(15, LogLevel.Information, "Following the store {Store} again.")]
    public static partial void FollowingAgain(this ILogger logger, string store);

    [LoggerMessage(16, LogLevel.Debug, "Writing a checkpoint of version {Version} to the store {Store}.")]
    public static partial void Checkpointing(this ILogger logger, string store, long version);
}
