using System.IO.Compression;
using System.Text.RegularExpressions;

namespace NodeSdk.Packaging.Tests;

/// <summary>What a project for an older framework than .NET 10 is told when it references the packages.</summary>
[Collection(nameof(PackedFeed))]
public class FrameworkTests(PackedFeed packed)
{
    private const string UsesNodeSdk = "public static class Uses { public static NodeSdk.NodeValue Value => default; }";

    [Theory]
    [InlineData("NodeSdk", "net8.0", "net8.0")]
    [InlineData("NodeSdk", "netstandard2.0", "netstandard2.0")]
    [InlineData("NodeSdk", "netstandard2.0;net10.0", "netstandard2.0")]
    [InlineData("NodeSdk.AspNetCore", "net8.0", "net8.0")]
    public async Task An_older_project_gets_one_error_that_names_both_frameworks(string package, string frameworks, string refused)
    {
        string folder = WriteProject($"Old.{package}.{frameworks.Replace(';', '.')}", frameworks, Reference(package));

        await AssertRefusedAsync(folder, package, refused);
    }

    [Fact]
    public async Task An_older_project_that_gets_the_package_through_another_is_told_the_same()
    {
        packed.Folder.Write("Middle/lib/netstandard2.0/_._", "");
        packed.Folder.Write(
            "Middle/Acme.Middle.nuspec",
            $"""
            <package>
              <metadata>
                <id>Acme.Middle</id>
                <version>{packed.Version}</version>
                <authors>Acme</authors>
                <description>Claims to work on .NET Standard, but depends on NodeSdk.</description>
                <dependencies><dependency id="NodeSdk" version="{packed.Version}" /></dependencies>
              </metadata>
            </package>
            """
        );
        ZipFile.CreateFromDirectory(packed.Folder["Middle"], Path.Combine(packed.Feed, $"Acme.Middle.{packed.Version}.nupkg"));

        await AssertRefusedAsync(WriteProject("Transitive", "netstandard2.0", Reference("Acme.Middle")), "NodeSdk", "netstandard2.0");
    }

    [Fact]
    public async Task A_project_for_several_frameworks_can_use_the_package_in_its_net10_build_alone()
    {
        string folder = WriteProject("Both", "netstandard2.0;net10.0", Reference("NodeSdk", "'$(TargetFramework)' == 'net10.0'"));
        packed.Folder.Write("Both/empty.graph.json", """{ "nodes": [] }""");
        packed.Folder.Write(
            "Both/Uses.cs",
            "#if NET\ninternal static class Uses { public static Both.EmptyGraph Graph => new(); }\n#endif"
        );

        (await Shell.RunAsync(folder, "dotnet", "build")).Succeeded();
    }

    /// <summary>One such file outside a framework's folder makes NuGet accept its package for every framework.</summary>
    [Fact]
    public void Every_library_package_has_its_assemblies_and_build_files_under_net10()
    {
        List<string> assets = [];
        foreach (string file in Directory.GetFiles(packed.Feed, "NodeSdk.*.nupkg"))
        {
            using ZipArchive package = ZipFile.OpenRead(file);
            assets.AddRange(
                package.Entries.Select(entry => entry.FullName).Where(name => Regex.IsMatch(name, "^(lib|ref|build|contentFiles)"))
            );
        }

        Assert.Contains("lib/net10.0/NodeSdk.Hosting.dll", assets);
        Assert.All(assets, name => Assert.Equal("net10.0", name.Split('/')[1]));
    }

    private static async Task AssertRefusedAsync(string folder, string package, string framework)
    {
        Finished build = await Shell.RunAsync(folder, "dotnet", "build");

        // The summary repeats each error.
        string error = Assert.Single(build.Out.Split('\n').Where(line => line.Contains(": error ")).Distinct());
        Assert.Matches($@"NU1202: Package {package} \S+ is not compatible with {framework} .* supports: net10\.0 ", error);
        Assert.Contains(" 1 Error(s)", build.Out);
    }

    private string Reference(string package, string condition = "true") =>
        $"""<PackageReference Include="{package}" Version="{packed.Version}" Condition="{condition}" />""";

    private string WriteProject(string name, string frameworks, string reference)
    {
        packed.Folder.Write($"{name}/Uses.cs", UsesNodeSdk);
        packed.Folder.Write(
            $"{name}/{name}.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFrameworks>{frameworks}</TargetFrameworks>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
              <ItemGroup>{reference}</ItemGroup>
            </Project>
            """
        );
        return packed.Folder[name];
    }
}
