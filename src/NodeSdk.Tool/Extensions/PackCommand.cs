using System.CommandLine;
using NodeSdk.CommandLine;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Tool.Extensions;

/// <summary>The <c>pack</c> command, which builds an extension and zips it.</summary>
internal sealed class PackCommand : Command
{
    private readonly Terminal _terminal;
    private readonly TemporaryFolders _temporaryFolders;
    private readonly Argument<string> _project = new("project")
    {
        Description = "The project file, or its folder.",
        DefaultValueFactory = _ => ".",
    };
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "The folder for the zip.",
        HelpName = "DIR",
        DefaultValueFactory = _ => ".",
    };

    public PackCommand(Terminal terminal, TemporaryFolders temporaryFolders)
        : base("pack", "Build an extension, and zip it with its dependencies.")
    {
        _terminal = terminal;
        _temporaryFolders = temporaryFolders;
        Add(_project);
        Add(_output);
        SetAction(PackAsync);
    }

    /// <summary>Builds an extension's project, and puts it with its dependencies into <paramref name="folder"/>.</summary>
    public static async Task PublishAsync(string project, string folder, CancellationToken cancellationToken)
    {
        if (!Path.Exists(project))
        {
            throw UserErrorException.InFile(project, "There is no such project.");
        }

        await DotNet.PublishAsync(project, folder, "The project does not build.", cancellationToken);
    }

    /// <summary>Zips a published project into the folder <paramref name="output"/>, and returns the zip's path.</summary>
    private static string WriteZip(string project, string published, string output)
    {
        try
        {
            ExtensionManifest manifest = ExtensionPackage.FindMain(published).Manifest;
            string zip = Path.Combine(output, $"{manifest.Id}-{manifest.Version}.zip");
            new ExtensionZip(published).Write(zip);
            return zip;
        }
        catch (FormatException e)
        {
            throw UserErrorException.InFile(project, e.Message);
        }
        catch (UnauthorizedAccessException e)
        {
            throw UserErrorException.InFile(output, e.Message);
        }
    }

    private async Task<int> PackAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        string project = parsed.GetRequiredValue(_project);
        string output = parsed.GetRequiredValue(_output);
        string published = _temporaryFolders.Create();
        await PublishAsync(project, published, cancellationToken);
        _terminal.Out.WriteLine(WriteZip(project, published, output));
        return ExitCodes.Completed;
    }
}
