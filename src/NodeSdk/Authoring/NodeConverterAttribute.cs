using System.Diagnostics.CodeAnalysis;

namespace NodeSdk;

/// <summary>
/// Has a System.Text.Json converter read and write a type in ports. On an assembly it names both, and applies to the nodes of that
/// assembly and of those that reference it. On a type or a member it takes no arguments, and applies the <c>[JsonConverter]</c> there.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly | Types | PortAttribute.Targets, AllowMultiple = true, Inherited = false)]
public sealed class NodeConverterAttribute : Attribute
{
    private const AttributeTargets Types =
        AttributeTargets.Class | AttributeTargets.Struct | AttributeTargets.Enum | AttributeTargets.Interface;

    /// <summary>Applies the <c>[JsonConverter]</c> of this type or member.</summary>
    public NodeConverterAttribute() { }

    /// <summary>Gives a type a converter.</summary>
    /// <param name="type">The type.</param>
    /// <param name="converter">A <c>JsonConverter</c> or <c>JsonConverterFactory</c> with a constructor that takes nothing.</param>
    public NodeConverterAttribute(Type type, Type converter)
    {
        Type = type;
        Converter = converter;
    }

    /// <summary>The type that is converted.</summary>
    public Type? Type { get; }

    /// <summary>The converter's class.</summary>
    public Type? Converter { get; }

    /// <summary>The JSON Schema of what the converter reads and writes. Without one, graphs cannot be checked against the type.</summary>
    [StringSyntax(StringSyntaxAttribute.Json)]
    public string? Schema { get; set; }
}
