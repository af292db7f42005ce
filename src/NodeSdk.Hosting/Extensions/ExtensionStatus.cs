namespace NodeSdk.Hosting.Extensions;

/// <summary>Whether an extension is in use and, if it is not, the kind of reason.</summary>
internal enum ExtensionStatus
{
    Active,
    Disabled,

    /// <summary>It asks for a permission that nobody has approved.</summary>
    Unapproved,
    Failed,
}
