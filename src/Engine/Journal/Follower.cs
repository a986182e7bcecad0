using Microsoft.Extensions.Logging;

namespace Idem.Engine.Journal;

/// <summary>Has a graph catch up whenever other instances may have written, and keeps trying when the database is away.</summary>
internal sealed class Follower(ISharedJournalDatabase database, Func<Task> catchUp, ILogger logger)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(5);

    private volatile Exception? _failure;
    private TimeSpan _pause = FirstPause;

    /// <summary>Why the graph may be behind, or null while it follows.</summary>
    public Exception? Failure => _failure;

    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await database.ListenAsync(CatchUpAsync, stop).ConfigureAwait(false);
            }
            catch (Exception failure) when (!stop.IsCancellationRequested)
            {
                if (_failure is null)
                    logger.StoppedFollowing(failure, database.Name);
                _failure = failure;
                await Task.Delay(_pause, stop).ConfigureAwait(false);
                _pause = _pause * 2 < LongestPause ? _pause * 2 : LongestPause;
            }
        }
    }

    private async Task CatchUpAsync()
    {
        await catchUp().ConfigureAwait(false);
        if (_failure is not null)
            logger.FollowingAgain(database.Name);
        _failure = null;
        _pause = FirstPause;
    }
}
