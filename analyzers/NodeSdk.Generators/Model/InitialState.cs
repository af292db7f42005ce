namespace NodeSdk.Generators.Model;

/// <summary>Says how to compare the hidden fields of a record with those of a new one.</summary>
/// <param name="Creation">The C# that creates the record with nothing set.</param>
/// <param name="Fields">The fields.</param>
internal sealed record InitialState(string Creation, EquatableArray<Accessor> Fields);
