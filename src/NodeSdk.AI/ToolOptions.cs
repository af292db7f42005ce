namespace NodeSdk.AI;

/// <summary>How a node or a graph is offered as a tool.</summary>
public sealed record ToolOptions
{
    /// <summary>The name that the model calls the tool by. The default is made from the id of the node type or graph.</summary>
    public string? Name { get; init; }

    /// <summary>What the model is told that the tool does. The default is the description of the node type or graph.</summary>
    public string? Description { get; init; }

    /// <summary>An object of parameters or inputs that every call gets, and that the model neither sees nor can change.</summary>
    public NodeValue Fixed { get; init; } = NodeValue.CreateObject();

    /// <summary>The services and limits of a tool that is made from a node. A loaded graph has its own.</summary>
    public GraphOptions NodeOptions { get; init; } = new();
}
