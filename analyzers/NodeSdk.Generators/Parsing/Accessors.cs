using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Describes the accessors through which generated code reaches members that C# would not let it name.</summary>
internal static class Accessors
{
    private const string Kind = "global::System.Runtime.CompilerServices.UnsafeAccessorKind";

    public static Accessor OfConstructor(IMethodSymbol constructor)
    {
        IEnumerable<string> parameters = constructor.OriginalDefinition.Parameters.Select(parameter =>
            $"{(parameter.RefKind == RefKind.In ? "in " : "")}{parameter.Type.CodeName()} argument{parameter.Ordinal}"
        );
        string signature = $"{constructor.ContainingType.OriginalDefinition.CodeName()} Of({string.Join(", ", parameters)})";
        return Create(constructor.ContainingType, "Constructor", $"{Kind}.Constructor", signature);
    }

    /// <summary>Describes the constructor that takes nothing, of a class that generated code cannot name. It returns an object.</summary>
    public static Accessor OfHiddenClass(INamedTypeSymbol type)
    {
        string name = Literals.Quote($"{type.FullMetadataName()}, {type.ContainingAssembly.Name}");
        return new Accessor(type.Name, $"{Kind}.Constructor", "object Of()", "", "", IsOfStruct: false) { HiddenReturnType = name };
    }

    /// <summary>Describes the getter or setter of a property.</summary>
    public static Accessor OfMethod(IMethodSymbol method)
    {
        IMethodSymbol open = method.OriginalDefinition;
        string value = open.Parameters is [var only] ? $", {only.Type.CodeName()} value" : "";
        string signature = $"{open.ReturnType.CodeName()} Of({OwnerParameter(method.ContainingType)}{value})";
        return Create(method.ContainingType, method.Name, $"{Kind}.Method, Name = {Literals.Quote(method.Name)}", signature);
    }

    /// <summary>Describes a method that returns a field by reference, so that even a read-only one can be assigned.</summary>
    public static Accessor OfField(IFieldSymbol field) => OfField(field.ContainingType, field.Name, field.OriginalDefinition.Type);

    public static Accessor OfEvent(IEventSymbol declared) =>
        OfField(declared.ContainingType, declared.Name, declared.OriginalDefinition.Type);

    private static Accessor OfField(INamedTypeSymbol owner, string name, ITypeSymbol openType)
    {
        string signature = $"ref {openType.CodeName()} Of({OwnerParameter(owner)})";
        return Create(owner, StoredField.DisplayNameOf(name), $"{Kind}.Field, Name = {Literals.Quote(name)}", signature);
    }

    private static string OwnerParameter(INamedTypeSymbol owner) =>
        $"{(owner.IsValueType ? "ref " : "")}{owner.OriginalDefinition.CodeName()} owner";

    private static Accessor Create(INamedTypeSymbol owner, string member, string attribute, string signature)
    {
        List<ITypeParameterSymbol> parameters = [];
        List<ITypeSymbol> arguments = [];
        for (INamedTypeSymbol? type = owner; type is not null; type = type.ContainingType)
        {
            parameters.InsertRange(0, type.OriginalDefinition.TypeParameters);
            arguments.InsertRange(0, type.TypeArguments);
        }

        string declaration = List(parameters) + string.Concat(parameters.Select(ConstraintsOf));
        return new Accessor(
            $"{owner.Name} {member.Replace('_', ' ')}",
            attribute,
            signature,
            declaration,
            List(arguments),
            owner.IsValueType
        );

        static string List(IEnumerable<ITypeSymbol> types) =>
            types.Any() ? $"<{string.Join(", ", types.Select(type => type.CodeName()))}>" : "";
    }

    private static string ConstraintsOf(ITypeParameterSymbol parameter)
    {
        string? kind = parameter switch
        {
            { HasUnmanagedTypeConstraint: true } => "unmanaged",
            { HasValueTypeConstraint: true } => "struct",
            { HasReferenceTypeConstraint: true } => "class",
            { HasNotNullConstraint: true } => "notnull",
            _ => null,
        };
        string?[] all =
        [
            kind,
            .. parameter.ConstraintTypes.Select(type => type.CodeName()),
            parameter.HasConstructorConstraint ? "new()" : null,
        ];
        string constraints = string.Join(", ", all.OfType<string>());
        return constraints.Length == 0 ? "" : $" where {parameter.CodeName()} : {constraints}";
    }
}
