namespace NodeSdk.Nodes;

/// <summary>What the file nodes may touch. Register it as a service; without it they may touch nothing.</summary>
public sealed class FileAccessOptions
{
    /// <summary>The folders that may be read and written, with all below them. A relative path in a graph starts at the first.</summary>
    public IReadOnlyList<string> Folders { get; init; } = [];
}
