using Microsoft.Extensions.Logging;

namespace Idem.Cli.Output;

/// <summary>Shows what goes wrong in a running server, one line each, without stack traces.</summary>
internal sealed class MessageLogger(TextWriter messages) : ILoggerProvider, ILogger
{
    /// <summary>False until the server has started: a failure to start is thrown too, and would be told twice.</summary>
    public bool IsOn { get; set; }

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => IsOn && logLevel >= LogLevel.Warning;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel))
            messages.WriteLine(
                $"{(logLevel == LogLevel.Warning ? "warning" : "error")}: {formatter(state, exception)} {exception?.Message}".TrimEnd());
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Dispose()
    {
    }
}
