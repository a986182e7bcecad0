using Idem.Engine.Formats.Lexing;
using Idem.Sparql.Syntax;

namespace Idem.Sparql.Updates;

/// <summary>LOAD, from the files and addresses that the host allows. It takes data only, never rules.</summary>
internal static class Loading
{
    internal const int MostRedirects = 10;

    private const string Accepted =
        "text/turtle, application/n-triples, application/trig, application/n-quads, "
        + "application/rdf+xml;q=0.8, application/ld+json;q=0.7, */*;q=0.1";

    // Redirects are followed by hand, since each must be allowed too.
    private static readonly Lazy<HttpClient> Client = new(() => new HttpClient(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        PooledConnectionLifetime = TimeSpan.FromMinutes(2),
    }));

    public static async Task ApplyAsync(Load load, GraphTransaction transaction)
    {
        var write = transaction.Write;
        long addedBefore = write.Result.Added;
        try
        {
            await ReadAsync(load, transaction, new LoadLocations(write.Options.AllowedLoadLocations)).ConfigureAwait(false);
        }
        catch (Exception error) when (IsFailureToRead(error) && !write.Cancellation.IsCancellationRequested)
        {
            // A huge load that has begun to add cannot be taken back alone, so not even SILENT passes over its failure.
            string reason = $"Cannot load {load.Source}. {error.Message}";
            if (!load.IsSilent || write.Result.Added != addedBefore)
                throw load.Failure(reason, error);
            write.Result.WarningList.Add($"{load.Place}: {reason}");
        }
    }

    private static bool IsFailureToRead(Exception error) =>
        error is IdemException or IOException or UnauthorizedAccessException or HttpRequestException or OperationCanceledException;

    private static async Task ReadAsync(Load load, GraphTransaction transaction, LoadLocations allowed)
    {
        string iri = load.Source.Value;
        var options = new RdfLoadOptions { Graph = load.Graph, BaseIri = iri, SourceName = iri, AllowsRules = false };
        if (!Uri.TryCreate(iri, UriKind.Absolute, out var address))
            throw NotAllowed("It");
        if (allowed.AllowedPath(address) is { } path)
        {
            using var file = File.Exists(path) ? File.OpenRead(path) : throw new IdemException("There is no such file.");
            await transaction.LoadAsync(file, options).ConfigureAwait(false);
            return;
        }

        var cancellation = transaction.Write.Cancellation;
        using var response = await FetchAsync(address, allowed, cancellation).ConfigureAwait(false);
        if (response.RequestMessage?.RequestUri is { } last && last != address)
            options = options with { BaseIri = last.AbsoluteUri };
        var content = await response.Content.ReadAsStreamAsync(cancellation).ConfigureAwait(false);
        await transaction.LoadAsync(content, options).ConfigureAwait(false);
    }

    private static async Task<HttpResponseMessage> FetchAsync(Uri address, LoadLocations allowed, CancellationToken cancellation)
    {
        for (int redirects = 0; redirects <= MostRedirects; redirects++)
        {
            if (!allowed.AllowsAddress(address))
                throw NotAllowed(redirects == 0 ? "It" : $"It redirects to {Characters.Excerpt(address.AbsoluteUri)}, which");

            // The whole body is read within the client's time limit, so a server that stalls cannot hold up every writer for ever.
            using var request = new HttpRequestMessage(HttpMethod.Get, address) { Headers = { { "Accept", Accepted } } };
            var response = await Client.Value.SendAsync(request, cancellation).ConfigureAwait(false);
            if (response.IsSuccessStatusCode)
                return response;

            response.Dispose();
            if ((int)response.StatusCode is not (>= 300 and < 400) || !Uri.TryCreate(address, response.Headers.Location, out address!))
                throw new IdemException($"The server answered with the status {(int)response.StatusCode}.");
        }

        throw new IdemException($"It redirects more than {MostRedirects} times.");
    }

    private static IdemException NotAllowed(string subject) =>
        new($"{subject} is not in a location that the option {nameof(KnowledgeGraphOptions.AllowedLoadLocations)} lists.");
}
