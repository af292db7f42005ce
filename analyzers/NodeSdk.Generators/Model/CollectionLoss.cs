namespace NodeSdk.Generators.Model;

/// <summary>Says why a collection class cannot be rebuilt from its items.</summary>
/// <param name="TypeName">The class's name, for messages.</param>
/// <param name="TypeId">The class's documentation id, for the code fix.</param>
/// <param name="Member">What it holds beside its items, or null if its only fault is that it has no constructor that takes nothing.</param>
/// <param name="IsOwn">Whether the project declares it.</param>
internal sealed record CollectionLoss(string TypeName, string TypeId, string? Member, bool IsOwn);
