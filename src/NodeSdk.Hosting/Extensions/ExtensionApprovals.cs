using Microsoft.Extensions.Configuration;

namespace NodeSdk.Hosting.Extensions;

/// <summary>Checks an extension's permissions against those that its state, the configuration and the host's options approve.</summary>
internal sealed class ExtensionApprovals(ExtensionOptions options, IServiceProvider hostServices)
{
    /// <summary>Returns the permissions that the manifest asks for and nobody has approved.</summary>
    public string[] FindUnapproved(ExtensionManifest manifest, ExtensionState state) =>
        manifest.FindUnapproved([.. state.Approved, .. ApprovedByHost(manifest.Id)]);

    /// <summary>Tells an operator which permissions a package is waiting for, and how to approve them.</summary>
    public string DescribeHowToApprove(ExtensionPackage package, string[] unapproved)
    {
        ExtensionManifest manifest = package.Manifest!;
        string how = $"Set NodeSdk:Extensions:{manifest.Id}:Approve to that list";

        // The tool manages only the extensions that are in a folder of extensions.
        if (Path.GetDirectoryName(package.Source) == package.StateFolder)
        {
            string folder = package.StateFolder.Contains(' ') ? $"\"{package.StateFolder}\"" : package.StateFolder;
            how += $", or run 'nodesdk extension enable {manifest.Id} --extensions {folder}'";
        }

        string permissions = string.Join(", ", unapproved);
        return $"Version {manifest.Version} needs approval for {permissions}. {how}. {DescribeUnknown(manifest.Id)}".TrimEnd();
    }

    /// <summary>
    /// Describes the values that the host approves for an extension although they are no permissions. Returns null if there are none.
    /// </summary>
    public string? DescribeUnknown(string id)
    {
        string[] unknown = [.. ApprovedByHost(id).Except(ExtensionPermission.All)];
        return unknown.Length == 0 ? null : string.Join(' ', unknown.Select(Describe));

        static string Describe(string value) =>
            $"{Wording.Quote(value)} is approved, but is not a permission.{NearestName.Suggest(value, ExtensionPermission.All)}";
    }

    private IEnumerable<string> ApprovedByHost(string id)
    {
        // The setting is a list with commas, or an array, whose items the configuration holds as children.
        IConfigurationSection setting = ExtensionServices.SettingsOf(id, hostServices).GetSection("Approve");
        return setting
            .AsEnumerable()
            .SelectMany(item => item.Value?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [])
            .Concat(options.ApprovedFor(id));
    }
}
