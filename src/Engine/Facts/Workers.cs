using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Idem.Engine.Facts;

/// <summary>
/// The threads of one write. They are its own, not the pool's, so a long materialisation does not starve a web server.
/// They start when first needed; the caller is worker 0.
/// </summary>
internal sealed class Workers(int count) : IDisposable
{
    private SemaphoreSlim[]? _starts;
    private CountdownEvent? _running;
    private Action<int>? _job;
    private ExceptionDispatchInfo? _failure;

    /// <summary>The caller alone. It has no state, so any thread may use it.</summary>
    public static Workers Alone { get; } = new(1);

    public int Count => count;

    /// <summary>How long jobs have run on all workers.</summary>
    public TimeSpan TimeInParallel { get; private set; }

    /// <summary>Whether a worker has thrown, so that the others may as well stop.</summary>
    public bool HasFailed => Volatile.Read(ref _failure) is not null;

    /// <summary>
    /// Calls <c>task(worker, index)</c> once for each index. Workers claim indexes in ascending order, from one atomic counter.
    /// </summary>
    public void ForEach(int tasks, bool inParallel, Action<int, int> task)
    {
        int claimed = 0;
        Run(inParallel && tasks > 1, worker =>
        {
            while (!HasFailed && Interlocked.Increment(ref claimed) is var next && next <= tasks)
                task(worker, next - 1);
        });
    }

    /// <summary>Calls <c>work(worker, first, end)</c> for each range of some length among the numbers below a count.</summary>
    public void ForEachRange(int items, int length, Action<int, int, int> work) => ForEach(
        (items + length - 1) / length, inParallel: true,
        (worker, task) => work(worker, task * length, Math.Min(items, (task + 1) * length)));

    /// <summary>
    /// Runs a job on every worker, or on the caller alone, and returns when all are idle. The first exception is rethrown.
    /// </summary>
    public void Run(bool inParallel, Action<int> job)
    {
        if (!inParallel || count == 1)
        {
            job(0);
            return;
        }

        long started = Stopwatch.GetTimestamp();
        _job = job;
        (_running ??= new CountdownEvent(0)).Reset(count - 1);
        foreach (var start in _starts ??= [.. Enumerable.Range(1, count - 1).Select(StartThread)])
            start.Release();
        Attempt(job, 0);
        _running.Wait();
        TimeInParallel += Stopwatch.GetElapsedTime(started);
        Interlocked.Exchange(ref _failure, null)?.Throw();
    }

    public void Dispose()
    {
        // The events are left to the collector: a worker may still be inside Signal, and none of them owns a handle.
        _job = null;
        foreach (var start in _starts ?? [])
            start.Release();
    }

    private SemaphoreSlim StartThread(int worker)
    {
        var start = new SemaphoreSlim(0);
        new Thread(Work, maxStackSize: 16 << 20) { IsBackground = true, Name = $"Idem worker {worker}" }.Start();
        return start;

        void Work()
        {
            for (start.Wait(); _job is { } job; start.Wait())
            {
                Attempt(job, worker);
                _running!.Signal();
            }
        }
    }

    private void Attempt(Action<int> job, int worker)
    {
        try
        {
            job(worker);
        }
        catch (Exception exception)
        {
            Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(exception), null);
        }
    }
}
