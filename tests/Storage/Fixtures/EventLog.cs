using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Idem.Storage.Tests.Fixtures;

/// <summary>Keeps the names of the events that a graph logs.</summary>
internal sealed class EventLog(Action<string>? onEvent = null) : ILoggerFactory, ILogger
{
    private readonly ConcurrentQueue<string> _names = new();

    public int Count(string name) => _names.Count(logged => logged == name);

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        _names.Enqueue(eventId.Name ?? "");
        onEvent?.Invoke(eventId.Name ?? "");
    }

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public ILogger CreateLogger(string categoryName) => this;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose() => _names.Clear();
}
