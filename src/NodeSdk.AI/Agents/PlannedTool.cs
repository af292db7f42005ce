using NodeSdk.AI.Tools;

namespace NodeSdk.AI.Agents;

/// <summary>One of an agent's tools, ready to run: the name that the model calls it by, what the model is shown, and its graph.</summary>
internal sealed record PlannedTool(string Name, ToolSignature Signature, Subgraph Graph);
