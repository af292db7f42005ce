using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>
/// Turns a class or a method with <c>[NodeProcessor]</c> into a model. It goes on after a problem, so that one build reports them all.
/// </summary>
internal static class NodeParser
{
    /// <summary>Whether a symbol is a class or a method with the attribute. Of a partial method, only the declaration counts.</summary>
    public static bool IsNode(ISymbol symbol) =>
        symbol is INamedTypeSymbol { TypeKind: TypeKind.Class } or IMethodSymbol { PartialDefinitionPart: null }
        && symbol.FindAttribute(Symbols.NodeProcessor) is not null;

    /// <summary>Returns the node's model, or null if it is too broken to generate code for, and the context with its diagnostics.</summary>
    public static (NodeModel? Model, ParseContext Context) Parse(
        Compilation compilation,
        ISymbol node,
        CancellationToken cancellationToken
    ) => ParseContext.Parse(compilation, node, Symbols.NodeProcessor, ParseNode, cancellationToken);

    private static NodeModel? ParseNode(ParseContext context, AttributeData attribute)
    {
        context.Use(context.Subject);
        NodeMetadata metadata = new MetadataParser(context, attribute).Parse();
        NodeModel? node = context.Subject is IMethodSymbol ? new MethodParser(context).Parse(metadata) : ParseClass(context, metadata);
        if (node?.Outputs.Root.Members.FirstOrDefault(member => member.BranchesFrom is not null) is { } branches)
        {
            (PortsModel parameters, PortsModel outputs) = LinkBranches(context, node.Parameters, node.Outputs, branches);
            node = node with { Parameters = parameters, Outputs = outputs };
        }

        return node is null || context.IsBroken ? null : node with { UsesObsolete = context.UsesObsolete };
    }

    private static NodeModel? ParseClass(ParseContext context, NodeMetadata metadata)
    {
        INamedTypeSymbol node = context.Node;
        ClassParser.CheckDeclaration(context);
        EquatableArray<ServiceModel> services = ConstructorParser.Parse(context);
        if (ClassParser.FindNodeInterface(context) is not { } contract)
        {
            return null;
        }

        PortsModel? parameters = new PortsParser(context, Direction.In).Parse(contract.TypeArguments[0]);
        PortsModel? outputs = new PortsParser(context, Direction.Out).Parse(contract.TypeArguments[1]);
        CallModel call = ClassParser.ParseCall(context, contract);
        return parameters is null || outputs is null
            ? null
            : new NodeModel(node.CodeName(), node.ToDisplayString(), context.AssemblyName, metadata, call, services, parameters, outputs);
    }

    /// <summary>
    /// Links named branches to the parameter that names them. They must be known when a graph is checked, so that parameter can have
    /// no edge and no template.
    /// </summary>
    private static (PortsModel Parameters, PortsModel Outputs) LinkBranches(
        ParseContext context,
        PortsModel parameters,
        PortsModel outputs,
        MemberModel branches
    )
    {
        MemberModel? source = parameters.Root.Ports.FirstOrDefault(port =>
            port.PortName == branches.BranchesFrom || port.BareName == branches.BranchesFrom
        );
        if (source is not { IsConnectable: false, IsConfigurable: true, Type: { Kind: PortKind.Dictionary } or { Element.Name: "string" } })
        {
            context.Fail(
                Rules.InvalidMetadata,
                null,
                "[BranchesFrom] must name a parameter that is a list of strings or a dictionary, "
                    + $"and is [Configurable] but not [Connectable]. '{branches.BranchesFrom}' is not."
            );
            return (parameters, outputs);
        }

        return (
            Replace(parameters, source, source with { IsLiteral = true }),
            Replace(outputs, branches, branches with { BranchesFrom = source.PortName })
        );

        static PortsModel Replace(PortsModel ports, MemberModel old, MemberModel now) =>
            ports with
            {
                Root = ports.Root with { Members = [.. ports.Root.Members.Select(member => member == old ? now : member)] },
            };
    }
}
