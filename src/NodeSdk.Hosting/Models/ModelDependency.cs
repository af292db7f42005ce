namespace NodeSdk.Hosting;

/// <summary>Says that a node type may only come straight after certain others.</summary>
/// <param name="Node">The node type.</param>
/// <param name="Follows">The node types that its edges may come from.</param>
public sealed record ModelDependency(string Node, IReadOnlyList<string> Follows);
