namespace NodeSdk.AspNetCore.Api;

/// <summary>The table of the API's routes.</summary>
internal static class Operations
{
    /// <summary>Every route, in the order in which the OpenAPI document lists them.</summary>
    public static Operation[] All { get; } =
    [
        .. CatalogApi.Operations,
        .. WorkflowApi.Operations,
        .. WorkflowCopyApi.Operations,
        .. RevisionApi.Operations,
        .. ImportApi.Operations,
        .. ModelApi.Operations,
        .. RunApi.Operations,
        .. TriggerApi.Operations,
        .. VariableApi.Operations,
        .. ExtensionApi.Operations,
    ];
}
