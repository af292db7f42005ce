using System.Buffers.Text;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Http;

/// <summary>What a route needs, from the least strict up.</summary>
internal enum Access
{
    View,
    Run,
    Administer,
}

/// <summary>Decides who may call the API.</summary>
internal sealed class ApiGuard(IServiceProvider services)
{
    public const string KeySetting = "NODESDK_API_KEY";
    public const string KeyFile = "api.key";

    public const string ViewPolicy = "NodeSdk.View";
    public const string RunPolicy = "NodeSdk.Run";
    public const string AdministerPolicy = "NodeSdk.Administer";

    private static readonly string[] Policies = [ViewPolicy, RunPolicy, AdministerPolicy];

    /// <summary>The key that is configured, or else the one in the data folder, which is made if it is not there.</summary>
    public string Key { get; } =
        FindConfiguredKey(services)
        ?? services
            .GetRequiredService<DataFolder>()
            .ReadOrCreate(KeyFile, () => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32)));

    public static string? FindConfiguredKey(IServiceProvider services) =>
        (services.GetService<IConfiguration>()?[KeySetting] ?? Environment.GetEnvironmentVariable(KeySetting))?.Trim()
            is { Length: > 0 } key
            ? key
            : null;

    /// <summary>False once it has answered the request with a refusal.</summary>
    public async Task<bool> AdmitAsync(HttpContext http, Access access)
    {
        foreach (string name in Policies[(int)access..])
        {
            if (services.GetService<IAuthorizationPolicyProvider>() is { } provider && await provider.GetPolicyAsync(name) is { } policy)
            {
                return await AdmitAsync(http, policy);
            }
        }

        const string Scheme = "Bearer ";
        string given = http.Request.Headers.Authorization.ToString();
        if (given.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) && Secrets.AreEqual(given[Scheme.Length..].Trim(), Key))
        {
            return true;
        }

        http.Response.Headers.WWWAuthenticate = "Bearer";
        throw new BadHttpRequestException(
            $"Send the API key as 'Authorization: Bearer <key>'. It is {KeySetting}, or else in the file {KeyFile} of the data folder.",
            StatusCodes.Status401Unauthorized
        );
    }

    private static async Task<bool> AdmitAsync(HttpContext http, AuthorizationPolicy policy)
    {
        // A policy may rest on a cookie, which a browser would also send with a form on another site.
        if (
            !HttpMethods.IsGet(http.Request.Method)
            && http.Request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site"
            && http.Request.Headers.Authorization.Count == 0
        )
        {
            throw new BadHttpRequestException(
                "A page on another origin may change nothing, unless it sends an Authorization header.",
                StatusCodes.Status403Forbidden
            );
        }

        IPolicyEvaluator evaluator = http.RequestServices.GetRequiredService<IPolicyEvaluator>();
        AuthenticateResult caller = await evaluator.AuthenticateAsync(policy, http);
        PolicyAuthorizationResult verdict = await evaluator.AuthorizeAsync(policy, caller, http, resource: http);
        if (!verdict.Succeeded && http.RequestServices.GetService<IAuthenticationService>() is null)
        {
            throw new BadHttpRequestException(
                "The application's policy does not allow this.",
                verdict.Challenged ? StatusCodes.Status401Unauthorized : StatusCodes.Status403Forbidden
            );
        }

        await http
            .RequestServices.GetRequiredService<IAuthorizationMiddlewareResultHandler>()
            .HandleAsync(_ => Task.CompletedTask, http, policy, verdict);
        return verdict.Succeeded;
    }
}
