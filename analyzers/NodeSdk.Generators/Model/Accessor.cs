namespace NodeSdk.Generators.Model;

/// <summary>
/// An <c>[UnsafeAccessor]</c> method, through which generated code reaches a private member without reflection. It is declared in a class
/// of its own, which must have the type parameters of the member's owner.
/// </summary>
/// <param name="Name">The member's name, to build identifiers from.</param>
/// <param name="Attribute">The arguments of the attribute.</param>
/// <param name="Signature">The method's return type, name and parameters.</param>
/// <param name="TypeParameters">What follows the class's name in its declaration.</param>
/// <param name="TypeArguments">What follows the class's name in a call.</param>
/// <param name="IsOfStruct">Whether the owner is passed by reference.</param>
internal sealed record Accessor(
    string Name,
    string Attribute,
    string Signature,
    string TypeParameters,
    string TypeArguments,
    bool IsOfStruct
)
{
    /// <summary>The string that names the type that the method returns, where generated code cannot name that.</summary>
    public string? HiddenReturnType { get; init; }
}
