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

/// <summary>Decides who may call the API: by the application's authorization policies if it has any, and otherwise by a key.</summary>
internal sealed class ApiGuard(IServiceProvider services)
{
    public const string KeySetting = "NODESDK_API_KEY";
    public const string KeyFile = "api.key";

    public const string ViewPolicy = "NodeSdk.View";
    public const string RunPolicy = "NodeSdk.Run";
    public const string AdministerPolicy = "NodeSdk.Administer";

    private const string BearerPrefix = "Bearer ";

    /// <summary>The policy of each <see cref="Access"/>, in the order of that enum.</summary>
    private static readonly string[] Policies = [ViewPolicy, RunPolicy, AdministerPolicy];

    /// <summary>The key that is configured, or else the one in the data folder, which is created if it is not there.</summary>
    public string Key { get; } = FindConfiguredKey(services) ?? services.GetRequiredService<DataFolder>().ReadOrCreate(KeyFile, CreateKey);

    /// <summary>Returns the key from the configuration or the environment, or null if it is missing or blank.</summary>
    public static string? FindConfiguredKey(IServiceProvider services)
    {
        string? key = services.GetService<IConfiguration>()?[KeySetting] ?? Environment.GetEnvironmentVariable(KeySetting);
        return string.IsNullOrWhiteSpace(key) ? null : key.Trim();
    }

    /// <summary>Checks that the caller has the given access.</summary>
    /// <returns>
    /// True if the request may go on, and false if the application's authentication has already responded with a refusal.
    /// </returns>
    /// <exception cref="BadHttpRequestException">The caller is refused, and no response has been written.</exception>
    public async Task<bool> AdmitAsync(HttpContext http, Access access)
    {
        // If the application has no policy for this access, the next stricter one that it has applies.
        foreach (string name in Policies[(int)access..])
        {
            if (services.GetService<IAuthorizationPolicyProvider>() is { } provider && await provider.GetPolicyAsync(name) is { } policy)
            {
                return await AdmitByPolicyAsync(http, policy);
            }
        }

        if (HasKey(http.Request))
        {
            return true;
        }

        http.Response.Headers.WWWAuthenticate = "Bearer";
        throw new BadHttpRequestException(
            $"Send the API key as 'Authorization: Bearer <key>'. It is {KeySetting}, or else in the file {KeyFile} of the data folder.",
            StatusCodes.Status401Unauthorized
        );
    }

    private static string CreateKey() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    private bool HasKey(HttpRequest request)
    {
        string header = request.Headers.Authorization.ToString();
        return header.StartsWith(BearerPrefix, StringComparison.OrdinalIgnoreCase)
            && Secrets.AreEqual(header[BearerPrefix.Length..].Trim(), Key);
    }

    private static async Task<bool> AdmitByPolicyAsync(HttpContext http, AuthorizationPolicy policy)
    {
        if (MayBeForged(http.Request))
        {
            throw new BadHttpRequestException(
                "A page on another origin may change nothing, unless it sends an Authorization header.",
                StatusCodes.Status403Forbidden
            );
        }

        IPolicyEvaluator evaluator = http.RequestServices.GetRequiredService<IPolicyEvaluator>();
        AuthenticateResult caller = await evaluator.AuthenticateAsync(policy, http);
        PolicyAuthorizationResult result = await evaluator.AuthorizeAsync(policy, caller, http, resource: http);

        // ASP.NET Core's handler writes a refusal through the authentication service, which the application may not have.
        if (!result.Succeeded && http.RequestServices.GetService<IAuthenticationService>() is null)
        {
            throw new BadHttpRequestException(
                "The application's policy does not allow this.",
                result.Challenged ? StatusCodes.Status401Unauthorized : StatusCodes.Status403Forbidden
            );
        }

        var handler = http.RequestServices.GetRequiredService<IAuthorizationMiddlewareResultHandler>();
        await handler.HandleAsync(_ => Task.CompletedTask, http, policy, result);
        return result.Succeeded;
    }

    /// <summary>
    /// Tells whether a request could be a cross-site forgery. A policy may rest on a cookie, which a browser would also send with a form
    /// on another site.
    /// </summary>
    private static bool MayBeForged(HttpRequest request) =>
        !HttpMethods.IsGet(request.Method)
        && request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site"
        && request.Headers.Authorization.Count == 0;
}
