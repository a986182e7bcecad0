using System.Collections.Immutable;
using System.Diagnostics;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Transactions;

/// <summary>
/// One write in progress. Assertions change the store at once, under a version that no reader has;
/// reasoning catches up when a snapshot is asked for.
/// </summary>
internal sealed class Write : IDisposable
{
    private readonly Store _original;
    private readonly CancellationTokenSource _cancellation;
    private readonly List<GraphSnapshot> _snapshots = [];
    private readonly ImmutableDictionary<string, Rule>.Builder _rules;
    private readonly Report _report = new();
    private readonly long _baseVersion;
    private GraphSnapshot? _snapshot;
    private bool _ended;

    /// <param name="store">The store, with nothing uncommitted in it.</param>
    /// <param name="before">Its last snapshot, or null if it has never been reasoned over.</param>
    /// <param name="options">The graph's settings.</param>
    /// <param name="log">Where the steps are recorded, if a journal needs them.</param>
    /// <param name="cancellation">Cancels every step.</param>
    public Write(Store store, GraphSnapshot? before, KnowledgeGraphOptions options, ChangeLog? log, CancellationToken cancellation)
    {
        Store = _original = store;
        Options = options;
        Log = log;
        Workers = new Workers(options.Threads);
        _snapshot = before;
        _baseVersion = before?.Version ?? 0;
        _rules = (before?.Rules ?? ImmutableDictionary<string, Rule>.Empty).ToBuilder();
        _cancellation = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Cancellation = _cancellation.Token;

        // A write that was rolled back may have left the table full of its rows.
        if (before is not null && store.NeedsCompaction)
        {
            Compact(before.Rules, CancellationToken.None);
            Store.Freeze(Workers);
        }
    }

    /// <summary>The store that holds the write. Taking a snapshot may replace it, and with it every id.</summary>
    public Store Store { get; private set; }

    public TermDictionary Terms => Store.Terms;

    public KnowledgeGraphOptions Options { get; }

    public ChangeLog? Log { get; }

    public Workers Workers { get; }

    public CancellationToken Cancellation { get; }

    public IProgress<WriteProgress>? Progress { get; set; }

    public WriteResult Result { get; } = new();

    /// <summary>False when replaying a journal, whose writes were accepted once and must not be refused now.</summary>
    public bool EnforcesPolicies { get; set; } = true;

    public bool Add(EncodedQuad quad)
    {
        if (!Store.Assertions.Add(quad))
            return false;

        Log?.Record(isAddition: true, Terms, quad);
        Result.Added++;
        return Changed();
    }

    public bool Add(IReadOnlyList<ArraySegment<EncodedQuad>> chunks)
    {
        long added = Store.Assertions.Add(chunks, Workers, Cancellation);
        if (added == 0)
            return false;

        Log?.Record(new QuadChange(IsAddition: true, Terms, chunks));
        Result.Added += added;
        return Changed();
    }

    /// <summary>Removes a quad as a user means it: with a union default graph, no graph stands for every graph.</summary>
    public bool Remove(EncodedQuad quad)
    {
        bool removed = RemoveExactly(quad);
        if (quad.Graph == 0 && Options.UnionDefaultGraph)
        {
            foreach (var copy in Store.Assertions.Current(Workers).Scan(quad.Fact, 0))
                removed |= RemoveExactly(copy);
        }

        Result.NotAsserted += removed ? 0 : 1;
        return removed;
    }

    /// <summary>Removes a quad from the one graph that it names.</summary>
    public bool RemoveExactly(EncodedQuad quad)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (!Store.Assertions.Remove(quad, Workers))
            return false;

        Log?.Record(isAddition: false, Terms, quad);
        Result.Removed++;
        return Changed();
    }

    public long ClearGraph(int graph)
    {
        var current = Store.Current(Workers);
        return (graph == 0 ? current.AssertedInDefaultGraph() : current.NamedGraphs.Scan(default, graph)).LongCount(RemoveExactly);
    }

    public bool AddRule(Rule rule)
    {
        if (!_rules.TryAdd(rule.Text, rule))
            return false;

        Log?.Record(new RuleChange(IsAddition: true, rule));
        Result.RulesAdded++;
        return Changed();
    }

    public bool RemoveRule(Rule rule)
    {
        if (!_rules.Remove(rule.Text))
            return false;

        Log?.Record(new RuleChange(IsAddition: false, rule));
        Result.RulesRemoved++;
        return Changed();
    }

    /// <summary>The state with every change so far, and all that follows from it.</summary>
    public GraphSnapshot Snapshot()
    {
        if (_snapshot is not null)
            return _snapshot;

        var rules = _rules.ToImmutable();
        Reason(rules);
        _snapshot = new GraphSnapshot(Store.Freeze(Workers), rules, Store.Reasoner.Rules, _baseVersion + (Result.ChangedSomething ? 1 : 0))
        {
            Counts = (Store.Facts.AssertedCount, Store.Facts.StoredCount),
        };
        _snapshots.Add(_snapshot);
        return _snapshot;
    }

    /// <summary>Does everything that can fail, short of storing the write.</summary>
    public void Prepare()
    {
        ThrowIfAbandoned();
        var snapshot = Snapshot();
        Cancellation.ThrowIfCancellationRequested();
        Summarise(snapshot);
        if (EnforcesPolicies && Options.OnInconsistency == OnInconsistency.Reject && Result.Violations is [var first, ..] violations)
        {
            string others = violations.Count > 1 ? $" (and {violations.Count - 1} more)" : "";
            throw new WriteRefusedException($"The write would make the graph inconsistent. {first}{others}", violations);
        }
    }

    /// <summary>Keeps a prepared write, and returns what readers are to see. <see cref="Store"/> is the store from now on.</summary>
    public GraphSnapshot Commit()
    {
        var snapshot = Snapshot();
        Store.Commit();
        Result.Version = snapshot.Version;
        _ended = true;
        return snapshot;
    }

    public void Cancel() => _cancellation.Cancel();

    /// <summary>Undoes the write, unless it has been committed.</summary>
    public void Abandon()
    {
        if (_ended)
            return;

        _ended = true;
        _snapshots.ForEach(snapshot => snapshot.Invalidate());
        _original.Rollback();
    }

    public void ThrowIfAbandoned()
    {
        if (_ended)
            throw new InvalidOperationException("The transaction was rolled back when an earlier step of it failed.");
    }

    public void Dispose()
    {
        Abandon();
        Workers.Dispose();
        _cancellation.Dispose();
    }

    private void Reason(ImmutableDictionary<string, Rule> rules)
    {
        var (started, inParallel) = (Stopwatch.GetTimestamp(), Workers.TimeInParallel);
        var pass = new Pass(Workers, _report, Progress, EnforcesPolicies ? Options.MaxCliqueSize : null, Cancellation);
        if (!Store.Reasoner.TryUpdate(Store.Assertions.Retracted, rules, pass))
            Recompute(Store.CopyAssertions(Workers, Cancellation), rules, pass);
        if (Store.NeedsCompaction)
            Compact(rules, Cancellation);

        var time = Stopwatch.GetElapsedTime(started);
        Result.ReasoningTime += time;
        Result.SerialTime += time - (Workers.TimeInParallel - inParallel);
    }

    // Compacting changes no answer, so it has nothing to report or to refuse.
    private void Compact(ImmutableDictionary<string, Rule> rules, CancellationToken cancellation) =>
        Recompute(
            Store.Compact(Workers, cancellation), rules, new Pass(Workers, new Report(), Progress, MaxCliqueSize: null, cancellation));

    private void Recompute(Store store, ImmutableDictionary<string, Rule> rules, Pass pass)
    {
        Store = store;
        if (!store.Reasoner.TryUpdate([], rules, pass))
            throw new UnreachableException("A new store has nothing to delete.");
    }

    private void Summarise(GraphSnapshot snapshot)
    {
        (Result.RuleApplications, Result.Derivations, Result.Profile) =
            (_report.RuleApplications, _report.Derivations, _report.Profile.ToList());
        Result.WarningList.AddRange(_report.Warnings.Distinct());
        _report.Warnings.Clear();

        // A later step of the write may have repaired what an earlier one broke.
        Result.Violations = _snapshots.Count > 1 && _report.Violations.Count > 0
            ? Store.Reasoner.Violations(snapshot.Closure, Cancellation)
            : _report.Violations;
    }

    private bool Changed()
    {
        _snapshot = null;
        return true;
    }
}
