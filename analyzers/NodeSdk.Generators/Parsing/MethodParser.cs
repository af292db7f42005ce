using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Turns a static method with <c>[NodeProcessor]</c> into the model of a node whose class is generated around it.</summary>
internal sealed class MethodParser(ParseContext context)
{
    private const string Service = "NodeSdk.ServiceAttribute";

    private readonly IMethodSymbol _method = (IMethodSymbol)context.Subject;

    /// <summary>Returns a method's name after that of its type. Of several nodes with one name, the later ones get a number.</summary>
    public static string DisplayNameOf(IMethodSymbol method)
    {
        IEnumerable<IMethodSymbol> overloads = NodesIn(method.ContainingType).Where(other => other.Name == method.Name);
        int earlier = overloads.TakeWhile(other => !SymbolEqualityComparer.Default.Equals(other, method)).Count();
        string name = earlier == 0 ? Literals.Identifier(method.Name) : $"{method.Name}_{earlier + 1}";
        return $"{method.ContainingType.ToDisplayString()}.{name}";
    }

    public static IEnumerable<IMethodSymbol> NodesIn(INamedTypeSymbol type) =>
        type.GetMembers().OfType<IMethodSymbol>().Where(method => method.FindAttribute(Symbols.NodeProcessor) is not null);

    public NodeModel? Parse(NodeMetadata metadata)
    {
        if (FindFault() is { } fault)
        {
            context.Fail(Rules.InvalidMethod, _method.Locations[0], _method.Name, fault);
            return null;
        }

        string displayName = DisplayNameOf(_method);
        string simpleName = Identifiers.Flatten(displayName) + "Node";
        string className = $"global::{Identifiers.GeneratedNamespace(context.AssemblyName)}.{simpleName}";
        EquatableArray<MethodArgument> arguments = [.. _method.Parameters.Select(ParseArgument)];
        IEnumerable<SourceMember> ports = _method.Parameters.Where(IsMember).Select(SourceMember.OfParameter);
        PortsModel parameters = new PortsParser(context, Direction.In).Parse($"{className}.Parameters", ports);

        bool isAsync = IsTask(_method.ReturnType);
        (ReturnKind returns, PortsModel? outputs) = ParseOutputs(className, isAsync);
        if (outputs is null)
        {
            return null;
        }

        bool isPublic = ClassParser.IsPublic(_method.ContainingType) && _method.DeclaredAccessibility == Accessibility.Public;
        var call = new CallModel(isAsync, IsExplicit: false) { IsPublic = isPublic && ClassParser.IsPublic(_method.ReturnType) };
        string fullName = $"{_method.ContainingType.CodeName()}.{Literals.Identifier(_method.Name)}";
        return new NodeModel(className, displayName, context.AssemblyName, metadata, call, Services: [], parameters, outputs)
        {
            Method = new MethodModel(fullName, simpleName, arguments, returns, _method.ReturnType.CodeName()),
        };
    }

    private static bool IsTask(ITypeSymbol type) => Analyzers.NodeBodies.IsTask(type);

    private static bool IsService(IParameterSymbol parameter) =>
        parameter.FindAttribute(Service) is not null || parameter.FindAttribute(ConstructorParser.Keyed) is not null;

    private static string? FindInjected(IParameterSymbol parameter) => FindInjected(parameter.Type);

    private static string? FindInjected(ITypeSymbol type) =>
        type switch
        {
            INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T, TypeArguments: [var value] } => FindInjected(
                value
            ),
            _ when type.Is("System.Threading.CancellationToken") => "context.CancellationToken",
            _ when type.Is("NodeSdk.NodeContext") => "context",
            _ => null,
        };

    private static bool IsMember(IParameterSymbol parameter) => !IsService(parameter) && FindInjected(parameter) is null;

    private string? FindFault() =>
        _method switch
        {
            { MethodKind: not MethodKind.Ordinary } => "it must be an ordinary method of a class, and not a local function or an accessor",
            { IsStatic: false } => "it is not static. Make it static, and take what it needs as [Service] parameters",
            { IsAbstract: true } or { IsVirtual: true } => "it is abstract or virtual",
            { Arity: > 0 } or { ContainingType.IsGenericType: true } => "it is generic, or in a generic type",
            _ when !_method.ContainingType.CanBeReferencedByName || !context.CanName(_method) || !context.CanName(_method.ContainingType) =>
                "generated code cannot call it. Make it and its class public or internal",
            { IsAsync: true, ReturnsVoid: true } => "nothing can wait for an async void method. Return a Task",
            _ when _method.Parameters.FirstOrDefault(parameter => parameter.RefKind is not (RefKind.None or RefKind.In))
                    is { } byReference =>
                $"its parameter '{byReference.Name}' is passed by reference. Return a named tuple to give several outputs",
            _ when _method.Parameters.FirstOrDefault(parameter => IsService(parameter) && !parameter.Type.IsReferenceType)
                    is { } notService => $"its parameter '{notService.Name}' is a service, and so must be a class or an interface",
            _ => null,
        };

    private MethodArgument ParseArgument(IParameterSymbol parameter)
    {
        if (!IsService(parameter))
        {
            return new MethodArgument(FindInjected(parameter) ?? $"p.{SourceMember.OfParameter(parameter).CodeName}");
        }

        // The context's logger masks the run's secrets.
        return parameter.Type.Is("Microsoft.Extensions.Logging.ILogger")
            ? new MethodArgument("context.Logger")
            : new MethodArgument(null, ConstructorParser.ParseService(context, parameter, isService: true));
    }

    private (ReturnKind Returns, PortsModel? Outputs) ParseOutputs(string className, bool isAsync)
    {
        var parser = new PortsParser(context, Direction.Out);
        ITypeSymbol? returned = isAsync ? ((INamedTypeSymbol)_method.ReturnType).TypeArguments.FirstOrDefault() : _method.ReturnType;
        if (returned is null or { SpecialType: SpecialType.System_Void })
        {
            return (ReturnKind.Nothing, parser.Parse(context.Compilation.GetTypeByMetadataName("NodeSdk.None")!));
        }

        bool isResult = returned.Is("NodeSdk.NodeResult`1");
        ITypeSymbol value = isResult ? ((INamedTypeSymbol)returned).TypeArguments[0] : returned;
        if (TypeParser.IsNamedTuple(value) || value.Is("NodeSdk.None") || (isResult && parser.CanBePorts(value)))
        {
            return (ReturnKind.Outputs, parser.Parse(value));
        }

        PortsModel outputs = parser.Parse($"{className}.Outputs", [SourceMember.OfResult(_method, value)]);
        return (isResult ? ReturnKind.ResultOfValue : ReturnKind.Value, outputs);
    }
}
