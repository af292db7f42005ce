using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Turns a class with <c>[NodeProcessor]</c> into a model. It goes on after a problem, so that one build reports them all.</summary>
internal static class NodeParser
{
    /// <summary>Null where the node is too broken to generate code for.</summary>
    public static NodeModel? Parse(ParseContext context, AttributeData attribute)
    {
        INamedTypeSymbol node = context.Node;
        context.Use(node);
        NodeMetadata metadata = new MetadataParser(context, attribute).Parse();
        ClassParser.CheckDeclaration(context);
        EquatableArray<ServiceModel> services = ConstructorParser.Parse(context);
        if (ClassParser.FindNodeInterface(context) is not { } contract)
        {
            return null;
        }

        PortsModel? parameters = new PortsParser(context, Direction.In).Parse(contract.TypeArguments[0]);
        PortsModel? outputs = new PortsParser(context, Direction.Out).Parse(contract.TypeArguments[1]);
        CallModel call = ClassParser.ParseCall(context, contract);
        return context.IsBroken || parameters is null || outputs is null
            ? null
            : new NodeModel(node.CodeName(), node.ToDisplayString(), context.Compilation.AssemblyName ?? "", metadata, call, services, parameters, outputs, context.UsesObsolete);
    }
}
