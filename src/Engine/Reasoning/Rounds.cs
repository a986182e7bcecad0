using System.Diagnostics;
using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Programs;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning;

/// <summary>
/// Runs work in rounds. Within one, workers claim tasks from an atomic counter and add rows by compare-and-swap, with no lock;
/// they read only what earlier rounds added. Between two, all are idle, and the new rows are indexed.
/// </summary>
internal sealed class Rounds
{
    private const int ClausesWorthThreads = 16;
    private static readonly TimeSpan BetweenReports = TimeSpan.FromMilliseconds(100);

    private readonly int _chunkRows;
    private long _lastReport;

    public Rounds(FactTable facts, Rulebook rulebook, TermWriter[] termWriters, Cliques cliques)
    {
        (Facts, Rulebook, Cliques) = (facts, rulebook, cliques);
        _chunkRows = Program.Options.Tuning.ChunkRows;
        UnionFind = new UnionFind(Rank);
        Derivers = [.. facts.Writers.Select((writer, worker) => new Deriver(Program, writer, termWriters[worker], UnionFind))];
    }

    public FactTable Facts { get; }

    public Rulebook Rulebook { get; }

    public RuleProgram Program => Rulebook.Program;

    /// <summary>Changes only between rounds, and only while <see cref="UnionFind"/> is empty.</summary>
    public Cliques Cliques { get; set; }

    public UnionFind UnionFind { get; }

    /// <summary>One for each worker.</summary>
    public Deriver[] Derivers { get; }

    public Pass Pass { get; set; } = null!;

    /// <summary>
    /// One round of semi-naive evaluation: applies a stage's rules to its new rows, and its queued rules to the old ones.
    /// False if it had neither.
    /// </summary>
    public bool Apply(Stage stage, ClauseMatcher[] matchers)
    {
        var (first, end) = (stage.Cursor, Facts.Limit);
        stage.Cursor = end;
        int rows = stage.Atoms.Count == 0 ? 0 : end - first;
        if (rows == 0 && !stage.HasQueued)
            return false;

        var queued = stage.TakeQueued();
        if (first == 1)
            queued.RemoveAll(clause => clause.Shape.Body.Atoms.Length > 0);

        Program.Spellings.CatchUp(Facts.Current);
        var sweeps = queued.Count < ClausesWorthThreads ? TakeSweeps(queued, first) : [];
        long size = rows + ((long)sweeps.Count * _chunkRows) + (queued.Count < ClausesWorthThreads ? 0L : first);
        Run(matchers, queued.Count + sweeps.Count + Chunks(rows), size, oldLimit: first, (matcher, task) =>
        {
            if (task < queued.Count)
                matcher.Evaluate(queued[task]);
            else if ((task -= queued.Count) < sweeps.Count)
                sweeps[task].Run(matcher);
            else
                Feed(stage.Atoms, first + ((task - sweeps.Count) * _chunkRows), end, matcher);
        });
        return true;
    }

    /// <summary>A round over the numbers below <paramref name="count"/>, which workers take in ranges.</summary>
    /// <param name="count">How many items there are.</param>
    /// <param name="size">About how many rows they involve in all.</param>
    /// <param name="work">Takes the first of a range, and its end.</param>
    public void ForEachRange(int count, long size, Action<Deriver, int, int> work)
    {
        int length = (int)Math.Clamp(count * (long)_chunkRows / Math.Max(1, size), 1, _chunkRows);
        Run(
            Derivers,
            (count + length - 1) / length,
            size,
            Facts.Limit,
            (deriver, task) => work(deriver, task * length, Math.Min(count, (task + 1) * length)));
    }

    /// <summary>Points a matcher at the sealed rows below a limit, all of them as old facts.</summary>
    public T Show<T>(T matcher, int limit)
        where T : ClauseMatcher
    {
        matcher.Look(Facts.Current with { Limit = limit }, limit, Cliques, Pass.Cancellation);
        return matcher;
    }

    private int Chunks(int rows) => (rows + _chunkRows - 1) / _chunkRows;

    /// <summary>A few rules that are new to a large graph would leave workers idle, so those with much to do are cut into pieces.</summary>
    private List<Sweep> TakeSweeps(List<Clause> queued, int oldLimit)
    {
        List<Sweep> sweeps = [];
        queued.RemoveAll(clause => Sweep.TryCut(clause, Facts.Current with { Limit = oldLimit }, _chunkRows, sweeps));
        return sweeps;
    }

    private void Run<T>(T[] matchers, int tasks, long size, int oldLimit, Action<T, int> task)
        where T : ClauseMatcher
    {
        var view = Facts.Current;
        bool large = size > 2 * _chunkRows;
        for (int worker = 0; worker < (large ? matchers.Length : 1); worker++)
        {
            matchers[worker].Look(view, oldLimit, Cliques, Pass.Cancellation);
            if (large)
                Derivers[worker].ExpectManyFacts();
        }

        Pass.Workers.ForEach(tasks, large, (worker, index) =>
        {
            Pass.Cancellation.ThrowIfCancellationRequested();
            try
            {
                task(matchers[worker], index);
            }
            catch (LimitExceededException limit) when (matchers[worker].Clause is { Kind: RuleKind.User, Rule.Name: var rule })
            {
                throw new LimitExceededException($"{rule}: {limit.Message}", limit);
            }

            if (large)
                Facts.Extrapolate(index + 1, tasks);
            if (worker == 0 && Pass.Progress is not null)
                ReportProgress(oldLimit + ((long)(view.Limit - oldLimit) * index / tasks), view.Limit);
        });
        Facts.Seal(Pass.Workers);
    }

    private void Feed(RuleIndex atoms, int first, int end, ClauseMatcher matcher)
    {
        var rows = Facts.Rows;
        for (int row = first; row < Math.Min(end, first + _chunkRows); row++)
        {
            ref var entry = ref rows[row];
            if (entry.IsStored)
                atoms.Feed(entry.Fact, matcher);
        }
    }

    private void ReportProgress(long done, long total)
    {
        if (Stopwatch.GetElapsedTime(_lastReport) < BetweenReports)
            return;

        _lastReport = Stopwatch.GetTimestamp();
        Pass.Progress!.Report(new WriteProgress(WriteStage.Reasoning, done, total));
    }

    // The heavier resource represents the lighter, so a name or a fact is rewritten a logarithmic number of times at most.
    private long Rank(int resource) =>
        resource == TermId.SameAs ? long.MaxValue
        : Program.Options.Tuning.RepresentativeSeed is { } seed ? (long)(Fact.Mix((uint)resource, (uint)seed) >> 2)
        : Cliques.SizeOf(resource) + Facts.Degree(resource);
}
