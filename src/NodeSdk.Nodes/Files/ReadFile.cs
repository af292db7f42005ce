using System.ComponentModel.DataAnnotations;
using NodeSdk.Nodes.Formats;

namespace NodeSdk.Nodes.Files;

/// <summary>Reads a text file within the folders that the host allows.</summary>
[NodeProcessor("core:read-file", NodeCategory.Inputs)]
internal sealed class ReadFile(FileAccessOptions? access = null) : IAsyncNode<ReadFile.Parameters, ReadFile.Outputs>
{
    /// <param name="Path">The file. A relative path starts at the first of the host's folders.</param>
    /// <param name="Encoding">For a file that is not in a Unicode encoding: windows-1252, say.</param>
    public readonly record struct Parameters([Connectable, Configurable, MinLength(1)] string Path, [Configurable] string? Encoding = null);

    /// <param name="Text">Its content.</param>
    public readonly record struct Outputs(string Text);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        try
        {
            FileStream file = new(
                AllowedFolders.Resolve(p.Path, access),
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            await using (file.ConfigureAwait(false))
            {
                return await Payloads.ReadAsync(file, context.Limits, context.CancellationToken).ConfigureAwait(false) is { } bytes
                    ? new Outputs(Payloads.Decode(bytes, p.Encoding, isStrict: true))
                    : Payloads.TooLarge($"The file '{p.Path}'", context.Limits);
            }
        }
        catch (Exception e) when (AllowedFolders.Explain(e, p.Path) is { } error)
        {
            return error;
        }
    }
}
