namespace NodeSdk.Hosting;

/// <summary>A named subset of the catalog.</summary>
/// <param name="Id">What a graph's <c>x-model</c> calls it.</param>
/// <param name="Nodes">Its node types.</param>
/// <param name="Label">The name shown to people.</param>
public sealed record ModelContext(string Id, IReadOnlyList<string> Nodes, string? Label = null);
