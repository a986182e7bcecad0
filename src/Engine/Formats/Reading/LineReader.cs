using Idem.Engine.Facts;
using Idem.Engine.Formats.Input;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading;

/// <summary>
/// Reads a line format on all workers. They take turns to cut a block of whole lines from the stream, and parse side by side.
/// Blocks are accepted in the order of the file, so line numbers and the first error are those of a sequential reader,
/// and what was parsed beyond the start of Turtle is dropped.
/// </summary>
internal sealed class LineReader(Document document, LineRules rules, Stream stream, int? smallLength)
{
    // Small enough to be still in the cache when it is parsed.
    private const int BlockBytes = 1 << 18;
    private const int MostBlocksAhead = 64;

    private readonly object _turn = new();
    private readonly Queue<Block> _unaccepted = [];
    private readonly Stack<byte[]> _spareBuffers = [];
    private readonly Bytes _partialLine = new();
    private long _linesAccepted;
    private bool _stopped;

    /// <summary>Returns the part of the document that is Turtle, if there is one.</summary>
    public Remainder? Read(Workers workers, Func<int, QuadSink> sinkOf)
    {
        workers.Run(inParallel: smallLength is null, worker => Work(new LineParser(document, sinkOf(worker), rules)));
        if (!_unaccepted.TryDequeue(out var first))
            return null;
        if (first.Error is { } error)
            throw Skips.Shift(error, _linesAccepted);

        Accept(first);
        var readAhead = new Bytes().Append(first.Text[first.TurtleStart!.Value..]);
        foreach (var block in _unaccepted)
            readAhead.Append(block.Text);
        return new Remainder(new RewoundStream(readAhead.Append(_partialLine.Span).Memory, stream), new Place(_linesAccepted + 1, 1));
    }

    private void Work(LineParser parser)
    {
        try
        {
            for (var block = Exchange(null); block is not null; block = Exchange(block))
                parser.Parse(block);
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
                _stopped |= parsed is not { Error: null, TurtleStart: null };
            }

            while (_unaccepted.TryPeek(out var next) && next is { IsParsed: true, Error: null, TurtleStart: null })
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
        byte[] buffer = _spareBuffers.TryPop(out byte[]? spare) && spare.Length > _partialLine.Length
            ? spare
            : GC.AllocateUninitializedArray<byte>(_partialLine.Length + (smallLength ?? BlockBytes));
        _partialLine.Span.CopyTo(buffer);
        int filled = Fill(buffer, _partialLine.Length);
        int length;
        while ((length = filled < buffer.Length ? filled : WholeLines(buffer)) == 0 && filled > 0 && filled <= LongestLine)
        {
            Array.Resize(ref buffer, (int)Math.Min(2L * filled, LongestLine + 1L));
            filled = Fill(buffer, filled);
        }

        var block = new Block(buffer, length, isLast: filled < buffer.Length);
        _partialLine.Clear().Append(buffer.AsSpan(length..filled));
        _unaccepted.Enqueue(block);
        if (length == 0 && filled > 0)
            return GiveUpOnLine(block);

        _stopped = block.IsLast;
        return block;
    }

    /// <summary>Room for two of the longest terms and two ordinary ones.</summary>
    private int LongestLine => (int)Math.Min(1 << 30, (2L * document.MaxTermLength) + BlockBytes);

    private int Fill(byte[] buffer, int filled) =>
        filled + stream.ReadAtLeast(buffer.AsSpan(filled), buffer.Length - filled, throwOnEndOfStream: false);

    /// <summary>A CR in the last byte does not count, since its LF may follow.</summary>
    private static int WholeLines(ReadOnlySpan<byte> text) => 1 + (text[^1] == '\r' ? text[..^1] : text).LastIndexOfAny((byte)'\n', (byte)'\r');

    /// <summary>Turtle may be all on one line, and its parser holds only a token at a time.</summary>
    private Block? GiveUpOnLine(Block block)
    {
        if (rules.Turtle == TurtleLines.Refused)
            block.Error = new SyntaxException(document.Name, 1, 1, $"This line is over {LongestLine} bytes long; see Limits.MaxTermLength.");
        else
            block.TurtleStart = 0;
        return null;
    }
}
