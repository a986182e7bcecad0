namespace Idem.Storage.Tests.Fixtures;

/// <summary>The process that <see cref="CrashTests"/> kills. It prints each acknowledged version, and each checkpoint.</summary>
internal static class EndlessWriter
{
    private const int BatchesKept = 3;

    public static async Task Main(string[] arguments)
    {
        Console.WriteLine("Opening");
        var log = new EventLog(name =>
        {
            if (name.StartsWith("Checkpoint", StringComparison.Ordinal))
                Console.WriteLine(name);
        });
        var options = new KnowledgeGraphOptions { Reasoning = Reasoning.None, CheckpointAllowance = 0, LoggerFactory = log };
        await using var graph = await KnowledgeGraph.OpenAsync(options.UseSqlite(arguments[0]));

        // Its input ends if the test dies first.
        var orphaned = Task.Run(Console.In.ReadToEnd);
        while (!orphaned.IsCompleted)
        {
            long version = graph.Snapshot().Version + 1;
            await using var transaction = await graph.BeginTransactionAsync();
            foreach (var quad in Batch(version - BatchesKept))
                transaction.Remove(quad);
            foreach (var quad in Batch(version).Append(Receipt(version)))
                transaction.Add(quad);
            Console.WriteLine((await transaction.CommitAsync()).Version);
        }
    }

    /// <summary>What is asserted after so many whole writes.</summary>
    public static IEnumerable<Quad> StateAt(int version) => Enumerable.Range(1, version)
        .SelectMany(written => written > version - BatchesKept ? Batch(written).Append(Receipt(written)) : [Receipt(written)]);

    private static Quad Receipt(long version) => Fact($"receipt{version}");

    private static IEnumerable<Quad> Batch(long version) => Enumerable.Range(0, 150).SelectMany(item => new[]
    {
        Link($"a{version}-{item}", $"b{version}-{item}"),
        new Quad(new BlankNode($"n{version}-{item}"), Ex("of"), new Literal($"{version}"), Ex("graph")),
    });
}
