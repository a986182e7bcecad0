using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Idem.Hosting.Tests.Fixtures;

/// <summary>Keeps the measurements of one app, each as <c>instrument tag=value ...</c> with its value.</summary>
internal sealed class Measurements : IDisposable
{
    private readonly MeterListener _listener = new();
    private readonly ConcurrentQueue<(string Line, double Value)> _recorded = new();

    public Measurements(IServiceProvider services)
    {
        var meter = services.GetRequiredService<IMeterFactory>().Create("Idem");
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter == meter)
                listener.EnableMeasurementEvents(instrument);
        };
        _listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Record(instrument, value, tags));
        _listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Record(instrument, value, tags));
        _listener.Start();
    }

    /// <summary>Waits for a measurement, since a request is recorded only after it has been answered.</summary>
    public async Task<double> ValueOfAsync(string line)
    {
        using var patience = new CancellationTokenSource(Server.Patience);
        _listener.RecordObservableInstruments();
        while (!_recorded.Any(recorded => recorded.Line == line))
            await Task.Delay(5, patience.Token);
        return _recorded.Last(recorded => recorded.Line == line).Value;
    }

    public void Dispose() => _listener.Dispose();

    private void Record(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags) =>
        _recorded.Enqueue((string.Join(' ', tags.ToArray().Select(tag => $"{tag.Key}={tag.Value}").Prepend(instrument.Name)), value));
}

/// <summary>Keeps what is logged, each entry as <c>Level: message</c>.</summary>
internal sealed class LogLines : ConcurrentQueue<string>, ILoggerProvider, ILogger
{
    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Enqueue($"{logLevel}: {formatter(state, exception)} {exception?.Message}");

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public ILogger CreateLogger(string categoryName) => this;

    public void AddTo(IServiceCollection services) =>
        services.AddLogging(logging => logging.SetMinimumLevel(LogLevel.Debug).AddProvider(this));

    void IDisposable.Dispose()
    {
    }
}
