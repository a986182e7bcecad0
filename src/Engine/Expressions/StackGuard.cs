using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Idem.Engine.Expressions;

/// <summary>Lets a recursion go on when the caller's stack, which may be small, runs out.</summary>
internal static class StackGuard
{
    private const int FreshStackBytes = 16 << 20;
    private const int MarginBytes = 16 << 10;

    /// <summary>
    /// Turns false a little before the runtime's own check does, so that a step that makes that check too still passes it.
    /// </summary>
    public static bool HasRoom => HasRoomBeyondMargin();

    /// <summary>Runs <paramref name="rest"/> on a new thread, and waits for it.</summary>
    public static T OnFreshStack<T>(Func<T> rest, int stackBytes = FreshStackBytes)
    {
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Run, stackBytes) { IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;

        void Run()
        {
            try
            {
                result = rest();
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }
    }

    /// <summary>
    /// The same for a step of one argument. The caller needs no closure, which would be allocated on its common path too.
    /// </summary>
    public static T OnFreshStack<TArgument, T>(Func<TArgument, T> rest, TArgument argument) => OnFreshStack(() => rest(argument));

    [MethodImpl(MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    private static bool HasRoomBeyondMargin()
    {
        return Check(stackalloc byte[MarginBytes]);

        [MethodImpl(MethodImplOptions.NoInlining)]
        static bool Check(Span<byte> margin) => !margin.IsEmpty && RuntimeHelpers.TryEnsureSufficientExecutionStack();
    }
}
