using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Running;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>What has become of a node in a run of generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum NodeFate : byte
{
    /// <summary>It was skipped, or its turn has not come.</summary>
    None,

    /// <summary>Its outputs are kept.</summary>
    Completed,

    /// <summary>Its error is kept, for its error edge.</summary>
    Failed,
}
