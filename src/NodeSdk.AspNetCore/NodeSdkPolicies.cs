namespace NodeSdk.AspNetCore;

/// <summary>
/// The names of the authorization policies that guard the API. Where the application has not defined one, the next stricter one
/// that it has defined applies, and failing that the API key.
/// </summary>
public static class NodeSdkPolicies
{
    /// <summary>Allows reading workflows, runs, history and variables.</summary>
    public const string View = ApiGuard.ViewPolicy;

    /// <summary>Allows starting, cancelling and resuming runs.</summary>
    public const string Run = ApiGuard.RunPolicy;

    /// <summary>
    /// Allows changing workflows, variables and credentials. Whoever may do that can run any node, and so reach all that the host can.
    /// </summary>
    public const string Administer = ApiGuard.AdministerPolicy;
}
