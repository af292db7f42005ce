using System.ComponentModel.DataAnnotations;
using NodeSdk.Nodes.Formats;

namespace NodeSdk.Nodes.Files;

/// <summary>Reads a text file within the folders that the application allows.</summary>
[NodeProcessor("core:read-file", NodeCategory.Inputs)]
internal sealed class ReadFile(FileAccessOptions? access = null) : IAsyncNode<ReadFile.Parameters, ReadFile.Outputs>
{
    /// <param name="Path">The file. A relative path starts at the first of the allowed folders.</param>
    /// <param name="Encoding">The encoding of a file that is not in Unicode, such as windows-1252.</param>
    public readonly record struct Parameters([Connectable, Configurable, MinLength(1)] string Path, [Configurable] string? Encoding = null);

    /// <param name="Text">Its content.</param>
    public readonly record struct Outputs(string Text);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        try
        {
            string path = AllowedFolders.Resolve(p.Path, access);
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            await using (file.ConfigureAwait(false))
            {
                byte[]? bytes = await Payloads.ReadAsync(file, context.Limits, context.CancellationToken).ConfigureAwait(false);
                if (bytes is null)
                {
                    return Payloads.TooLarge($"The file '{p.Path}'", context.Limits);
                }

                return new Outputs(Payloads.Decode(bytes, p.Encoding, isStrict: true));
            }
        }
        catch (Exception e) when (FileErrors.Explain(e, p.Path) is { } error)
        {
            return error;
        }
    }
}
