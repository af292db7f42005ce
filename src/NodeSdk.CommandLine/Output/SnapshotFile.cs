using System.Security.Cryptography;
using NodeSdk.CommandLine.Input;
using NodeSdk.Graphs;
using NodeSdk.Snapshots;

namespace NodeSdk.CommandLine.Output;

/// <summary>Ends a single run: prints its result, and keeps its snapshot file, if it has one, up to date.</summary>
internal sealed class SnapshotFile(string? path, Terminal terminal, bool wasResumed)
{
    /// <summary>Prepares to save a new run. A bad path is refused now, while no node has run and nothing can be lost.</summary>
    public static SnapshotFile ForWriting(string? path, Terminal terminal)
    {
        if (path is not null)
        {
            EnsureWritable(path);
        }

        return new SnapshotFile(path, terminal, wasResumed: false);
    }

    /// <summary>Reads a saved run, and checks that its file can be updated.</summary>
    public static (SnapshotFile File, RunSnapshot Snapshot) Open(string path, Terminal terminal)
    {
        try
        {
            RunSnapshot snapshot = SnapshotFormat.Read(File.ReadAllBytes(path), null);
            EnsureWritable(path);
            return (new SnapshotFile(path, terminal, wasResumed: true), snapshot);
        }
        catch (FormatException e)
        {
            throw UserErrorException.InFile(path, e.Message);
        }
        catch (Exception e) when (InputFiles.IsFileError(e))
        {
            throw UserErrorException.InFile(path, InputFiles.Explain(e, path));
        }
    }

    /// <summary>Prints a result, saves what can be resumed, and returns the exit code.</summary>
    public int Finish(RunResult result, RunInput input)
    {
        using (var printer = new ResultPrinter(terminal, source: null))
        {
            printer.Print(result, input);
        }

        if (path is not null && result.Snapshot is { } snapshot)
        {
            Save(path, snapshot);
        }
        else if (wasResumed && result.Status == RunStatus.Completed)
        {
            // Resuming it a second time would repeat the rest of the run.
            File.Delete(path!);
        }
        else if (result.Status == RunStatus.Paused)
        {
            terminal.Error.WriteLine("The run paused, and was not saved. To be able to resume it, give --snapshot FILE.");
        }

        return ExitCodes.Of(result.Status);
    }

    private static void EnsureWritable(string path)
    {
        try
        {
            OutputFiles.Probe(path);
        }
        catch (Exception e) when (InputFiles.IsFileError(e))
        {
            throw UserErrorException.InFile(path, OutputFiles.Explain(e, path));
        }
    }

    private void Save(string target, RunSnapshot snapshot)
    {
        try
        {
            OutputFiles.Replace(target, snapshot.ToJsonString() + "\n");
            terminal.Error.WriteLine($"Saved the run to {target}. Continue it with resume.");
        }
        catch (Exception e) when (e is CryptographicException || InputFiles.IsFileError(e))
        {
            throw UserErrorException.InFile(target, $"The run could not be saved. {e.Message}");
        }
    }
}
