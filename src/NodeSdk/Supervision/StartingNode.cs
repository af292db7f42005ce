using NodeSdk.CompilerServices;

namespace NodeSdk.Supervision;

/// <summary>A node that is about to be called.</summary>
internal readonly struct StartingNode(RunState run, string path, bool isUnsafeToRepeat)
{
    /// <inheritdoc cref="NodeContext.NodePath"/>
    public string Path => path;

    public bool IsUnsafeToRepeat => isUnsafeToRepeat;

    /// <summary>Whether the run has failed, stopped or been cancelled, so that the node will not be called after all.</summary>
    public bool IsRunEnding => run.IsEnding;

    /// <summary>Cancelled when the run is.</summary>
    public CancellationToken CancellationToken => run.Calls.CallerToken;
}
