using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Idem.Hosting.Endpoint;

/// <summary>Decides who may read and who may write.</summary>
internal sealed class Access(SparqlEndpointOptions options, IServiceProvider services)
{
    private readonly AuthorizationPolicy? _read = Find(options.ReadPolicy, services);
    private readonly AuthorizationPolicy? _write = Find(options.WritePolicy ?? options.ReadPolicy, services);

    /// <summary>If a policy is not met, the app's authentication has answered when this returns false.</summary>
    public async Task<bool> AdmitsAsync(HttpContext context, bool isWrite)
    {
        if (isWrite && !options.AllowUpdates)
            throw new Refusal(StatusCodes.Status403Forbidden, "This endpoint is read-only. Its owner can allow updates.");
        if (isWrite && IsFromForeignPage(context.Request))
            throw new Refusal(StatusCodes.Status403Forbidden, "Pages of other origins may write only if AllowedOrigins names them.");

        return (isWrite ? _write : _read) is not { } policy || await MeetsAsync(context, policy).ConfigureAwait(false);
    }

    private static AuthorizationPolicy? Find(string? name, IServiceProvider services) => name is null
        ? null
        : services.GetService<IAuthorizationPolicyProvider>()?.GetPolicyAsync(name).GetAwaiter().GetResult()
            ?? throw new InvalidOperationException($"MapSparql names the policy {name}, which AddAuthorization() has not defined.");

    // What the authorization middleware does. It cannot do it for us, since only the body tells a form's read from its write.
    private static async Task<bool> MeetsAsync(HttpContext context, AuthorizationPolicy policy)
    {
        var evaluator = context.RequestServices.GetRequiredService<IPolicyEvaluator>();
        var user = await evaluator.AuthenticateAsync(policy, context).ConfigureAwait(false);
        var verdict = await evaluator.AuthorizeAsync(policy, user, context, resource: context).ConfigureAwait(false);
        if (!verdict.Succeeded)
        {
            await context.RequestServices.GetRequiredService<IAuthorizationMiddlewareResultHandler>()
                .HandleAsync(_ => Task.CompletedTask, context, policy, verdict).ConfigureAwait(false);
        }

        return verdict.Succeeded;
    }

    // Any page can make a browser post a form here, with the user's cookies.
    // No page can forge these two headers, and other clients send neither.
    private bool IsFromForeignPage(HttpRequest request)
    {
        string? origin = request.Headers.Origin;
        if (origin is not null && options.AllowedOrigins.Contains(origin, StringComparer.OrdinalIgnoreCase))
            return false;

        // This one stays true behind a proxy that rewrites the host.
        if ((string?)request.Headers["Sec-Fetch-Site"] is { } site)
            return site is not ("same-origin" or "none");

        return origin is not null && !origin.EndsWith($"://{request.Headers.Host}", StringComparison.OrdinalIgnoreCase);
    }
}
