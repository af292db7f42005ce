namespace NodeSdk;

internal enum InterruptionKind
{
    Pause,

    /// <summary>A node within the node's nested graph has paused.</summary>
    NestedPause,
    Stop,
    Failure,
}
