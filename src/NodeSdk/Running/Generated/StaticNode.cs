using System.ComponentModel;

namespace NodeSdk.CompilerServices;

/// <summary>Describes one node of a generated graph to the runtime.</summary>
/// <param name="id">Its id.</param>
/// <param name="typeId">The id of its type.</param>
/// <param name="definition">Its type's generated code.</param>
/// <param name="line">Its line in the graph file.</param>
/// <param name="column">Its column there.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StaticNode(string id, string typeId, NodeDefinition definition, int line, int column)
{
    /// <summary>The indexes of the nodes that it has edges from.</summary>
    public int[] Sources { internal get; init; } = [];

    /// <summary>Its config as JSON, which is parsed only if the node asks for it.</summary>
    public string? Config { internal get; init; }

    /// <summary>Whether it is asynchronous.</summary>
    public bool IsAsync { internal get; init; }

    /// <summary>Its retry policy.</summary>
    public (int MaxAttempts, int DelayMs, bool IsExponential) Retry { internal get; init; } = (1, 0, false);

    /// <summary>Its timeout for each attempt, in milliseconds.</summary>
    public int? TimeoutMs { internal get; init; }

    /// <summary>The slot for its error, if it has an error edge.</summary>
    public int? ErrorSlot { internal get; init; }

    /// <summary>The slot of each parameter; null where the generated code passes typed values.</summary>
    public int[]? ParameterSlots { internal get; init; }

    /// <summary>The names of its extra parameters, which are its last.</summary>
    public string[] Extras { internal get; init; } = [];

    /// <summary>
    /// The slot of its first output, and how many outputs its type declares. It is set only if all its outputs are kept in slots.
    /// </summary>
    public (int First, int Declared) OutputSlots { internal get; init; }

    /// <summary>The branches that its config names.</summary>
    public string[] Branches { internal get; init; } = [];

    internal string Id => id;

    internal string TypeId => typeId;

    internal NodeDefinition Definition => definition;

    internal (int Line, int Column) Position => (line, column);
}
