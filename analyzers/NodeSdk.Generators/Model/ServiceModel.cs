namespace NodeSdk.Generators.Model;

/// <summary>One argument of a node's constructor. <paramref name="Key"/> and <paramref name="Fallback"/> are C# expressions.</summary>
internal sealed record ServiceModel(ServiceKind Kind, string TypeName, string? Key = null, string? Fallback = null);

/// <summary>Where an argument of a node's constructor comes from.</summary>
internal enum ServiceKind
{
    Required,
    Optional,

    /// <summary>An <c>ILogger&lt;T&gt;</c>; the type name is that of <c>T</c>.</summary>
    Logger,

    /// <summary>No service: the parameter's default is passed.</summary>
    Default,
}
