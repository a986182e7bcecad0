namespace Idem.Engine.Formats.Input;

/// <summary>The raw bytes of a source. Every reader passes through here, so this is where a load is cancelled and measured.</summary>
internal sealed class SourceStream(Source source, Action<int>? onRead, CancellationToken cancellation) : ForwardStream
{
    private readonly Stream _stream = source.Open();
    private byte[]? _transfer;
    private bool _ended;

    public override int Read(Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();

        // A terminal reports its end only once.
        if (_ended || buffer.IsEmpty)
            return 0;

        int read = source.IsText || (source.IsFile && _stream.CanSeek) ? ReadAtOnce(buffer) : ReadWaiting(buffer);
        _ended = read == 0;
        onRead?.Invoke(read);
        return read;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && source.IsFile)
            _stream.Dispose();
        base.Dispose(disposing);
    }

    private int ReadAtOnce(Span<byte> buffer)
    {
        try
        {
            return _stream.Read(buffer);
        }
        catch (IOException exception)
        {
            throw new IdemException($"{source.Name}: The file cannot be read. {exception.Message}", exception);
        }
    }

    /// <summary>A request body refuses synchronous reads, and a pipe may ignore its token; so the wait is ours.</summary>
    private int ReadWaiting(Span<byte> buffer)
    {
        _transfer ??= new byte[1 << 16];
        var reading = _stream.ReadAsync(_transfer.AsMemory(0, Math.Min(_transfer.Length, buffer.Length)), cancellation);
        int read = reading.IsCompleted ? reading.Result : reading.AsTask().WaitAsync(cancellation).GetAwaiter().GetResult();
        _transfer.AsSpan(0, read).CopyTo(buffer);
        return read;
    }
}
