namespace NodeSdk.Hosting.Importing;

/// <summary>The parts of a foreign node that carry over to NodeSdk. Any of them may be missing.</summary>
internal sealed record ForeignNode(string? Id, string? Type, string? Label, NodeValue Position, NodeValue Settings);
