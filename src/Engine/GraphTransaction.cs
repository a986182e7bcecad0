using Idem.Engine.Facts;
using Idem.Engine.Rules;
using Idem.Engine.Terms;
using Idem.Engine.Transactions;

namespace Idem;

/// <summary>
/// Changes to triples, graphs and rules that others see all at once, or never. Querying the transaction shows its changes so far,
/// with their inferences. It is for one thread at a time, and other writers wait until it is committed or disposed.
/// </summary>
public sealed class GraphTransaction : IGraphSource, IAsyncDisposable
{
    private readonly ITransactionOwner _owner;
    private Write? _write;

    internal GraphTransaction(ITransactionOwner owner, Write write)
    {
        _owner = owner;
        _write = write;
    }

    /// <summary>Is told, from any thread, how loading and reasoning advance.</summary>
    public IProgress<WriteProgress>? Progress
    {
        get => Write.Progress;
        set => Write.Progress = value;
    }

    /// <summary>The state behind the transaction, for loaders and front ends that work with ids.</summary>
    internal Write Write => _write ?? throw new InvalidOperationException("The transaction has ended: it was committed, or rolled back.");

    /// <summary>Asserts a triple. Returns false if its graph held it already.</summary>
    /// <exception cref="ArgumentException">It is not legal RDF. The transaction stays usable.</exception>
    public bool Add(Quad quad)
    {
        QuadCheck.ThrowIfIllegal(quad, Write.Options.Limits);
        return Guard(write => write.Add(Encode(quad, write.Terms.Writer.Intern)));
    }

    /// <summary>
    /// Removes an asserted triple, as it was written. Returns false if there is none: what is only inferred cannot be removed.
    /// With a union default graph, naming no graph removes the triple from every graph.
    /// </summary>
    public bool Remove(Quad quad)
    {
        QuadCheck.ThrowIfIncomplete(quad);

        // A term that the dictionary lacks gets an id that no row has.
        return Guard(write => write.Remove(Encode(quad, term => write.Terms.Find(term) is > 0 and var id ? id : int.MaxValue)));
    }

    /// <summary>Removes every triple of a named graph or, for null, those asserted in the default graph itself. Returns how many.</summary>
    public long ClearGraph(Term? graph) =>
        Guard(write => graph is null ? write.ClearGraph(0) : write.Terms.Find(graph) is > 0 and var id ? write.ClearGraph(id) : 0);

    /// <summary>Reasons over the changes so far and returns the result. If that fails, the transaction is rolled back.</summary>
    public GraphSnapshot Snapshot() => Guard(write => write.Snapshot());

    /// <summary>
    /// Reasons, stores the write if the graph has a store, and shows it to readers. If anything fails, it is rolled back.
    /// </summary>
    /// <exception cref="WriteRefusedException">The graph's settings forbid what the write implies.</exception>
    public async Task<WriteResult> CommitAsync(CancellationToken cancellationToken = default)
    {
        var write = Write;
        try
        {
            using var link = cancellationToken.Register(write.Cancel);
            await Task.Run(write.Prepare, CancellationToken.None).ConfigureAwait(false);
            await _owner.CommitAsync(write).ConfigureAwait(false);
            return write.Result;
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancellationToken);
        }
        finally
        {
            await DisposeAsync().ConfigureAwait(false);
        }
    }

    /// <summary>Rolls the transaction back, unless it was committed, and lets the next writer in.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _write, null) is { } write)
        {
            write.Dispose();
            await _owner.EndAsync().ConfigureAwait(false);
        }
    }

    /// <summary>Asserts quads whose ids come from <see cref="Write.Terms"/>, with no snapshot taken in between.</summary>
    internal void Add(IReadOnlyList<ArraySegment<EncodedQuad>> chunks) => Guard(write => write.Add(chunks));

    /// <summary>Returns how many of the rules were new.</summary>
    internal int AddRules(IEnumerable<Rule> rules) => Guard(write => rules.Count(write.AddRule));

    /// <summary>Returns how many of the rules were in force.</summary>
    internal int RemoveRules(IEnumerable<Rule> rules) => Guard(write => rules.Count(write.RemoveRule));

    private static EncodedQuad Encode(Quad quad, Func<Term, int> id) =>
        new(new Fact(id(quad.Subject), id(quad.Predicate), id(quad.Object)), quad.Graph is null ? TermId.None : id(quad.Graph));

    // A step that fails may be half done, so nothing more can be built on it.
    private T Guard<T>(Func<Write, T> step)
    {
        var write = Write;
        write.ThrowIfAbandoned();
        try
        {
            return step(write);
        }
        catch
        {
            write.Abandon();
            throw;
        }
    }
}
