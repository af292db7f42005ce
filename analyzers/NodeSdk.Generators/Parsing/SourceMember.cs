using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>
/// A property or field of a record, together with the constructor parameters that stand for it. Their attributes count as its own.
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

    public ISymbol Symbol { get; }

    public IParameterSymbol? Argument { get; }

    public IReadOnlyList<IParameterSymbol> Parameters { get; }

    public IReadOnlyList<AttributeData> Attributes { get; }

    public string Name => Symbol.Name;

    public Location? Location => Symbol.Locations.FirstOrDefault();

    /// <summary>The type that the member is set from. A constructor may take null for a member that never holds it.</summary>
    public ITypeSymbol Type => Argument?.Type ?? TypeOf(Symbol);

    public bool IsMarkedAsPort =>
        Has("NodeSdk.ConnectableAttribute")
        || Has("NodeSdk.ConfigurableAttribute")
        || Has("NodeSdk.PortAttribute")
        || Has("NodeSdk.InternalAttribute")
        || Has("NodeSdk.ExtraParametersAttribute");

    public bool IsIgnored => Has("Json.Schema.Generation.JsonExcludeAttribute") || IsAlwaysJsonIgnored;

    /// <summary>Whether it has <c>[JsonIgnore]</c> with no condition. A condition only affects how System.Text.Json writes it.</summary>
    private bool IsAlwaysJsonIgnored =>
        Attributes.Find("System.Text.Json.Serialization.JsonIgnoreAttribute") is { } ignore
        && ignore.Named("Condition") is null or (int)System.Text.Json.Serialization.JsonIgnoreCondition.Always;

    public static ITypeSymbol TypeOf(ISymbol member) => member is IPropertySymbol property ? property.Type : ((IFieldSymbol)member).Type;

    public bool Has(string attribute) => Attributes.Find(attribute) is not null;
}
