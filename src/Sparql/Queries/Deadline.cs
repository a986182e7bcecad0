using System.Collections;
using System.Globalization;

namespace Idem.Sparql.Queries;

/// <summary>One token for a time limit and the caller's cancellation, which can tell afterwards what stopped the work.</summary>
internal sealed class Deadline : IDisposable
{
    // The longest delay that a timer takes.
    private static readonly TimeSpan Longest = TimeSpan.FromMilliseconds(uint.MaxValue - 1);

    private readonly TimeSpan? _limit;
    private readonly CancellationToken _first;
    private readonly CancellationToken _second;
    private readonly CancellationTokenSource? _source;

    public Deadline(TimeSpan? limit, CancellationToken first, CancellationToken second = default)
    {
        (_limit, _first, _second) = (limit, first, second);
        if (limit is not null || second.CanBeCanceled)
            _source = CancellationTokenSource.CreateLinkedTokenSource(first, second);
        if (limit <= Longest)
            _source!.CancelAfter(limit.Value);
        Token = _source?.Token ?? first;
    }

    public CancellationToken Token { get; }

    /// <summary>Takes one step of work that watches <see cref="Token"/>.</summary>
    public bool MoveNext(IEnumerator items)
    {
        try
        {
            Token.ThrowIfCancellationRequested();
            return items.MoveNext();
        }
        catch (OperationCanceledException stop) when (Token.IsCancellationRequested)
        {
            throw Explain(stop);
        }
    }

    /// <summary>What the caller should see once <see cref="Token"/> has stopped the work.</summary>
    public Exception Explain(OperationCanceledException stop) =>
        _first.IsCancellationRequested ? new OperationCanceledException(stop.Message, stop, _first)
        : _second.IsCancellationRequested ? new OperationCanceledException(stop.Message, stop, _second)
        : new TimeoutException(
            string.Create(CultureInfo.InvariantCulture, $"The request was stopped at its time limit of {_limit?.TotalSeconds:0.###} s."));

    public void Dispose() => _source?.Dispose();
}
