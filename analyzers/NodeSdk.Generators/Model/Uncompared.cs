namespace NodeSdk.Generators.Model;

/// <summary>
/// Holds a value that takes no part in a model's equality. Use it only for a value that follows from the model's other members,
/// and that is too costly to compute twice.
/// </summary>
internal sealed class Uncompared<T>(T value)
{
    public T Value => value;

    public override bool Equals(object? obj) => obj is Uncompared<T>;

    public override int GetHashCode() => 0;
}
