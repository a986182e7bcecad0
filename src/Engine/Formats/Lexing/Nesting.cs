using System.Runtime.CompilerServices;

namespace Idem.Engine.Formats.Lexing;

/// <summary>One level of a parser's recursion, which ends when it is disposed.</summary>
internal readonly struct Nesting(Lexer lexer) : IDisposable
{
    /// <summary>Why a parser that is so many levels deep may not go deeper, or null if it may.</summary>
    public static string? Fault(int depth) =>
        depth >= GraphLimits.MaxNesting ? $"This is nested more than {GraphLimits.MaxNesting} deep."
        : RuntimeHelpers.TryEnsureSufficientExecutionStack() ? null
        : "This is nested too deeply for the stack of this thread.";

    public void Dispose() => lexer.Depth--;
}
