using NodeSdk.Generators.Model;
using NodeSdk.Values;

namespace NodeSdk.Generators.Emit;

/// <summary>Describes a node's generated facade, and the C# types of its ports, to the generator of graphs. It is part of the manifest.</summary>
internal static class Facade
{
    public static string NameOf(string displayName) => Identifiers.Flatten(displayName) + "Facade";

    /// <summary>Whether the record follows from its ports alone, with nothing injected and no rule across them.</summary>
    public static bool CanBeBuilt(RecordModel record) =>
        record is { HasRule: false, IsValidatable: false } && record.Members.All(member => member.IsPort);

    public static bool MayBeUnsound(PortsModel outputs) =>
        !outputs.Root.IsValueType || outputs.Root.Ports.Any(port => SoundnessEmitter.MayFail(outputs, port.Type));

    public static NodeValue Describe(NodeModel node)
    {
        ObjectBuilder json = new()
        {
            { "name", $"global::{Identifiers.GeneratedNamespace(node.AssemblyName)}.{NameOf(node.DisplayName)}" },
            { "class", node.ClassName },
            { "parametersType", node.Parameters.Root.Name },
            { "outputsType", node.Outputs.Root.Name },
            { "parameters", Describe(node.Parameters, areParameters: true) },
            { "outputs", Describe(node.Outputs, areParameters: false) },
        };
        json.AddIfTrue("public", node.Call.IsPublic);
        json.AddIfTrue("opaque", node.UsesObsolete || node.Outputs.Root.Members.Any(member => !member.IsPort));
        json.AddIfTrue("explicit", node.Call.IsExplicit);
        json.AddIfTrue("preparable", node.Call.IsPreparable);
        json.AddIfTrue("creatable", CanBeBuilt(node.Parameters.Root));
        json.AddIfTrue("readsInputs", node.Parameters.Root.Members.Any(member => member.Injected == "__data__"));
        json.AddIfTrue("checksOutputs", MayBeUnsound(node.Outputs));
        return json.Build();
    }

    private static NodeValue Describe(PortsModel ports, bool areParameters) =>
        NodeValue.CreateArray(
            ports.Root.Ports.Select(port =>
            {
                TypeModel type = port.Type;
                ObjectBuilder json = new()
                {
                    { "member", port.Name },
                    { "type", type.Name },
                    { "kind", type.Kind.ToString() },
                    { "wrapper", port.Wrapper.ToString() },
                };
                json.AddUnlessNull(
                    "members",
                    type.Underlying.Kind == PortKind.Enum
                        ? NodeValue.CreateObject(type.Underlying.EnumMembers.Select(m => (m.JsonName, (NodeValue)m.Name)))
                        : default
                );
                json.AddIfTrue("nullable", type.AllowsNull);
                json.AddIfTrue("builtIn", ports.Reachable(type).All(inner => inner.Kind is not (PortKind.Record or PortKind.Enum)));
                json.AddIfTrue(
                    "copied",
                    ports.IsMutable(type) || ports.Reachable(type).Any(inner => inner is { Kind: PortKind.List, IsValueType: true })
                );
                if (areParameters)
                {
                    var methods = new Methods();
                    json.AddIfTrue(
                        "checked",
                        new CheckEmitter(ports, methods, new WriterEmitter(ports, methods)).Condition(type, "value") is not null
                    );
                    json.AddIfTrue("argument", port.IsConstructorParameter);
                    json.AddIfTrue("initialized", port.IsInitialized);
                    json.AddIfTrue("absentIsDefault", port is { IsRequired: false, Default: null });
                }

                return json.Build();
            })
        );
}
