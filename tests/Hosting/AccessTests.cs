using System.Security.Claims;
using System.Text.Encodings.Web;
using Idem.Hosting.Tests.Fixtures;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Idem.Hosting.Tests;

public sealed class AccessTests
{
    [Fact]
    public async Task An_endpoint_is_read_only_until_updates_are_allowed()
    {
        await using var server = new Server(builder => builder.Services.AddKnowledgeGraph());
        await server.App.StartAsync();

        (await ReadEveryWayAsync(server)).ShouldBe([200]);
        (await WriteEveryWayAsync(server)).ShouldBe([403]);
        server.Graph.Snapshot().Version.ShouldBe(0);
    }

    [Theory]
    [InlineData(true, "Origin: https://elsewhere.example")]
    [InlineData(true, "Origin: null")]
    [InlineData(true, "Origin: http://127.0.0.1:1")]
    [InlineData(true, "Origin: OWN.elsewhere.example")]
    [InlineData(true, "Sec-Fetch-Site: cross-site")]
    [InlineData(true, "Sec-Fetch-Site: same-site", "Origin: https://sibling.example")]
    [InlineData(false, "Origin: OWN")]
    [InlineData(false, "Sec-Fetch-Site: same-origin", "Origin: https://name-at-the-proxy.example")]
    [InlineData(false, "Sec-Fetch-Site: cross-site", "Origin: https://admin.example")]
    [InlineData(false)]
    public async Task Only_the_endpoints_own_pages_and_allowed_origins_may_write(bool isRefused, params string[] headers)
    {
        await using var server = await Server.StartAsync(endpoint => endpoint.AllowedOrigins.Add("https://admin.example"));
        headers = [.. headers.Select(header => header.Replace("OWN", server.Origin, StringComparison.Ordinal))];

        (await ReadEveryWayAsync(server, headers)).ShouldBe([200]);
        (await WriteEveryWayAsync(server, headers)).ShouldBe(isRefused ? [403] : [200, 201]);
        (server.Graph.Snapshot().Version == 1).ShouldBe(isRefused);
    }

    [Theory]
    [InlineData("readers", "writers", null, 401, 401)]
    [InlineData("readers", "writers", "readers", 200, 403)]
    [InlineData("readers", "writers", "writers", 403, 200)]
    [InlineData(null, "writers", null, 200, 401)]
    [InlineData("readers", null, "writers", 403, 403)]
    [InlineData("readers", null, "readers", 200, 200)]
    public async Task Reads_and_writes_each_meet_their_policy(string? readPolicy, string? writePolicy, string? role, int read, int write)
    {
        await using var server = await Server.StartAsync(
            endpoint => (endpoint.ReadPolicy, endpoint.WritePolicy) = (readPolicy, writePolicy),
            services: services =>
            {
                services.AddWebEncoders().AddSingleton(TimeProvider.System)
                    .AddAuthenticationCore(options => options.AddScheme<RoleHeader>("role", null));
                services.AddAuthorizationBuilder()
                    .AddPolicy("readers", policy => policy.RequireRole("readers"))
                    .AddPolicy("writers", policy => policy.RequireRole("writers"));
            });
        string[] headers = role is null ? [] : [$"Role: {role}"];

        (await ReadEveryWayAsync(server, headers)).ShouldBe([read]);
        (await WriteEveryWayAsync(server, headers)).ShouldBe(write == 200 ? [200, 201] : [write]);
        (server.Graph.Snapshot().Version > 1).ShouldBe(write == 200);
    }

    private static async Task<int[]> ReadEveryWayAsync(Server server, params string[] headers) => Statuses(
        await server.QueryAsync("ASK {}", headers),
        await server.SendAsync("POST", "/sparql", new FormUrlEncodedContent([new("query", "ASK {}")]), headers),
        await server.SendAsync("POST", "/sparql", Server.Body("ASK {}", "application/sparql-query"), headers),
        await server.SendAsync("GET", "/sparql", null, headers),
        await server.SendAsync("HEAD", "/sparql?default", null, headers),
        await server.SendAsync("GET", "/sparql?default", null, headers));

    private static async Task<int[]> WriteEveryWayAsync(Server server, params string[] headers)
    {
        const string Triple = "<urn:s> <urn:p> <urn:o> .";
        var file = new StringContent(Triple);
        return Statuses(
            await server.UpdateAsync($"INSERT DATA {{ {Triple} }}", headers),
            await server.SendAsync("POST", "/sparql", new FormUrlEncodedContent([new("update", "CLEAR ALL")]), headers),
            await server.SendAsync("POST", "/sparql?update=CLEAR+ALL", new FormUrlEncodedContent([]), headers),
            await server.SendAsync("POST", "/sparql", Server.Body(Triple, "text/turtle"), headers),
            await server.SendAsync("POST", "/sparql", new MultipartFormDataContent { { file, "file", "a.nt" } }, headers),
            await server.SendAsync("POST", "/sparql?default", Server.Body(Triple, "text/plain"), headers),
            await server.SendAsync("PUT", "/sparql/graphs/one", Server.Body(Triple, "text/turtle"), headers),
            await server.SendAsync("DELETE", "/sparql?default", null, headers));
    }

    private static int[] Statuses(params Reply[] replies) => [.. replies.Select(reply => reply.Status).Distinct().Order()];

    private sealed class RoleHeader(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logging, UrlEncoder encoder)
        : AuthenticationHandler<AuthenticationSchemeOptions>(options, logging, encoder)
    {
        protected override Task<AuthenticateResult> HandleAuthenticateAsync() => Task.FromResult(Request.Headers["Role"] is [{ } role]
            ? AuthenticateResult.Success(new(new ClaimsPrincipal(new ClaimsIdentity([new Claim(ClaimTypes.Role, role)], "role")), "role"))
            : AuthenticateResult.NoResult());
    }
}
