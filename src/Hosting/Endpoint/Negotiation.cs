using Idem.Engine.Formats;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace Idem.Hosting.Endpoint;

/// <summary>A format that the endpoint can send. One with a variant is sent only to a client that names it.</summary>
internal sealed record Offer<TFormat>(string MediaType, TFormat Format, string? Variant = null);

/// <summary>Chooses a format by the Accept header, as RFC 9110 describes. Among equals, the earlier offer wins.</summary>
internal static class Negotiation
{
    public static Offer<ResultFormat>[] Results { get; } =
    [
        new("application/sparql-results+json", ResultFormat.Json),
        new("application/sparql-results+xml", ResultFormat.Xml),
        new("text/csv", ResultFormat.SpreadsheetCsv, "spreadsheet"),
        new("text/csv", ResultFormat.Csv),
        new("text/tab-separated-values", ResultFormat.Tsv),
        new("application/json", ResultFormat.Json),
        new("application/xml", ResultFormat.Xml),
        new("text/plain", ResultFormat.Table),
    ];

    public static Offer<RdfFormat>[] Graphs { get; } =
    [
        .. Enum.GetValues<RdfFormat>().Select(format => new Offer<RdfFormat>(RdfFormats.MediaTypeOf(format), format)),
        new("application/json", RdfFormat.JsonLd),
        new("text/plain", RdfFormat.NTriples),
    ];

    public static Offer<TFormat> Choose<TFormat>(StringValues accept, Offer<TFormat>[] offers)
    {
        if (!MediaTypeHeaderValue.TryParseList(accept!, out var ranges))
            return offers[0];

        var best = offers.Select(offer => (Offer: offer, Fit: Fit(offer, ranges))).MaxBy(candidate => candidate.Fit);
        return best.Fit.Quality > 0 ? best.Offer : throw new Refusal(
            StatusCodes.Status406NotAcceptable,
            $"This answer can be sent as {string.Join(", ", offers.Select(offer => offer.MediaType).Distinct())}.");
    }

    // The most specific range that covers an offer gives its quality.
    private static (double Quality, int Specificity) Fit<TFormat>(Offer<TFormat> offer, IList<MediaTypeHeaderValue> ranges) => ranges
        .Where(range => offer.Variant is null || NameValueHeaderValue.Find(range.Parameters, "variant")?.Value == offer.Variant)
        .Select(range => (Quality: range.Quality ?? 1, Specificity: Specificity(range, offer.MediaType)))
        .Where(fit => fit.Specificity > 0)
        .DefaultIfEmpty()
        .MaxBy(fit => fit.Specificity);

    private static int Specificity(MediaTypeHeaderValue range, string mediaType) =>
        range.MatchesAllTypes ? 1
        : range.MatchesAllSubTypes && mediaType.StartsWith($"{range.Type}/", StringComparison.OrdinalIgnoreCase) ? 2
        : range.MediaType.Equals(mediaType, StringComparison.OrdinalIgnoreCase) ? 3
        : 0;
}
