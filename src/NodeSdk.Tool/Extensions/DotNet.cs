using System.ComponentModel;
using System.Diagnostics;
using NodeSdk.CommandLine;

namespace NodeSdk.Tool.Extensions;

/// <summary>Has the .NET SDK build a project, and gather its dependencies.</summary>
internal static class DotNet
{
    /// <summary>Runs <c>dotnet publish</c>. What it prints is shown only if it fails, followed by the failure message.</summary>
    public static async Task PublishAsync(
        string project,
        string output,
        string failureMessage,
        CancellationToken cancellationToken,
        params string[] extraArguments
    )
    {
        // A full path cannot be taken for an option.
        string[] arguments = ["publish", Path.GetFullPath(project), "--output", output, "--nologo", "-v:q", "-tl:off", .. extraArguments];
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["MSBUILDDISABLENODEREUSE"] = "1" },
        };
        using Process process = Start(start);
        await using CancellationTokenRegistration stop = cancellationToken.Register(() => process.Kill(entireProcessTree: true));
        string[] printed = await Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(cancellationToken),
            process.StandardError.ReadToEndAsync(cancellationToken)
        );
        await process.WaitForExitAsync(cancellationToken);
        if (process.ExitCode != 0)
        {
            throw new UserErrorException($"{string.Concat(printed).Trim()}{Environment.NewLine}error: {failureMessage}");
        }
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception e)
        {
            throw new UserErrorException($"error: This needs the .NET SDK, and 'dotnet' cannot be started. {e.Message}");
        }
    }
}
