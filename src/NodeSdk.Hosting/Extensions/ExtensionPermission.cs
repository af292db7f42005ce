using System.Diagnostics.CodeAnalysis;

namespace NodeSdk.Hosting;

/// <summary>
/// The permissions that an extension may ask for. The compiler checks that it asks for those it needs, and a host checks that they are
/// approved. They are not a sandbox.
/// </summary>
[SuppressMessage("Naming", "CA1711", Justification = "They are permissions, though not those of code access security.")]
public static class ExtensionPermission
{
    /// <summary>Connect to other machines.</summary>
    public const string Network = "network";

    /// <summary>Read files.</summary>
    public const string FilesystemRead = "filesystem:read";

    /// <summary>Write and delete files.</summary>
    public const string FilesystemWrite = "filesystem:write";

    /// <summary>Read variables and credentials.</summary>
    public const string VariablesRead = "variables:read";

    /// <summary>Change variables and credentials.</summary>
    public const string VariablesWrite = "variables:write";

    /// <summary>Add node types. It is the one permission that needs no approval.</summary>
    public const string NodesRegister = "nodes:register";

    /// <summary>Run a script in the editor.</summary>
    public const string UiPanel = "ui:panel";

    /// <summary>Use the clipboard from that script.</summary>
    public const string Clipboard = "clipboard";

    internal static readonly string[] All =
    [
        Network,
        FilesystemRead,
        FilesystemWrite,
        VariablesRead,
        VariablesWrite,
        NodesRegister,
        UiPanel,
        Clipboard,
    ];
}
