using System.CommandLine;
using NodeSdk.CommandLine;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Tool.Extensions;

internal sealed class PackCommand : Command
{
    public PackCommand(Terminal terminal, Scratch scratch)
        : base("pack", "Build an extension, and zip it with its dependencies.")
    {
        var project = new Argument<string>("project") { Description = "The project file, or its folder.", DefaultValueFactory = _ => "." };
        var output = new Option<string>("--output", "-o")
        {
            Description = "The folder for the zip.",
            HelpName = "DIR",
            DefaultValueFactory = _ => ".",
        };
        Add(project);
        Add(output);
        SetAction(
            async (parsed, cancellationToken) =>
            {
                terminal.Out.WriteLine(
                    await PackAsync(
                        parsed.GetRequiredValue(project),
                        parsed.GetRequiredValue(output),
                        scratch.NewFolder(),
                        cancellationToken
                    )
                );
                return ExitCodes.Completed;
            }
        );
    }

    /// <summary>Builds a project into <paramref name="published"/>, and returns that.</summary>
    public static async Task<string> PublishAsync(string project, string published, CancellationToken cancellationToken)
    {
        await DotNet.PublishAsync(
            Path.Exists(project) ? project : throw UserErrorException.InFile(project, "There is no such project."),
            published,
            "The project does not build.",
            cancellationToken
        );
        return published;
    }

    private static async Task<string> PackAsync(string project, string output, string published, CancellationToken cancellationToken)
    {
        await PublishAsync(project, published, cancellationToken);
        try
        {
            ExtensionManifest manifest = ExtensionPackage.FindMain(published).Manifest;
            string zip = Path.Combine(output, $"{manifest.Id}-{manifest.Version}.zip");
            new ExtensionZip(published).Write(zip);
            return zip;
        }
        catch (Exception e) when (e is FormatException or UnauthorizedAccessException)
        {
            throw UserErrorException.InFile(e is FormatException ? project : output, e.Message);
        }
    }
}
