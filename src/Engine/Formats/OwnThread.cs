namespace Idem.Engine.Formats;

/// <summary>
/// Runs a reader on a thread of its own. There it may block on a stream without starving the pool,
/// and it has a stack that holds the deepest nesting allowed.
/// </summary>
internal static class OwnThread
{
    private const int StackBytes = 16 << 20;

    public static Task Run(Action work) => Run(() =>
    {
        work();
        return true;
    });

    public static Task<T> Run<T>(Func<T> work)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(Work, StackBytes) { IsBackground = true, Name = "Idem reader" }.Start();
        return done.Task;

        void Work()
        {
            try
            {
                done.SetResult(work());
            }
            catch (OperationCanceledException cancelled)
            {
                done.SetCanceled(cancelled.CancellationToken);
            }
            catch (Exception exception)
            {
                done.SetException(exception);
            }
        }
    }
}
