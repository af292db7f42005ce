using System.Text.RegularExpressions;

namespace NodeSdk.Packaging.Tests;

/// <summary>The solution's packages, packed once into a folder outside the checkout, where projects can be made that use them.</summary>
public sealed class PackedFeed : IAsyncLifetime, IDisposable
{
    public const string NotifyPackage = "NodeSdk.Samples.Notify";

    /// <summary>A version of its own, so that no cached package can stand in for these.</summary>
    public string Version { get; } = $"0.0.1-test{DateTime.UtcNow.Ticks}";

    internal TempFolder Folder { get; } = new();

    public string Feed => Folder["feed"];

    /// <summary>The templates are installed here rather than for the user.</summary>
    public string TemplateHive => Folder["hive"];

    public string Tool => Path.Combine(Folder["tool"], "nodesdk");

    public async Task InitializeAsync()
    {
        (
            await Shell.RunAsync(
                Repository.Root,
                "dotnet",
                "pack",
                "NodeSdk.sln",
                "-v:q",
                "--artifacts-path",
                Folder["build"],
                "--output",
                Feed,
                $"-p:Version={Version}",
                "-p:PackWithoutBundle=true"
            )
        ).Succeeded();

        // These packages are unpacked here, while all others come from the machine's usual cache.
        string cache = (await Shell.RunAsync(Folder.Root, "dotnet", "nuget", "locals", "global-packages", "--list"))
            .Succeeded()
            .Out.Split(':', 2)[1]
            .Trim();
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
        (
            await Shell.RunAsync(
                Folder.Root,
                "dotnet",
                "new",
                "install",
                Path.Combine(Feed, $"NodeSdk.Templates.{Version}.nupkg"),
                "--debug:custom-hive",
                TemplateHive
            )
        ).Succeeded();
        (
            await Shell.RunAsync(
                Folder.Root,
                "dotnet",
                "tool",
                "install",
                "NodeSdk.Tool",
                "--version",
                Version,
                "--tool-path",
                Folder["tool"],
                "--source",
                Feed
            )
        ).Succeeded();
    }

    /// <summary>Writes a project that treats warnings as errors, and returns its folder.</summary>
    public string WriteProject(string name, string package, string properties = "", string items = "", string sdk = "Microsoft.NET.Sdk") =>
        Path.GetDirectoryName(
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
            )
        )!;

    /// <summary>Copies a sample's code and graphs into the project of the same name.</summary>
    public void CopySample(string name)
    {
        string sample = Repository.PathOf($"samples/{name}"),
            graphs = Path.Combine(sample, "graphs");
        foreach (string file in Directory.GetFiles(sample, "*.cs").Concat(Directory.Exists(graphs) ? Directory.GetFiles(graphs) : []))
        {
            Folder.Write(Path.Combine(name, Path.GetRelativePath(sample, file)), File.ReadAllBytes(file));
        }
    }

    /// <summary>Packs the Notify sample as its author would, once, and gives the folder feed that has it.</summary>
    public async Task<string> PackNotifyAsync()
    {
        string feed = Folder["authors-feed"],
            mailKit =
                Regex
                    .Match(File.ReadAllText(Repository.PathOf("Directory.Packages.props")), "\"MailKit\" (Version=\".+\")")
                    .Groups[1]
                    .Value;
        if (!Directory.Exists(feed))
        {
            string project = WriteProject(
                "Notify",
                "NodeSdk.Hosting",
                $"<PackageId>{NotifyPackage}</PackageId><NoWarn>NU5104</NoWarn><IsAotCompatible>true</IsAotCompatible>",
                $"""<PackageReference Include="MailKit" {mailKit} />"""
            );
            CopySample("Notify");
            (await Shell.RunAsync(project, "dotnet", "pack", "--output", feed)).Succeeded();
        }

        return feed;
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Folder.Dispose();
}

[CollectionDefinition(nameof(PackedFeed))]
public sealed class PackedFeedUsers : ICollectionFixture<PackedFeed>;
