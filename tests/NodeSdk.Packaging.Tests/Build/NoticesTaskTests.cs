namespace NodeSdk.Packaging.Tests.Build;

/// <summary>Runs the task in build/WriteThirdPartyNotices.cs on a made-up package.</summary>
public sealed class NoticesTaskTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_packages_own_licence_and_notice_files_take_the_place_of_the_standard_text()
    {
        _folder.Write("acme/legal/terms.txt", "Acme's own terms.");
        _folder.Write("acme/NOTICE", "Includes work by others.");

        (await WriteNoticesAsync("""<license type="file">legal\terms.txt</license>""")).Succeeded();

        string notices = File.ReadAllText(_folder["notices.txt"]);
        Assert.Matches(
            @"(?s)Package: Acme 1\.2\.3\n.*Copyright: 2020 Acme\nAuthors: Acme Ltd\nFiles: Acme\.dll\n.*Acme's own terms.*work by others",
            notices
        );
        Assert.DoesNotContain("The standard text of", notices);
    }

    [Fact]
    public async Task An_expression_gets_the_standard_text_of_each_licence_in_it()
    {
        (await WriteNoticesAsync("""<license type="expression">(MIT OR Apache-2.0)</license>""")).Succeeded();

        string notices = File.ReadAllText(_folder["notices.txt"]);
        Assert.Contains("Permission is hereby granted", notices);
        Assert.Contains("Version 2.0, January 2004", notices);
    }

    [Theory]
    [InlineData("<licenseUrl>https://example.org/terms</licenseUrl>", "Acme", "The licence of Acme 1.2.3 cannot be told")]
    [InlineData("""<license type="expression">MIT AND GPL-3.0-only</license>""", "Acme", "Acme 1.2.3 is under GPL-3.0-only")]
    [InlineData("", "", "The licence of Acme.dll cannot be told")]
    public async Task A_licence_that_cannot_be_told_is_an_error(string license, string packageId, string message)
    {
        Finished build = await WriteNoticesAsync(license, packageId);

        Assert.NotEqual(0, build.Code);
        Assert.Contains(message, build.Out);
        Assert.False(File.Exists(_folder["notices.txt"]));
    }

    private Task<Finished> WriteNoticesAsync(string license, string packageId = "Acme")
    {
        _folder.Write("acme/lib/net10.0/Acme.dll", "");
        _folder.Write(
            "acme/acme.nuspec",
            $"""
            <package><metadata>
              <id>Acme</id><version>1.2.3</version><authors>Acme Ltd</authors><copyright>2020 Acme</copyright>{license}
            </metadata></package>
            """
        );
        _folder.Write(
            "notices.proj",
            $"""
            <Project>
              <Import Project="{Repository.PathOf("build/ThirdPartyNotices.targets")}" />
              <ItemGroup><Published Include="acme/lib/net10.0/Acme.dll" NuGetPackageId="{packageId}" /></ItemGroup>
              <Target Name="Write">
                <WriteThirdPartyNotices Files="@(Published)" StandardTextsFolder="$(StandardLicenseTexts)" OutputFile="notices.txt" />
              </Target>
            </Project>
            """
        );
        return Shell.RunAsync(_folder.Root, "dotnet", "msbuild", "notices.proj");
    }
}
