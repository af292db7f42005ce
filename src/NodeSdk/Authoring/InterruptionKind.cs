namespace NodeSdk;

/// <summary>The kinds of <see cref="NodeInterruption"/>.</summary>
internal enum InterruptionKind
{
    /// <summary>The node itself has paused.</summary>
    Pause,

    /// <summary>A node within the node's nested graph has paused.</summary>
    NestedPause,

    /// <summary>The node, or one within its nested graph, has stopped the run.</summary>
    Stop,

    /// <summary>The node's nested graph has failed.</summary>
    Failure,
}
