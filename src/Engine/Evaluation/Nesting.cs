using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation;

/// <summary>Keeps a deeply nested query from overflowing the stack, which would end the process.</summary>
internal static class Nesting
{
    /// <summary>Called by whatever recurses.</summary>
    public static void Check()
    {
        if (!StackGuard.HasRoom)
            throw new LimitExceededException("The query is nested too deeply.", new InsufficientExecutionStackException());
    }

    /// <summary>Runs work that has no side effects, and runs it again on a larger stack if this thread's is too small.</summary>
    public static T WithEnoughStack<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (LimitExceededException exception) when (exception.InnerException is InsufficientExecutionStackException)
        {
            return StackGuard.OnFreshStack(work);
        }
    }
}
