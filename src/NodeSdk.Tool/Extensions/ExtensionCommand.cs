using System.CommandLine;
using NodeSdk.CommandLine;
using NodeSdk.Hosting;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Tool.Extensions;

/// <summary>The <c>extension</c> command, whose subcommands install, list, enable, disable and remove extensions.</summary>
internal sealed class ExtensionCommand : Command
{
    private const string DefaultFolder = "extensions";

    private readonly Terminal _terminal;
    private readonly ToolOptions _tool;
    private readonly TemporaryFolders _temporaryFolders;
    private readonly Argument<string> _source = new("source")
    {
        Description = "A zip, a project, a built folder, or the id of a NuGet package.",
    };
    private readonly Argument<string> _id = new("id") { Description = "The extension's id." };
    private readonly Option<string> _version = new("--package-version")
    {
        Description = "The package's version. The default is the latest stable one.",
        HelpName = "VERSION",
    };
    private readonly Option<string> _feed = new("--source")
    {
        Description = "A NuGet feed to search besides the configured ones.",
        HelpName = "FEED",
    };
    private readonly Option<string[]> _approve = new("--approve")
    {
        Description = "Permissions to approve, separated by commas.",
        HelpName = "PERMISSIONS",
    };
    private readonly Option<bool> _yes = new("--yes", "-y") { Description = "Approve every permission that it asks for." };

    public ExtensionCommand(Terminal terminal, ToolOptions tool, TemporaryFolders temporaryFolders)
        : base(
            "extension",
            $"Manage a folder of extensions: the first of --extensions or of NODESDK_EXTENSIONS, or else ./{DefaultFolder}."
        )
    {
        _terminal = terminal;
        _tool = tool;
        _temporaryFolders = temporaryFolders;
        AddSubcommand(new("install", "Install or update an extension.") { _source, _version, _feed, _approve, _yes }, InstallAsync);
        AddSubcommand(new("list", "List the extensions."), List);
        AddSubcommand(new("enable", "Enable an extension, and approve what it asks for.") { _id, _approve, _yes }, Enable);
        AddSubcommand(new("disable", "Disable an extension.") { _id }, Disable);
        AddSubcommand(new("remove", "Delete an extension, and its approvals.") { _id }, Remove);
    }

    private static void List(ExtensionFolder folder, ParseResult parsed) => folder.List();

    private static bool NamesProject(string source) =>
        PackageFolders.HasProject(source) || source.EndsWith(".csproj", StringComparison.OrdinalIgnoreCase);

    private static bool NamesPackage(string source)
    {
        bool looksLikeFile = Path.Exists(source) || Path.GetExtension(source).ToUpperInvariant() is ".ZIP" or ".DLL" or ".NUPKG";
        return !looksLikeFile && NuGetSource.IsPackageId(source);
    }

    private async Task InstallAsync(ExtensionFolder folder, ParseResult parsed, CancellationToken cancellationToken)
    {
        string source = parsed.GetRequiredValue(_source);
        string built = source;
        if (NamesProject(source))
        {
            built = _temporaryFolders.Create();
            await PackCommand.PublishAsync(source, built, cancellationToken);
        }
        else if (NamesPackage(source))
        {
            string? version = parsed.GetValue(_version);
            built = await NuGetSource.FetchAsync(source, version, parsed.GetValue(_feed), _temporaryFolders, cancellationToken);
        }

        folder.Install(built, source, CreatePrompt(parsed));
    }

    private void Enable(ExtensionFolder folder, ParseResult parsed) => folder.Enable(parsed.GetRequiredValue(_id), CreatePrompt(parsed));

    private void Disable(ExtensionFolder folder, ParseResult parsed) => folder.Disable(parsed.GetRequiredValue(_id));

    private void Remove(ExtensionFolder folder, ParseResult parsed) => folder.Remove(parsed.GetRequiredValue(_id));

    private PermissionPrompt CreatePrompt(ParseResult parsed)
    {
        string[] lists = parsed.GetValue(_approve) ?? [];
        string[] permissions = [.. lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];
        return new PermissionPrompt(_terminal, permissions, approvesAll: parsed.GetValue(_yes));
    }

    /// <summary>Adds a subcommand whose action blocks. It runs on another thread, so that Ctrl+C ends even a wait for an answer.</summary>
    private void AddSubcommand(Command command, Action<ExtensionFolder, ParseResult> action) =>
        AddSubcommand(command, (folder, parsed, token) => Task.Run(() => action(folder, parsed), token).WaitAsync(token));

    private void AddSubcommand(Command command, Func<ExtensionFolder, ParseResult, CancellationToken, Task> action)
    {
        Subcommands.Add(command);
        command.SetAction((parsed, token) => RunInFolderAsync(action, parsed, token));
    }

    private async Task<int> RunInFolderAsync(
        Func<ExtensionFolder, ParseResult, CancellationToken, Task> action,
        ParseResult parsed,
        CancellationToken cancellationToken
    )
    {
        try
        {
            string root = _tool.GetExtensionPaths(parsed).Concat(ExtensionOptions.PathsFromEnvironment()).FirstOrDefault(DefaultFolder);
            await action(new ExtensionFolder(root, _terminal, _temporaryFolders), parsed, cancellationToken);
            return ExitCodes.Completed;
        }
        catch (UnauthorizedAccessException e)
        {
            throw new UserErrorException($"error: {e.Message}");
        }
    }
}
