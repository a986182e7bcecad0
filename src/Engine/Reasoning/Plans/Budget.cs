namespace Idem.Engine.Reasoning.Plans;

/// <summary>The steps that deleting incrementally may still take, before computing the closure anew is the cheaper way.</summary>
internal sealed class Budget(long steps)
{
    public void Spend(long spent)
    {
        if ((steps -= spent) < 0)
            throw new MustRecomputeException();
    }
}

/// <summary>Abandons an incremental update. The reasoner catches it, and it never reaches a user.</summary>
internal sealed class MustRecomputeException : Exception;
