namespace Idem;

/// <summary>Bad input or a refused operation. The message names the place and the cause, and the graph is as it was.</summary>
public class IdemException : Exception
{
    internal IdemException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}

/// <summary>Data, rules or a query that cannot be read. The message has the form <c>file:line:column: reason</c>.</summary>
public sealed class SyntaxException : IdemException
{
    internal SyntaxException(string sourceName, long line, long column, string reason, Exception? cause = null)
        : base($"{sourceName}:{line}:{column}: {reason}", cause)
    {
        SourceName = sourceName;
        Line = line;
        Column = column;
        Reason = reason;
    }

    /// <summary>The file, or a word such as <c>query</c> for text that came from no file.</summary>
    public string SourceName { get; }

    /// <summary>The line, from 1.</summary>
    public long Line { get; }

    /// <summary>The column in characters, from 1.</summary>
    public long Column { get; }

    /// <summary>What is wrong, without the place.</summary>
    public string Reason { get; }
}

/// <summary>An operation that went past one of the <see cref="GraphLimits"/>.</summary>
public sealed class LimitExceededException : IdemException
{
    internal LimitExceededException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}

/// <summary>A write that was rolled back for what it implied: a contradiction, too large a clique, or a cycle through negation.</summary>
public sealed class WriteRefusedException : IdemException
{
    internal WriteRefusedException(string message, IReadOnlyList<Violation>? violations = null)
        : base(message) => Violations = violations ?? [];

    /// <summary>The contradictions, if they were the reason.</summary>
    public IReadOnlyList<Violation> Violations { get; }
}
