using System.Text;
using Idem.Engine.Formats.Input;

namespace Idem.Engine.Formats;

/// <summary>Reads a query, an update or rules whole, with the care that data gets: byte-order marks, UTF-16, gzip and bad bytes.</summary>
internal static class TextInput
{
    /// <summary>The most characters that are read, unless the caller has a limit of its own.</summary>
    public const int DefaultMaxLength = 256 << 20;

    /// <exception cref="IdemException">The file cannot be read, or is not text in its encoding.</exception>
    public static string ReadFile(string path, Encoding? encoding = null, int maxLength = DefaultMaxLength) =>
        Read(Source.OfFile(path), encoding, maxLength, CancellationToken.None);

    /// <summary>Reads the rest of a stream, which may be async-only, and leaves it open.</summary>
    public static Task<string> ReadAsync(Stream stream, string sourceName, Encoding? encoding, CancellationToken cancellation) =>
        ReadAsync(stream, sourceName, encoding, DefaultMaxLength, cancellation);

    public static Task<string> ReadAsync(
        Stream stream, string sourceName, Encoding? encoding, int maxLength, CancellationToken cancellation) =>
        OwnThread.Run(() => Read(Source.Of(stream, sourceName), encoding, maxLength, cancellation));

    public static string Read(Content content, int maxLength = DefaultMaxLength)
    {
        using var reader = content.OpenText();
        var text = new StringBuilder();
        char[] buffer = new char[4096];
        while (reader.Read(buffer) is > 0 and var read)
        {
            if (read > maxLength - text.Length)
                throw new LimitExceededException($"{content.Name}: The text is longer than the limit of {maxLength} characters.");
            text.Append(buffer, 0, read);
        }

        return text.ToString();
    }

    private static string Read(Source source, Encoding? encoding, int maxLength, CancellationToken cancellation)
    {
        using var content = Content.Open(source, encoding, onRead: null, cancellation);
        Sniffer.ThrowIfWebPage(content);
        return Read(content, maxLength);
    }
}
