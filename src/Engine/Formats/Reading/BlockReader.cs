using Idem.Engine.Facts;
using Idem.Engine.Formats.Input;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading;

/// <summary>
/// Reads a document on all workers. They take turns to cut a block of whole lines from the stream, and parse side by side.
/// Blocks are accepted in the order of the file, so line numbers and the first error are those of a sequential reader,
/// and whatever was parsed beyond a hand-over to one is dropped.
/// </summary>
/// <param name="document">What is being read.</param>
/// <param name="input">The part of it to read.</param>
/// <param name="smallLength">A size that holds all of it, if it is too small to share.</param>
internal abstract class BlockReader(Document document, Remainder input, int? smallLength)
{
    /// <summary>Small enough to be still in the cache when it is parsed.</summary>
    protected const int BlockBytes = 1 << 18;

    private const int MostBlocksAhead = 64;

    private readonly object _turn = new();
    private readonly Queue<Block> _unaccepted = [];
    private readonly Stack<byte[]> _spareBuffers = [];
    private readonly Bytes _tail = new();
    private long _linesAccepted;
    private bool _stopped;

    protected Document Document => document;

    /// <summary>How far a block may grow in search of a boundary.</summary>
    protected abstract int LargestBlock { get; }

    /// <summary>Returns the part of the document that is left to a sequential parser of Turtle, if there is one.</summary>
    public Remainder? Read(Workers workers, Func<int, QuadSink> sinkOf)
    {
        workers.Run(inParallel: smallLength is null, worker => Work(NewParser(sinkOf(worker))));
        if (!_unaccepted.TryDequeue(out var first))
            return null;
        if (first.Error is { } error)
            throw Skips.Shift(error, _linesAccepted);

        Accept(first);
        var readAhead = new Bytes().Append(first.Text[first.HandOver!.Value..]);
        foreach (var block in _unaccepted)
            readAhead.Append(block.Text);
        var place = _linesAccepted == 0 ? input.Place : new Place(input.Place.Line + _linesAccepted, 1);
        return new Remainder(new RewoundStream(readAhead.Append(_tail.Span).Memory, input.Bytes), place);
    }

    /// <summary>A parser for one worker.</summary>
    protected abstract Action<Block> NewParser(QuadSink sink);

    /// <summary>The last place where a text may be cut, or 0.</summary>
    protected abstract int LastBoundary(ReadOnlySpan<byte> text);

    /// <summary>The error for a block that cannot be cut, or null to hand it over.</summary>
    protected virtual SyntaxException? OnNoBoundary() => null;

    private void Work(Action<Block> parse)
    {
        try
        {
            for (var block = Exchange(null); block is not null; block = Exchange(block))
                parse(block);
        }
        finally
        {
            lock (_turn)
            {
                _stopped = true;
                Monitor.PulseAll(_turn);
            }
        }
    }

    /// <summary>Hands in a parsed block, and returns the next to parse.</summary>
    private Block? Exchange(Block? parsed)
    {
        lock (_turn)
        {
            if (parsed is not null)
            {
                parsed.IsParsed = true;
                _stopped |= parsed is not { Error: null, HandOver: null };
            }

            while (_unaccepted.TryPeek(out var next) && next is { IsParsed: true, Error: null, HandOver: null })
            {
                Accept(_unaccepted.Dequeue());
                _spareBuffers.Push(next.Buffer);
                Monitor.PulseAll(_turn);
            }

            while (!_stopped && _unaccepted.Count >= MostBlocksAhead)
                Monitor.Wait(_turn);
            return _stopped ? null : Cut();
        }
    }

    private void Accept(Block block)
    {
        document.Load.Collect(block.Quads);
        if (block.Skips is not null)
            document.Skips.Add(block.Skips, _linesAccepted);
        _linesAccepted += block.Lines;
    }

    /// <summary>Reads the next block. Returns null if it needs no parsing.</summary>
    private Block? Cut()
    {
        // If the stream fails, no other worker may read on.
        _stopped = true;
        byte[] buffer = _spareBuffers.TryPop(out byte[]? spare) && spare.Length > 2 * _tail.Length
            ? spare
            : GC.AllocateUninitializedArray<byte>(_tail.Length + (smallLength ?? BlockBytes));
        _tail.Span.CopyTo(buffer);
        int filled = Fill(buffer, _tail.Length);
        int length;
        while ((length = filled < buffer.Length ? filled : LastBoundary(buffer)) == 0 && filled > 0 && filled <= LargestBlock)
        {
            Array.Resize(ref buffer, (int)Math.Min(2L * filled, LargestBlock + 1L));
            filled = Fill(buffer, filled);
        }

        var block = new Block(buffer, length, isLast: filled < buffer.Length);
        _tail.Clear().Append(buffer.AsSpan(length..filled));
        _unaccepted.Enqueue(block);
        if (length == 0 && filled > 0)
        {
            (block.Error, block.HandOver) = (OnNoBoundary(), 0);
            return null;
        }

        _stopped = block.IsLast;
        return block;
    }

    private int Fill(byte[] buffer, int filled) =>
        filled + input.Bytes.ReadAtLeast(buffer.AsSpan(filled), buffer.Length - filled, throwOnEndOfStream: false);
}
