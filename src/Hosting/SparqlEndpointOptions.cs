namespace Idem;

/// <summary>What a SPARQL endpoint allows, and to whom.</summary>
public sealed class SparqlEndpointOptions
{
    /// <summary>The key of the graph to serve, if it was registered under one.</summary>
    public string? GraphKey { get; set; }

    /// <summary>Whether updates, and writes of the Graph Store Protocol, are accepted. By default the endpoint is read-only.</summary>
    public bool AllowUpdates { get; set; }

    /// <summary>The name of the authorization policy that reads must meet. By default anybody may read.</summary>
    public string? ReadPolicy { get; set; }

    /// <summary>The name of the authorization policy that writes must meet. The default is <see cref="ReadPolicy"/>.</summary>
    public string? WritePolicy { get; set; }

    /// <summary>
    /// How long a request may take, sending its results included. The default is 30 seconds;
    /// <see cref="System.Threading.Timeout.InfiniteTimeSpan"/> lifts the limit.
    /// </summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>The largest body of a request, before and after it is decompressed. The default is 32 MiB.</summary>
    public long MaxRequestBytes { get; set; } = 32 << 20;

    /// <summary>Origins besides the endpoint's own, such as <c>https://admin.example.org</c>, whose pages may send writes.</summary>
    public IList<string> AllowedOrigins { get; } = [];

    internal IEnumerable<string> Problems()
    {
        if (Timeout != System.Threading.Timeout.InfiniteTimeSpan && (Timeout <= TimeSpan.Zero || Timeout > TimeSpan.FromDays(30)))
            yield return $"{nameof(Timeout)} must be greater than zero and at most 30 days, or infinite.";
        if (MaxRequestBytes is < 1 or > 1 << 30)
            yield return $"{nameof(MaxRequestBytes)} must be between 1 byte and 1 GiB.";
        foreach (string origin in AllowedOrigins.Where(origin => !IsOrigin(origin)))
            yield return $"{nameof(AllowedOrigins)} holds '{origin}', but an origin is a scheme, a host and perhaps a port, with no path.";
    }

    private static bool IsOrigin(string origin) =>
        Uri.TryCreate(origin, UriKind.Absolute, out var uri) && uri.Host != ""
        && uri.GetLeftPart(UriPartial.Authority).Equals(origin, StringComparison.OrdinalIgnoreCase);
}
