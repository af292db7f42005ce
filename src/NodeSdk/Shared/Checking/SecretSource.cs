using NodeSdk.Schemas;

namespace NodeSdk.Checking;

/// <summary>
/// A value to treat as secret from the moment that it exists. <paramref name="Schema"/> marks the whole of it, or the parts that are.
/// </summary>
internal sealed record SecretSource(Template.Reference From, Schema Schema);
