namespace Idem.Benchmarks.Harness;

/// <summary>One load of some files in this process, with its times and counters. It does not keep the graph alive.</summary>
internal sealed record Materialisation(double LoadSeconds, double CommitSeconds, WriteResult Result, GraphStatistics Statistics)
{
    public double ReasonSeconds => Result.ReasoningTime.TotalSeconds;

    public long ExpandedTriples => checked((long)Statistics.ExpandedTriples);

    /// <summary>Settings under which the closure is the one that a Datalog engine finds for the same rules.</summary>
    public static KnowledgeGraphOptions RulesOnly(Equality equality = Equality.Rewrite, int? threads = null) =>
        new() { Reasoning = Reasoning.None, ReflexiveSameAs = false, Equality = equality, Threads = threads ?? Environment.ProcessorCount };

    /// <summary>The run with the median reasoning time.</summary>
    public static Task<Materialisation> MedianAsync(Bench bench, KnowledgeGraphOptions options, params string[] files) =>
        bench.MedianAsync(() => RunAsync(options, files), run => run.ReasonSeconds);

    /// <summary>The run with the median reasoning time, or null if it is past the cap.</summary>
    public static Task<Materialisation?> CappedMedianAsync(Bench bench, KnowledgeGraphOptions options, params string[] files)
    {
        return bench.MedianAsync(RunCappedAsync, run => run?.ReasonSeconds ?? double.PositiveInfinity);

        async Task<Materialisation?> RunCappedAsync()
        {
            using var cap = new CancellationTokenSource(bench.Cap);
            try
            {
                return await RunAsync(options, files, cap.Token);
            }
            catch (OperationCanceledException)
            {
                return null;
            }
        }
    }

    public static async Task<Materialisation> RunAsync(
        KnowledgeGraphOptions options, string[] files, CancellationToken cancellation = default)
    {
        await using var graph = new KnowledgeGraph(options);
        return await FillAsync(graph, files, cancellation: cancellation);
    }

    /// <summary>Loads the files in one transaction, in which <paramref name="change"/> has the last word before reasoning starts.</summary>
    public static async Task<Materialisation> FillAsync(
        KnowledgeGraph graph, string[] files, Func<GraphTransaction, Task>? change = null, CancellationToken cancellation = default)
    {
        GC.Collect();
        await using var transaction = await graph.BeginTransactionAsync(cancellation);
        double loading = await Bench.SecondsAsync(() => transaction.LoadAsync(files, null, cancellation));
        await (change?.Invoke(transaction) ?? Task.CompletedTask);
        WriteResult? result = null;
        double committing = await Bench.SecondsAsync(async () => result = await transaction.CommitAsync(cancellation));
        return new Materialisation(loading, committing, result!, graph.GetStatistics(cancellation));
    }
}
