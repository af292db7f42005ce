using System.CommandLine;
using NodeSdk.CommandLine;
using NodeSdk.Hosting;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Tool.Extensions;

internal sealed class ExtensionCommand : Command
{
    private const string UsualFolder = "extensions";

    public ExtensionCommand(Terminal terminal, ToolOptions tool, Scratch scratch)
        : base("extension", $"Manage a folder of extensions: the first of --extensions or of NODESDK_EXTENSIONS, or else ./{UsualFolder}.")
    {
        var source = new Argument<string>("source") { Description = "A zip, a project, a built folder, or the id of a NuGet package." };
        var id = new Argument<string>("id") { Description = "The extension's id." };
        var version = new Option<string>("--package-version")
        {
            Description = "The package's version. The default is the latest stable one.",
            HelpName = "VERSION",
        };
        var feed = new Option<string>("--source")
        {
            Description = "A NuGet feed to search besides the configured ones.",
            HelpName = "FEED",
        };
        var approve = new Option<string[]>("--approve")
        {
            Description = "Permissions to approve, separated by commas.",
            HelpName = "PERMISSIONS",
        };
        var yes = new Option<bool>("--yes", "-y") { Description = "Approve every permission that it asks for." };

        AddAction(
            new("install", "Install or update an extension.") { source, version, feed, approve, yes },
            async (folder, parsed, token) =>
            {
                string given = parsed.GetRequiredValue(source);
                bool isPackage =
                    !Path.Exists(given)
                    && NuGetSource.IsPackageId(given)
                    && Path.GetExtension(given).ToUpperInvariant() is not (".ZIP" or ".DLL" or ".NUPKG");
                bool isProject = PackageFolders.HasProject(given) || given.EndsWith(".csproj", StringComparison.OrdinalIgnoreCase);
                string built =
                    isProject ? await PackCommand.PublishAsync(given, scratch.NewFolder(), token)
                    : isPackage ? await NuGetSource.FetchAsync(given, parsed.GetValue(version), parsed.GetValue(feed), scratch, token)
                    : given;
                folder.Install(built, given, ApprovalOf(parsed));
            }
        );
        Add(new("list", "List the extensions."), (folder, _) => folder.List());
        Add(new("enable", "Enable an extension, and approve what it asks for.") { id, approve, yes }, (folder, parsed) =>
            folder.Enable(parsed.GetRequiredValue(id), ApprovalOf(parsed))
        );
        Add(new("disable", "Disable an extension.") { id }, (folder, parsed) => folder.Disable(parsed.GetRequiredValue(id)));
        Add(new("remove", "Delete an extension, and its approvals.") { id }, (folder, parsed) =>
            folder.Remove(parsed.GetRequiredValue(id))
        );

        Approval ApprovalOf(ParseResult parsed) =>
            new(
                terminal,
                [.. (parsed.GetValue(approve) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))],
                parsed.GetValue(yes)
            );

        void Add(Command command, Action<ExtensionFolder, ParseResult> act) =>
            AddAction(command, (folder, parsed, token) => Task.Run(() => act(folder, parsed), token).WaitAsync(token));

        void AddAction(Command command, Func<ExtensionFolder, ParseResult, CancellationToken, Task> act)
        {
            Subcommands.Add(command);
            command.SetAction(
                async (parsed, token) =>
                {
                    try
                    {
                        await act(
                            new ExtensionFolder(
                                tool.GetExtensionPaths(parsed).Concat(ExtensionOptions.PathsFromEnvironment()).FirstOrDefault(UsualFolder),
                                terminal,
                                scratch
                            ),
                            parsed,
                            token
                        );
                        return ExitCodes.Completed;
                    }
                    catch (UnauthorizedAccessException e)
                    {
                        throw new UserErrorException($"error: {e.Message}");
                    }
                }
            );
        }
    }
}
