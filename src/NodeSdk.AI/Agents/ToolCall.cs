namespace NodeSdk.AI.Agents;

/// <summary>A call of a tool that a model asks for. The arguments are JSON null if they were malformed.</summary>
internal sealed record ToolCall(string Id, string Name, NodeValue Arguments);
