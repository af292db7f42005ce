using System.Text.Json.Serialization;
using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>
/// A property or field of a record, together with the constructor parameters that stand for it. Their attributes count as its own.
/// A method's parameter or return value can be one too.
/// </summary>
internal sealed class SourceMember
{
    /// <param name="symbol">The property or field.</param>
    /// <param name="argument">The parameter of the chosen constructor that sets it.</param>
    /// <param name="parameters">That parameter, and those of base types' constructors.</param>
    public SourceMember(ISymbol symbol, IParameterSymbol? argument, IReadOnlyList<IParameterSymbol> parameters)
    {
        Symbol = symbol;
        Argument = argument;
        Parameters = parameters;
        Name = ObservableProperties.FindName(symbol) ?? symbol.Name;

        List<AttributeData> attributes = [.. parameters.SelectMany(parameter => parameter.GetAttributes())];
        for (ISymbol? declaration = symbol; declaration is not null; declaration = (declaration as IPropertySymbol)?.OverriddenProperty)
        {
            attributes.AddRange(declaration.GetAttributes());
            attributes.AddRange(
                declaration.ContainingType.GetMembers($"<{declaration.Name}>k__BackingField").SelectMany(field => field.GetAttributes())
            );
        }

        Attributes = attributes;
    }

    private SourceMember(ISymbol symbol, string name, IEnumerable<AttributeData> attributes)
    {
        Symbol = symbol;
        Name = name;
        Argument = symbol as IParameterSymbol;
        Parameters = Argument is null ? [] : [Argument];
        Attributes = [.. attributes];
    }

    public ISymbol Symbol { get; }

    public IParameterSymbol? Argument { get; }

    public IReadOnlyList<IParameterSymbol> Parameters { get; }

    public IReadOnlyList<AttributeData> Attributes { get; }

    public string Name { get; }

    /// <summary>Its name in generated code. A method's parameter becomes a member of a struct that is called <c>Parameters</c>.</summary>
    public string CodeName =>
        Symbol is IParameterSymbol && Name is [char first, ..] and not "parameters"
            ? Literals.Identifier(char.ToUpperInvariant(first) + Name[1..])
            : Literals.Identifier(Name);

    public Location? Location => Symbol.Locations.FirstOrDefault();

    /// <summary>The type that the member is set from. A constructor may take null for a member that never holds it.</summary>
    public ITypeSymbol Type => Argument?.Type ?? DeclaredType;

    /// <summary>The type that the member is read as.</summary>
    public ITypeSymbol DeclaredType
    {
        get => field ?? TypeOf(Symbol);
        private init;
    }

    /// <summary>The type of its value, inside an <c>Optional</c> or a branch. It is null if the member carries none.</summary>
    public ITypeSymbol? ValueType =>
        DeclaredType switch
        {
            INamedTypeSymbol { TypeArguments: [ITypeSymbol value] } wrapper when wrapper.IsFromNodeSdk() => value,
            _ => DeclaredType.IsFromNodeSdk() ? null : DeclaredType,
        };

    public bool IsTupleElement => Symbol is IFieldSymbol { ContainingType.IsTupleType: true };

    /// <summary>Whether its record is created with it.</summary>
    public bool IsArgument => Argument is not null || IsTupleElement;

    /// <summary>Whether it is a property whose value the compiler keeps in a field.</summary>
    public bool IsAutoProperty =>
        Symbol is IPropertySymbol { GetMethod: { } getter }
        && (getter.IsCompilerGenerated() || Symbol.ContainingType.GetMembers($"<{Name}>k__BackingField").Length > 0);

    /// <summary>The condition of its <c>[JsonIgnore]</c>.</summary>
    public JsonIgnoreCondition IgnoreCondition =>
        Attributes.Find(JsonAttributes.Ignore) is { } ignore
            ? (JsonIgnoreCondition)(ignore.Named("Condition") as int? ?? (int)JsonIgnoreCondition.Always)
            : JsonIgnoreCondition.Never;

    public bool IsNeverWritten => IgnoreCondition == JsonIgnoreCondition.WhenWriting;

    public bool IsNeverRead => IgnoreCondition == JsonIgnoreCondition.WhenReading;

    public bool IsMarkedAsPort =>
        Has("NodeSdk.ConnectableAttribute")
        || Has("NodeSdk.ConfigurableAttribute")
        || Has("NodeSdk.PortAttribute")
        || Has("NodeSdk.InternalAttribute")
        || Has("NodeSdk.ExtraParametersAttribute");

    public bool IsIgnored => Has("Json.Schema.Generation.JsonExcludeAttribute") || IgnoreCondition == JsonIgnoreCondition.Always;

    public static SourceMember OfParameter(IParameterSymbol parameter) => new(parameter, parameter.Name, parameter.GetAttributes());

    /// <summary>Describes what a method returns as its output <c>result</c>.</summary>
    public static SourceMember OfResult(IMethodSymbol method, ITypeSymbol type) =>
        new(method, "Result", method.GetReturnTypeAttributes()) { DeclaredType = type };

    /// <summary>Stands in for a member where a type is parsed by itself.</summary>
    public static SourceMember OfType(ITypeSymbol type) => new(type, type.Name, []) { DeclaredType = type };

    public static ITypeSymbol TypeOf(ISymbol member) =>
        member switch
        {
            IPropertySymbol property => property.Type,
            IParameterSymbol parameter => parameter.Type,
            _ => ((IFieldSymbol)member).Type,
        };

    public bool Has(string attribute) => Attributes.Find(attribute) is not null;
}
