using System.IO.Compression;

namespace Idem.Engine.Formats.Input;

/// <summary>
/// Decompresses gzip, and refuses a file that was cut short, which <see cref="GZipStream"/> alone takes for a shorter file.
/// </summary>
internal sealed class GunzipStream(Stream compressed, string sourceName, CancellationToken cancellation) : ForwardStream
{
    private readonly GZipStream _gzip = new(new Padded(compressed), CompressionMode.Decompress);

    public override int Read(Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return _gzip.Read(buffer);
        }
        catch (InvalidDataException exception)
        {
            throw new IdemException(
                $"{sourceName}: The gzip data is damaged or cut short. Download or compress the file again.", exception);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _gzip.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>
    /// Adds one zero. After a whole member that is padding, and ends the reading; within one, the inflater asks for more.
    /// </summary>
    private sealed class Padded(Stream compressed) : ForwardStream
    {
        private bool _padded;

        public override int Read(Span<byte> buffer)
        {
            if (_padded)
                throw new InvalidDataException("The last member is incomplete.");
            if (compressed.Read(buffer) is > 0 and var read)
                return read;

            _padded = true;
            buffer[0] = 0;
            return 1;
        }
    }
}
