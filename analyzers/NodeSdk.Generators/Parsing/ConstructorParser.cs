using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Chooses a node's constructor, and says where each argument comes from.</summary>
internal static class ConstructorParser
{
    private const string Preferred = "Microsoft.Extensions.DependencyInjection.ActivatorUtilitiesConstructorAttribute";
    public const string Keyed = "Microsoft.Extensions.DependencyInjection.FromKeyedServicesAttribute";

    public static EquatableArray<ServiceModel> Parse(ParseContext context)
    {
        INamedTypeSymbol node = context.Node;
        if (node.IsStatic || node.IsAbstract || node.IsGenericType || !context.CanName(node))
        {
            return [];
        }

        IMethodSymbol[] reachable = [.. node.InstanceConstructors.Where(context.CanName)];
        IMethodSymbol[] candidates = RankCandidates(reachable);
        if (FindFault(node, reachable, candidates) is { } fault)
        {
            context.Fail(Rules.NoUsableConstructor, node.Locations[0], node.Name, fault);
            return [];
        }

        context.Use(candidates[0]);
        return [.. candidates[0].Parameters.Select(parameter => ParseService(context, parameter))];
    }

    /// <summary>Returns the constructors that are marked as preferred or, if none is, those that can be supplied, longest first.</summary>
    private static IMethodSymbol[] RankCandidates(IMethodSymbol[] constructors)
    {
        IMethodSymbol[] marked = [.. constructors.Where(constructor => constructor.FindAttribute(Preferred) is not null)];
        if (marked.Length > 0)
        {
            return marked;
        }

        IEnumerable<IMethodSymbol> usable = constructors.Where(constructor => constructor.Parameters.All(CanSupply));
        return [.. usable.OrderByDescending(constructor => constructor.Parameters.Length)];
    }

    private static string? FindFault(INamedTypeSymbol node, IMethodSymbol[] reachable, IMethodSymbol[] candidates)
    {
        if (reachable.Length == 0)
        {
            return "none is public or internal.";
        }

        IMethodSymbol chosen = candidates.FirstOrDefault() ?? reachable[0];
        if (chosen.Parameters.FirstOrDefault(parameter => !CanSupply(parameter)) is { } odd)
        {
            return $"a service provider cannot supply '{odd.ShortName()}'. Make it a parameter of the node, or give it a default.";
        }

        if (candidates.Length > 1 && candidates[1].Parameters.Length == chosen.Parameters.Length)
        {
            return "several are equally good. Mark one [ActivatorUtilitiesConstructor].";
        }

        return RecordMembers.RequiredOf(node, chosen).FirstOrDefault() is { } required
            ? $"it leaves the required member '{required.Name}' unset. Take that as a parameter of the constructor."
            : null;
    }

    private static bool CanSupply(IParameterSymbol parameter) =>
        parameter.RefKind is RefKind.None or RefKind.In
        && (IsService(parameter) || parameter.HasExplicitDefaultValue || parameter.Type.HasErrors());

    private static bool IsService(IParameterSymbol parameter) =>
        parameter.Type is { IsReferenceType: true, TypeKind: not TypeKind.Dynamic }
        && (parameter.Type.SpecialType != SpecialType.System_String || parameter.FindAttribute(Keyed) is not null);

    private static ServiceModel ParseService(ParseContext context, IParameterSymbol parameter) =>
        ParseService(context, parameter, IsService(parameter));

    /// <summary>Says where one argument comes from: from the provider if it is a service, and otherwise from its default.</summary>
    public static ServiceModel ParseService(ParseContext context, IParameterSymbol parameter, bool isService)
    {
        ITypeSymbol type = parameter.Type;
        context.Use(type);
        if (type.HasErrors())
        {
            context.MarkBroken();
        }

        if (!isService)
        {
            string? fallback = parameter.HasExplicitDefaultValue ? Literals.OfConstant(parameter.ExplicitDefaultValue, type) : null;
            return new ServiceModel(ServiceKind.Default, type.CodeName(), Fallback: fallback);
        }

        if (type.Is("Microsoft.Extensions.Logging.ILogger") || type.Is("Microsoft.Extensions.Logging.ILogger`1"))
        {
            ITypeSymbol category = ((INamedTypeSymbol)type).TypeArguments.FirstOrDefault() ?? context.Node;
            return new ServiceModel(ServiceKind.Logger, category.CodeName());
        }

        bool isOptional = parameter.HasExplicitDefaultValue || parameter.NullableAnnotation == NullableAnnotation.Annotated;
        return new ServiceModel(isOptional ? ServiceKind.Optional : ServiceKind.Required, type.CodeName(), KeyOf(parameter));
    }

    /// <summary>Returns the C# expression for the key of a keyed service, or null if the parameter has none.</summary>
    private static string? KeyOf(IParameterSymbol parameter)
    {
        AttributeData? keyed = parameter.FindAttribute(Keyed);
        if (keyed?.ConstructorArguments is not [{ Kind: not TypedConstantKind.Array, IsNull: false, Type: { } keyType } key])
        {
            return null;
        }

        return key.Value is ITypeSymbol type ? $"typeof({type.CodeName()})" : Literals.OfConstant(key.Value, keyType);
    }
}
