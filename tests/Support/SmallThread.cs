using System.Runtime.ExceptionServices;

namespace Idem.Tests.Support;

/// <summary>Runs code on a stack of 1 MB, the smallest that hosts commonly give a thread.</summary>
public static class SmallThread
{
    public static T Run<T>(Func<T> work)
    {
        T result = default!;
        Exception? failure = null;
        var thread = new Thread(() => failure = Xunit.Record.Exception(void () => result = work()), 1 << 20);
        thread.Start();
        thread.Join();
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
        return result;
    }
}
