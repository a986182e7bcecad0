using System.Collections.Concurrent;
using System.Diagnostics;
using Idem.Hosting.Tests.Fixtures;

namespace Idem.Hosting.Tests;

public sealed class TelemetryTests
{
    [Fact]
    public async Task Writes_and_requests_are_measured()
    {
        await using var server = await Server.StartAsync();
        using var measurements = new Measurements(server.App.Services);

        await server.UpdateAsync("DELETE DATA { :a owl:sameAs :b } ; INSERT DATA { :c :p 1, 2, 3 }");
        await server.QueryAsync("ASK");
        await (await server.Graph.BeginTransactionAsync()).DisposeAsync();

        (await measurements.ValueOfAsync("idem.triples.added idem.graph=default")).ShouldBe(3);
        (await measurements.ValueOfAsync("idem.triples.removed idem.graph=default")).ShouldBe(1);
        (await measurements.ValueOfAsync("idem.triples.asserted idem.graph=default")).ShouldBe(4);
        (await measurements.ValueOfAsync("idem.version idem.graph=default")).ShouldBe(2);
        foreach (string duration in new[]
        {
            "idem.write.duration idem.graph=default idem.outcome=committed",
            "idem.write.duration idem.graph=default idem.outcome=rolled_back",
            "idem.request.duration idem.graph=default idem.operation=update idem.status=200",
            "idem.request.duration idem.graph=default idem.operation=query idem.status=400",
        })
        {
            (await measurements.ValueOfAsync(duration)).ShouldBeGreaterThan(0);
        }
    }

    [Fact]
    public async Task A_write_is_traced_inside_its_request_and_its_callers_trace()
    {
        var trace = ActivityTraceId.CreateRandom();
        ConcurrentBag<Activity> activities = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name is "Idem" or "Microsoft.AspNetCore",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStarted = activities.Add,
        };
        ActivitySource.AddActivityListener(listener);
        await using var server = await Server.StartAsync();

        await server.UpdateAsync("INSERT DATA { :c :p 1 }", $"traceparent: 00-{trace}-{ActivitySpanId.CreateRandom()}-01");

        var write = activities.Where(activity => activity.TraceId == trace && activity.OperationName == "idem.write")
            .ShouldHaveSingleItem();
        (write.IsStopped, write.GetTagItem("idem.version"), write.Parent?.OperationName).ShouldBe((true, 2L, "idem.request"));
    }

    [Fact]
    public async Task Writes_and_their_contradictions_are_logged()
    {
        var log = new LogLines();
        await using var server = await Server.StartAsync(services: log.AddTo);

        (await server.UpdateAsync("INSERT DATA { :a owl:differentFrom :b }")).ShouldHave(200, "\"violations\":1");

        log.ShouldContain(line => line.StartsWith("Debug: Committed version 2: 1 triples added", StringComparison.Ordinal));
        log.ShouldContain(line => line.StartsWith("Warning: Version 2", StringComparison.Ordinal) && line.Contains("differentFrom"));
    }
}
