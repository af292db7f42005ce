using System.Text.RegularExpressions;

namespace NodeSdk.Packaging.Tests;

/// <summary>The solution's packages, packed once into a folder outside the checkout, where projects can be made that use them.</summary>
public sealed class PackedFeed : IAsyncLifetime, IDisposable
{
    public const string NotifyPackage = "NodeSdk.Samples.Notify";

    /// <summary>The packages' version, which is unique so that no cached package can stand in for these.</summary>
    public string Version { get; } = $"0.0.1-test{DateTime.UtcNow.Ticks}";

    internal TempFolder Folder { get; } = new();

    public string Feed => Folder["feed"];

    /// <summary>The folder where the project templates are installed, in place of the user's own.</summary>
    private string TemplateHive => Folder["hive"];

    public string Tool => Path.Combine(Folder["tool"], "nodesdk");

    public async Task InitializeAsync()
    {
        await PackAsync();
        await WriteNuGetConfigAsync();

        string templates = Path.Combine(Feed, $"NodeSdk.Templates.{Version}.nupkg");
        await DotnetAsync(Folder.Root, "new", "install", templates, "--debug:custom-hive", TemplateHive);
        await DotnetAsync(
            Folder.Root,
            "tool",
            "install",
            "NodeSdk.Tool",
            "--version",
            Version,
            "--tool-path",
            Folder["tool"],
            "--source",
            Feed
        );
    }

    /// <summary>Runs <c>dotnet new</c> with the packed project templates.</summary>
    public Task NewAsync(string folder, params string[] arguments) =>
        DotnetAsync(folder, ["new", .. arguments, "--debug:custom-hive", TemplateHive]);

    /// <summary>Writes a project that treats warnings as errors, and returns its folder.</summary>
    public string WriteProject(string name, string package, string properties = "", string items = "", string sdk = "Microsoft.NET.Sdk")
    {
        Folder.Write(
            $"{name}/{name}.csproj",
            $"""
            <Project Sdk="{sdk}">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <Nullable>enable</Nullable>
                <ImplicitUsings>enable</ImplicitUsings>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <NuGetAudit>false</NuGetAudit>
                {properties}
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="{package}" Version="{Version}" />
                {items}
              </ItemGroup>
            </Project>
            """
        );
        return Folder[name];
    }

    /// <summary>Copies a sample's code and graphs into the project of the same name.</summary>
    public void CopySample(string name)
    {
        string sample = Repository.PathOf($"samples/{name}");
        foreach (string file in Directory.GetFiles(sample, "*.cs"))
        {
            Folder.Write(Path.Combine(name, Path.GetFileName(file)), File.ReadAllBytes(file));
        }

        string graphs = Path.Combine(sample, "graphs");
        if (Directory.Exists(graphs))
        {
            Folder.CopyFrom(graphs, Path.Combine(name, "graphs"));
        }
    }

    /// <summary>Packs the Notify sample as its author would, once, and returns the folder feed that has it.</summary>
    public async Task<string> PackNotifyAsync()
    {
        string feed = Folder["authors-feed"];
        if (Directory.Exists(feed))
        {
            return feed;
        }

        string versions = File.ReadAllText(Repository.PathOf("Directory.Packages.props"));
        string mailKitVersion = Regex.Match(versions, "\"MailKit\" Version=\"(.+)\"").Groups[1].Value;
        string project = WriteProject(
            "Notify",
            "NodeSdk.Hosting",
            $"<PackageId>{NotifyPackage}</PackageId><NoWarn>NU5104</NoWarn><IsAotCompatible>true</IsAotCompatible>",
            $"""<PackageReference Include="MailKit" Version="{mailKitVersion}" />"""
        );
        CopySample("Notify");
        await DotnetAsync(project, "pack", "--output", feed);
        return feed;
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Folder.Dispose();

    /// <summary>Runs a dotnet command that must succeed, and returns its output.</summary>
    private static async Task<string> DotnetAsync(string folder, params string[] arguments)
    {
        Finished finished = await Shell.RunAsync(folder, "dotnet", arguments);
        return finished.Succeeded().Out;
    }

    private async Task PackAsync()
    {
        string[] folders = ["--artifacts-path", Folder["build"], "--output", Feed];
        string[] properties = [$"-p:Version={Version}", "-p:PackWithoutBundle=true"];
        await DotnetAsync(Repository.Root, ["pack", "NodeSdk.sln", "-v:q", .. folders, .. properties]);
    }

    /// <summary>Has projects unpack these packages into this folder, and take all others from the machine's usual cache.</summary>
    private async Task WriteNuGetConfigAsync()
    {
        string listing = await DotnetAsync(Folder.Root, "nuget", "locals", "global-packages", "--list");
        string cache = listing.Split(':', 2)[1].Trim();
        Folder.Write(
            "nuget.config",
            $"""
            <configuration>
              <config><add key="globalPackagesFolder" value="{Folder["packages"]}" /></config>
              <fallbackPackageFolders><add key="machine" value="{cache}" /></fallbackPackageFolders>
              <packageSources><add key="packed" value="{Feed}" /></packageSources>
            </configuration>
            """
        );
    }
}

/// <summary>The tests that share one <see cref="PackedFeed"/>.</summary>
[CollectionDefinition(nameof(PackedFeed))]
public sealed class PackedFeedUsers : ICollectionFixture<PackedFeed>;
