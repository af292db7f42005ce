namespace NodeSdk.Packaging.Tests;

/// <summary>A test that publishes with Native AOT. It is skipped where there is no C toolchain, unless REQUIRE_NATIVE_AOT is set.</summary>
internal sealed class NativeAotFactAttribute : FactAttribute
{
    public NativeAotFactAttribute()
    {
        if (!HasToolchain() && Environment.GetEnvironmentVariable("REQUIRE_NATIVE_AOT") is null)
        {
            Skip = "Native AOT needs a C toolchain (gcc or clang, or Visual Studio's C++ tools on Windows), and none was found.";
        }
    }

    /// <summary>Looks for a linker where the Native AOT compiler does.</summary>
    private static bool HasToolchain()
    {
        if (OperatingSystem.IsWindows())
        {
            return HasVisualCpp();
        }

        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return folders.Any(folder => File.Exists(Path.Combine(folder, "clang")) || File.Exists(Path.Combine(folder, "gcc")));
    }

    private static bool HasVisualCpp()
    {
        string programs = Environment.GetFolderPath(Environment.SpecialFolder.ProgramFilesX86);
        string vswhere = Path.Combine(programs, "Microsoft Visual Studio", "Installer", "vswhere.exe");
        if (!File.Exists(vswhere))
        {
            return false;
        }

        string[] query = ["-prerelease", "-products", "*", "-requires", "Microsoft.VisualStudio.Component.VC.Tools.*", "-format", "value"];
        using System.Diagnostics.Process process = Shell.Start(programs, vswhere, query);
        return !string.IsNullOrWhiteSpace(process.StandardOutput.ReadToEnd());
    }
}
