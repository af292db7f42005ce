using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>
/// Turns a class with <c>[NodeProcessor]</c> into a model. It goes on after a problem, so that one build reports them all.
/// </summary>
internal static class NodeParser
{
    /// <summary>Returns the node's model, or null if the node is too broken to generate code for.</summary>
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
        if (parameters is not null && outputs?.Root.Members.FirstOrDefault(member => member.BranchesFrom is not null) is { } branches)
        {
            (parameters, outputs) = LinkBranches(context, parameters, outputs, branches);
        }

        if (context.IsBroken || parameters is null || outputs is null)
        {
            return null;
        }

        return new NodeModel(
            node.CodeName(),
            node.ToDisplayString(),
            context.AssemblyName,
            metadata,
            call,
            services,
            parameters,
            outputs,
            context.UsesObsolete
        );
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
