using System.ComponentModel;

namespace NodeSdk.CompilerServices;

/// <summary>Helps the class that is generated around a node's method.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class MethodResults
{
    /// <summary>Returns a result with the same error, pause or stop as one that has no outputs.</summary>
    public static NodeResult<TOutputs> PassOn<TValue, TOutputs>(NodeResult<TValue> result) =>
        result.Interruption is NodeError error ? error : (NodeResult<TOutputs>)(NodeInterruption)result.Interruption!;
}
