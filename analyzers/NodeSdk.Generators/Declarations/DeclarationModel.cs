using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Declarations;

/// <summary>
/// A type with an attribute that declares an event, an extension or a model owner for a host. It gets a generated class, which the
/// assembly's catalog lists.
/// </summary>
/// <param name="TypeName">The type's name in generated code.</param>
/// <param name="DisplayName">The type's name in messages.</param>
/// <param name="AssemblyName">The assembly that declares it.</param>
/// <param name="Metadata">What the host is told of it, as JSON.</param>
internal abstract record DeclarationModel(string TypeName, string DisplayName, string AssemblyName, string Metadata)
{
    public string GeneratedName => Identifiers.Flatten(DisplayName) + Kind;

    /// <summary>The generic class in <c>NodeSdk.CompilerServices</c> that the generated one derives from.</summary>
    public abstract string Kind { get; }

    /// <summary>An attribute of <c>NodeSdk.CompilerServices</c> to put on the assembly.</summary>
    public virtual string? AssemblyAttribute => null;

    public abstract void WriteMembers(CodeWriter code);

    protected static string NotAnId(string id, INamedTypeSymbol type) =>
        $"'{id}' is not 'namespace:name' in lower-case letters, digits and hyphens, such as '{NodeIds.RepairId(id, "app", type.Name)}'";

    /// <summary>Returns why generated code cannot create the class as one of the host's interfaces, or null if it can.</summary>
    protected static string? FindClassFault(ParseContext context, string contract)
    {
        INamedTypeSymbol type = context.Node;
        if (!type.Implements($"NodeSdk.Hosting.{contract}"))
        {
            return $"it does not implement {contract}";
        }

        if (type.IsAbstract || type.IsGenericType || !context.CanName(type))
        {
            return "it must be a public or internal class that is neither abstract nor generic";
        }

        bool canBeCreated = type.InstanceConstructors.Any(constructor => constructor.Parameters.IsEmpty && context.CanName(constructor));
        return canBeCreated ? null : "it has no constructor without parameters";
    }
}
