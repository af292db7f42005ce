using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Chooses a node's constructor, and says where each argument comes from.</summary>
internal static class ConstructorParser
{
    private const string Preferred = "Microsoft.Extensions.DependencyInjection.ActivatorUtilitiesConstructorAttribute";
    private const string Keyed = "Microsoft.Extensions.DependencyInjection.FromKeyedServicesAttribute";

    public static EquatableArray<ServiceModel> Parse(ParseContext context)
    {
        INamedTypeSymbol node = context.Node;
        if (node.IsStatic || node.IsAbstract || node.IsGenericType || !context.CanName(node))
        {
            return [];
        }

        IMethodSymbol[] reachable = [.. node.InstanceConstructors.Where(context.CanName)];
        IMethodSymbol[] candidates = reachable.Where(c => c.FindAttribute(Preferred) is not null).ToArray() is { Length: > 0 } marked
            ? marked
            : [.. reachable.Where(c => c.Parameters.All(CanSupply)).OrderByDescending(c => c.Parameters.Length)];
        if (FindFault(node, reachable, candidates) is { } fault)
        {
            context.Fail(Rules.NoUsableConstructor, node.Locations[0], node.Name, fault);
            return [];
        }

        context.Use(candidates[0]);
        return [.. candidates[0].Parameters.Select(parameter => ParseService(context, parameter))];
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

    private static ServiceModel ParseService(ParseContext context, IParameterSymbol parameter)
    {
        ITypeSymbol type = parameter.Type;
        context.Use(type);
        if (type.HasErrors())
        {
            context.Abandon();
        }

        if (!IsService(parameter))
        {
            return new ServiceModel(
                ServiceKind.Default,
                type.CodeName(),
                Fallback: parameter.HasExplicitDefaultValue ? Literals.OfConstant(parameter.ExplicitDefaultValue, type) : null
            );
        }

        if (type.Is("Microsoft.Extensions.Logging.ILogger") || type.Is("Microsoft.Extensions.Logging.ILogger`1"))
        {
            return new ServiceModel(
                ServiceKind.Logger,
                (((INamedTypeSymbol)type).TypeArguments.FirstOrDefault() ?? context.Node).CodeName()
            );
        }

        bool isOptional = parameter.HasExplicitDefaultValue || parameter.NullableAnnotation == NullableAnnotation.Annotated;
        string? key = parameter.FindAttribute(Keyed)?.ConstructorArguments
            is [{ Kind: not TypedConstantKind.Array, IsNull: false, Type: { } keyType } given]
            ? given.Value is ITypeSymbol named
                ? $"typeof({named.CodeName()})"
                : Literals.OfConstant(given.Value, keyType)
            : null;
        return new ServiceModel(isOptional ? ServiceKind.Optional : ServiceKind.Required, type.CodeName(), key);
    }
}
