namespace NodeSdk.Hosting.Http;

/// <summary>The access that a route needs, from the least strict to the strictest.</summary>
internal enum Access
{
    View,
    Run,
    Administer,
}
