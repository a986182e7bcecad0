using Idem.Engine.Formats;
using Idem.Engine.Formats.Input;
using Idem.Engine.Formats.Lexing;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Idem.Hosting.Endpoint;

/// <summary>One RDF document of a request, and what its headers say about reading it.</summary>
internal sealed record Upload(ArraySegment<byte> Bytes, RdfLoadOptions Options)
{
    public static bool IsMultipart(HttpRequest request) =>
        request.ContentType?.StartsWith("multipart/form-data", StringComparison.OrdinalIgnoreCase) == true;

    public static async Task<List<Upload>> ReadAllAsync(Exchange exchange)
    {
        if (!IsMultipart(exchange.Request))
        {
            var options = Describe(exchange.Request.ContentType, "body");
            return [new Upload(await exchange.ReadBodyAsync().ConfigureAwait(false), options)];
        }

        var body = await exchange.ReadBodyAsync().ConfigureAwait(false);
        try
        {
            return await ReadPartsAsync(exchange, body).ConfigureAwait(false) is { Count: > 0 } parts
                ? parts
                : throw new Refusal(StatusCodes.Status400BadRequest, "The form holds no file.");
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException)
        {
            throw new Refusal(StatusCodes.Status400BadRequest, $"The body is not multipart/form-data. {failure.Message}");
        }
    }

    private static async Task<List<Upload>> ReadPartsAsync(Exchange exchange, ArraySegment<byte> body)
    {
        _ = MediaTypeHeaderValue.TryParse(exchange.Request.ContentType, out var contentType);
        if (contentType is null || HeaderUtilities.RemoveQuotes(contentType.Boundary).Value is not { Length: > 0 and <= 200 } boundary)
            throw new InvalidDataException("Its Content-Type has no usable boundary.");

        var reader = new MultipartReader(boundary, RequestBody.Open(body));
        long limit = exchange.Options.MaxRequestBytes;
        long room = limit;
        List<Upload> parts = [];
        while (await reader.ReadNextSectionAsync(exchange.Cancellation).ConfigureAwait(false) is { } section)
        {
            // A form's plain fields have neither.
            string? file = section.AsFileSection()?.FileName;
            if (file is null && section.ContentType is null)
                continue;

            var bytes = await RequestBody.CopyAsync(section.Body, room, limit, exchange.Cancellation).ConfigureAwait(false);
            bytes = await RequestBody.DecompressAsync(bytes, room, limit, exchange.Cancellation).ConfigureAwait(false);
            room -= bytes.Count;
            parts.Add(new Upload(bytes, Describe(section.ContentType, Characters.Excerpt(file ?? "part"))));
        }

        return parts;
    }

    private static RdfLoadOptions Describe(string? contentType, string name)
    {
        _ = MediaTypeHeaderValue.TryParse(contentType, out var parsed);
        var format = RdfFormats.FromMediaType(contentType);
        if (format is null && contentType is not null && !SaysNothingOfSyntax(parsed?.MediaType.Value?.ToLowerInvariant()))
        {
            string known = string.Join(", ", Enum.GetValues<RdfFormat>().Select(RdfFormats.MediaTypeOf));
            throw new Refusal(StatusCodes.Status415UnsupportedMediaType, $"The Content-Type of a graph must be one of {known}.");
        }

        string? charset = parsed is null ? null : HeaderUtilities.RemoveQuotes(parsed.Charset).Value;
        var encoding = string.IsNullOrEmpty(charset) ? null : Content.FindEncoding(charset)
            ?? throw new Refusal(StatusCodes.Status415UnsupportedMediaType, $"The charset '{Characters.Excerpt(charset)}' is unknown.");
        return new RdfLoadOptions { Format = format, Encoding = encoding, SourceName = name };
    }

    // The syntax is then recognised from the content.
    private static bool SaysNothingOfSyntax(string? mediaType) => mediaType
        is "text/plain" or "text/xml" or "application/xml" or "application/json"
        or "application/octet-stream" or "application/gzip" or "application/x-gzip";
}
