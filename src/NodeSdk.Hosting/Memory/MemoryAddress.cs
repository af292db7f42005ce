namespace NodeSdk.Hosting;

/// <summary>Where a set of keys lives.</summary>
/// <param name="Owner">What the keys belong to, and are deleted with: <c>global</c>, <c>workflow:ID</c> or <c>run:ID</c>.</param>
/// <param name="Space">Which of the owner's sets it is.</param>
public readonly record struct MemoryAddress(string Owner, string Space);
