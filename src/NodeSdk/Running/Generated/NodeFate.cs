using System.ComponentModel;

namespace NodeSdk.CompilerServices;

/// <summary>The outcome of a node in a run of a generated graph.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum NodeFate : byte
{
    /// <summary>The node was skipped, or has not run yet.</summary>
    None,

    /// <summary>The node completed, and its outputs are stored.</summary>
    Completed,

    /// <summary>The node failed, and its error is stored for its error edge.</summary>
    Failed,
}
