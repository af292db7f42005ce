namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>A C# type, with the means to write expressions for its values.</summary>
/// <param name="Name">The type as C#.</param>
/// <param name="Make">Returns an expression for a new random value.</param>
internal sealed record Shape(string Name, Func<string> Make)
{
    public bool IsValueType { get; init; }

    /// <summary>The feature of a dictionary that has this type as its key.</summary>
    public Feature AsKey { get; init; } = Feature.KeyedDictionary;

    public bool IsNullable => Name.EndsWith('?');
}
