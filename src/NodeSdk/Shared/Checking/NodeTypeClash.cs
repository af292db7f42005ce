namespace NodeSdk.Checking;

/// <summary>Two node types of the same major version that claim one id or alias.</summary>
internal readonly record struct NodeTypeClash(string Name, NodeType First, NodeType Second);
