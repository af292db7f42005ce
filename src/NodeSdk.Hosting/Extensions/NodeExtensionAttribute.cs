namespace NodeSdk.Hosting;

/// <summary>
/// Makes an assembly an extension. It goes on one class that implements <see cref="IExtension"/>, and the generator makes the manifest from
/// it.
/// </summary>
/// <param name="id">See <see cref="Id"/>.</param>
/// <param name="version">See <see cref="Version"/>.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class NodeExtensionAttribute(string id, string version) : Attribute
{
    /// <summary>The id by which hosts know it, in lower-case letters, digits and hyphens.</summary>
    public string Id => id;

    /// <summary>Its semantic version.</summary>
    public string Version => version;

    /// <summary>The name shown to people. The default is made from the id.</summary>
    public string? Name { get; set; }

    /// <summary>What it does. The default is the class's XML summary.</summary>
    public string? Description { get; set; }

    /// <summary>Who made it.</summary>
    public string? Author { get; set; }

    /// <summary>Its licence, such as <c>MIT</c>.</summary>
    public string? License { get; set; }

    /// <summary>The http or https address of its source.</summary>
    public string? Repository { get; set; }

    /// <summary>The name of an icon.</summary>
    public string? Icon { get; set; }

    /// <summary>
    /// The versions of NodeSdk that it supports, as a NuGet range such as <c>[0.1,2.0)</c>. The default is the one that it is built with,
    /// or later.
    /// </summary>
    public string? NodeSdkVersions { get; set; }

    /// <summary>The extensions that it needs: each is an id, optionally followed by a space and a NuGet range.</summary>
    public string[] Requires { get; set; } = [];

    /// <summary>The feature flags that are on while it is active.</summary>
    public string[] Features { get; set; } = [];

    /// <summary>The permissions that it needs, as constants of <see cref="ExtensionPermission"/>.</summary>
    public string[] Permissions { get; set; } = [];
}
