using System.ComponentModel.DataAnnotations;
using System.Text;

namespace NodeSdk.Nodes.Files;

/// <summary>
/// Writes a UTF-8 text file within the folders that the application allows. A file that is replaced stays intact until the new one is
/// complete.
/// </summary>
[NodeProcessor("core:write-file", NodeCategory.Outputs)]
internal sealed class WriteFile(FileAccessOptions? access = null) : IAsyncNode<WriteFile.Parameters, WriteFile.Outputs>
{
    /// <summary>What to do with a file that exists.</summary>
    public enum WriteMode
    {
        Replace,
        Append,
        Create,
    }

    /// <param name="Path">The file. A relative path starts at the first of the allowed folders.</param>
    /// <param name="Text">Its content.</param>
    /// <param name="Mode">What to do if the file exists: replace it, add to its end, or fail.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable, MinLength(1)] string Path,
        [Connectable, Configurable] string Text,
        [Configurable] WriteMode Mode = WriteMode.Replace
    );

    /// <param name="Path">The file's full path.</param>
    /// <param name="Bytes">How many bytes were written.</param>
    public readonly record struct Outputs(string Path, int Bytes);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        try
        {
            string path = AllowedFolders.Resolve(p.Path, access);
            byte[] bytes = Encoding.UTF8.GetBytes(p.Text);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            if (p.Mode == WriteMode.Append)
            {
                await File.AppendAllBytesAsync(path, bytes, context.CancellationToken).ConfigureAwait(false);
            }
            else
            {
                bool mayReplace = p.Mode == WriteMode.Replace;
                await WriteAtomicallyAsync(path, bytes, mayReplace, context.CancellationToken).ConfigureAwait(false);
            }

            context.Report("bytes", bytes.Length);
            return new Outputs(path, bytes.Length);
        }
        catch (Exception e) when (FileErrors.Explain(e, p.Path) is { } error)
        {
            return error;
        }
    }

    /// <summary>Writes a temporary file and moves it into place, so that no reader sees half of it.</summary>
    private static async Task WriteAtomicallyAsync(string path, byte[] bytes, bool mayReplace, CancellationToken cancellationToken)
    {
        string temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows() && File.Exists(path))
        {
            options.UnixCreateMode = File.GetUnixFileMode(path);
        }

        try
        {
            using (var file = new FileStream(temporary, options))
            {
                await file.WriteAsync(bytes, cancellationToken).ConfigureAwait(false);
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, mayReplace);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
