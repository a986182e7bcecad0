using System.Buffers;
using System.Text;
using Idem.Engine.Formats.Input;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Idem.Hosting.Endpoint;

/// <summary>Reads a body whole before any of it is used, so that a slow client never keeps other writers waiting.</summary>
internal static class RequestBody
{
    private static readonly UTF8Encoding Strict = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public static async Task<ArraySegment<byte>> ReadAsync(HttpContext context, long limit, CancellationToken cancellation)
    {
        if (context.Request.ContentLength > limit)
            throw TooLarge(limit);

        // The endpoint's limit takes the place of the server's, which may be lower.
        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } server && server.MaxRequestBodySize <= limit)
            server.MaxRequestBodySize = null;
        var body = await CopyAsync(context.Request.Body, limit, limit, cancellation).ConfigureAwait(false);
        return await DecompressAsync(body, limit, limit, cancellation).ConfigureAwait(false);
    }

    /// <summary>Unpacks gzip here, where <paramref name="room"/> bounds it. The readers would unpack any amount.</summary>
    public static async Task<ArraySegment<byte>> DecompressAsync(
        ArraySegment<byte> bytes, long room, long limit, CancellationToken cancellation)
    {
        if (!IsGzip(bytes))
            return bytes;

        using var unpacking = new GunzipStream(Open(bytes), "request", cancellation);
        var unpacked = await CopyAsync(unpacking, room, limit, cancellation).ConfigureAwait(false);
        return IsGzip(unpacked) ? throw new Refusal(StatusCodes.Status415UnsupportedMediaType, "The body is compressed twice.") : unpacked;
    }

    public static async Task<ArraySegment<byte>> CopyAsync(Stream source, long room, long limit, CancellationToken cancellation)
    {
        using var copy = new MemoryStream();
        using var buffer = MemoryPool<byte>.Shared.Rent(1 << 16);
        while (await source.ReadAsync(buffer.Memory, cancellation).ConfigureAwait(false) is > 0 and var read)
        {
            if (copy.Length + read > room)
                throw TooLarge(limit);
            copy.Write(buffer.Memory.Span[..read]);
        }

        return new ArraySegment<byte>(copy.GetBuffer(), 0, (int)copy.Length);
    }

    public static MemoryStream Open(ArraySegment<byte> bytes) => new(bytes.Array!, bytes.Offset, bytes.Count, writable: false);

    /// <summary>Refuses what is not UTF-8, since guessing would change the user's terms.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string what)
    {
        try
        {
            return Strict.GetString(bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[3..] : bytes);
        }
        catch (DecoderFallbackException bad)
        {
            throw new Refusal(StatusCodes.Status400BadRequest, $"{what} is not UTF-8, from byte {bad.Index + 1} on.");
        }
    }

    private static bool IsGzip(ArraySegment<byte> bytes) => bytes is [0x1F, 0x8B, ..];

    private static Refusal TooLarge(long limit) =>
        new(StatusCodes.Status413PayloadTooLarge, $"The request is larger than the endpoint's MaxRequestBytes, which is {limit} bytes.");
}
