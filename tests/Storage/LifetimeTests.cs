using Idem.Storage.Tests.Fixtures;

namespace Idem.Storage.Tests;

public sealed class LifetimeTests : IDisposable
{
    private readonly StoreFile _file = new();

    public void Dispose() => _file.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Disposal_ends_an_open_transaction_and_all_who_wait(bool stored)
    {
        var graph = await KnowledgeGraph.OpenAsync(stored ? _file.Options() : new KnowledgeGraphOptions());
        await graph.AddAsync([Fact("kept")]);
        var snapshot = graph.Snapshot();
        var open = await graph.BeginTransactionAsync();
        open.Add(Fact("lost"));
        var nextWriter = graph.BeginTransactionAsync();
        var waiter = graph.WaitForVersionAsync(2);

        await graph.DisposeAsync().AsTask().WaitAsync(Patience);
        await graph.DisposeAsync();

        await Assert.ThrowsAsync<ObjectDisposedException>(() => nextWriter);
        await Assert.ThrowsAsync<ObjectDisposedException>(() => waiter);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => open.CommitAsync());
        await Assert.ThrowsAsync<ObjectDisposedException>(() => graph.BeginTransactionAsync());
        snapshot.Asserted().ShouldBe(Lines([Fact("kept")]));
    }

    [Fact]
    public async Task Disposal_among_running_writes_keeps_exactly_those_that_were_acknowledged()
    {
        List<Quad> acknowledged = [];
        for (int run = 0; run < 20; run++)
        {
            var graph = await _file.OpenAsync(checkpointAllowance: 0);
            graph.Asserted().ShouldBe(Lines(acknowledged));
            var writers = Enumerable.Range(0, 3).Select(_ => Task.Run(() => WriteUntilDisposedAsync(graph))).ToList();
            await graph.WaitForVersionAsync(acknowledged.Count + 1 + (run % 4)).WaitAsync(Patience);

            await graph.DisposeAsync();

            acknowledged.AddRange((await Task.WhenAll(writers)).SelectMany(quads => quads));
        }
    }

    [Fact]
    public async Task Waiting_for_a_version_returns_the_first_state_that_has_it_and_can_be_cancelled()
    {
        await using var graph = new KnowledgeGraph();
        var second = graph.WaitForVersionAsync(2);
        await graph.AddAsync([Fact("a")]);
        second.IsCompleted.ShouldBeFalse();

        await graph.AddAsync([Fact("b")]);

        (await second.WaitAsync(Patience)).Asserted().Length.ShouldBe(2);
        (await graph.WaitForVersionAsync(1)).Version.ShouldBe(2);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => graph.WaitForVersionAsync(3, new CancellationToken(canceled: true)));
    }

    [Fact]
    public async Task A_writer_that_gives_up_waiting_does_not_take_the_turn()
    {
        await using var graph = await _file.OpenAsync();
        using var patience = new CancellationTokenSource();
        await using (await graph.BeginTransactionAsync())
        {
            var waiting = graph.BeginTransactionAsync(patience.Token);
            await patience.CancelAsync();
            (await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting)).CancellationToken.ShouldBe(patience.Token);
        }

        (await graph.AddAsync([Fact("a")]).WaitAsync(Patience)).Version.ShouldBe(1);
    }

    private static async Task<List<Quad>> WriteUntilDisposedAsync(KnowledgeGraph graph)
    {
        List<Quad> acknowledged = [];
        try
        {
            while (true)
            {
                var quad = Fact($"{Guid.NewGuid()}");
                await graph.AddAsync([quad]);
                acknowledged.Add(quad);
            }
        }
        catch (Exception closed) when (closed is ObjectDisposedException or OperationCanceledException)
        {
            return acknowledged;
        }
    }
}
