namespace NodeSdk;

/// <summary>The values that the runtime can inject into a member marked <see cref="InternalAttribute"/>.</summary>
public static class InternalParameter
{
    /// <summary>The node's id, as a string.</summary>
    public const string NodeId = "__node_id__";

    /// <summary>The run's id, as a string.</summary>
    public const string ExecutionId = "__execution_id__";

    /// <summary>The innermost loop's <see cref="Iteration"/>. Outside a loop it is absent.</summary>
    public const string Iterator = "__iterator__";

    /// <summary>The innermost loop's current item. Outside a loop it is absent.</summary>
    public const string CurrentItem = "__current_item__";

    /// <summary>The run's <see cref="SharedState"/> as it is now, as an object.</summary>
    public const string State = "__state__";

    /// <summary>The inputs that the run was started with, as an object.</summary>
    public const string Data = "__data__";

    /// <summary>
    /// The conversation so far, as an array. It is empty unless <see cref="GraphOptions.InternalParameters"/> provides it.
    /// </summary>
    public const string Messages = "__messages__";
}
