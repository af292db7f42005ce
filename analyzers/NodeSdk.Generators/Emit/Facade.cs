using NodeSdk.Generators.Model;
using NodeSdk.Values;

namespace NodeSdk.Generators.Emit;

/// <summary>
/// Describes a node's facade, the generated class through which generated graphs reach it, and the C# types of its ports. The
/// description is JSON in the node's manifest, so that other projects can read it. <see cref="Graphs.NodeCode"/> reads it back.
/// </summary>
internal static class Facade
{
    public static string NameOf(string displayName) => Identifiers.Flatten(displayName) + "Facade";

    /// <summary>Whether the record follows from its ports alone, with nothing injected and no rule across them.</summary>
    public static bool CanBeBuilt(RecordModel record) =>
        record is { HasRule: false, IsValidatable: false } && record.Members.All(member => member.IsPort);

    /// <summary>Whether a node could return null in place of its outputs, or an output that JSON cannot hold.</summary>
    public static bool ChecksOutputs(PortsModel outputs) =>
        !outputs.Root.IsValueType || outputs.Root.Ports.Any(port => outputs.MayLackJson(port.Type));

    public static NodeValue Describe(NodeModel node)
    {
        ObjectBuilder json = new()
        {
            { "name", $"global::{Identifiers.GeneratedNamespace(node.AssemblyName)}.{NameOf(node.DisplayName)}" },
            { "class", node.ClassName },
            { "parametersType", node.Parameters.Root.Name },
            { "outputsType", node.Outputs.Root.Name },
            { "parameters", NodeValue.CreateArray(node.Parameters.Root.Ports.Select(port => DescribeParameter(node.Parameters, port))) },
            { "outputs", NodeValue.CreateArray(node.Outputs.Root.Ports.Select(port => DescribePort(node.Outputs, port).Build())) },
        };
        json.AddIfTrue("public", node.Call.IsPublic);
        json.AddIfTrue("opaque", node.UsesObsolete || node.Outputs.Root.Members.Any(member => !member.IsPort));
        json.AddIfTrue("explicit", node.Call.IsExplicit);
        json.AddIfTrue("preparable", node.Call.IsPreparable);
        json.AddIfTrue("creatable", CanBeBuilt(node.Parameters.Root));
        json.AddIfTrue("readsInputs", node.Parameters.Root.Members.Any(member => member.Injected == "__data__"));
        json.AddIfTrue("checksOutputs", ChecksOutputs(node.Outputs));
        return json.Build();
    }

    private static NodeValue DescribeParameter(PortsModel ports, MemberModel port)
    {
        var helpers = new HelperMembers();
        var checks = new CheckEmitter(ports, helpers, new WriterEmitter(ports, helpers));

        ObjectBuilder json = DescribePort(ports, port);
        json.AddIfTrue("checked", checks.Condition(port.Type, "value") is not null);
        json.AddIfTrue("argument", port.IsConstructorParameter);
        json.AddIfTrue("initialized", port.IsInitialized);
        json.AddIfTrue("absentIsDefault", port is { IsRequired: false, Default: null });
        return json.Build();
    }

    private static ObjectBuilder DescribePort(PortsModel ports, MemberModel port)
    {
        TypeModel type = port.Type;
        ObjectBuilder json = new()
        {
            { "member", port.Name },
            { "type", type.Name },
            { "kind", type.Kind.ToString() },
            { "wrapper", port.Wrapper.ToString() },
        };
        if (type.Underlying.Kind == PortKind.Enum)
        {
            json.Add("members", NodeValue.CreateObject(type.Underlying.EnumMembers.Select(one => (one.JsonName, (NodeValue)one.Name))));
        }

        json.AddIfTrue("nullable", type.AllowsNull);
        json.AddIfTrue("builtIn", ports.Reachable(type).All(IsBuiltIn));
        json.AddIfTrue("sequence", ports.HasSequence(type));
        json.AddIfTrue("customized", type.IsCustomized);

        bool hasImmutableArray = ports.Reachable(type).Any(inner => inner.IsImmutableArray);
        json.AddIfTrue("copied", PortsModel.IsCopied(type) || hasImmutableArray);
        json.AddIfTrue("looksImmutable", PortsModel.IsCopied(type) && !hasImmutableArray && !LooksMutable(ports, type, []));
        return json;
    }

    private static bool IsBuiltIn(TypeModel type) =>
        type is { Kind: not (PortKind.Record or PortKind.Enum or PortKind.Custom), Collection: not { IsCustom: true } };

    /// <summary>Whether a type has a public setter or a mutable collection among what its constructors and initializers set.</summary>
    private static bool LooksMutable(PortsModel ports, TypeModel type, HashSet<string> seen)
    {
        if (type.IsMutable || (type is { Element: { } element, Form: null } && LooksMutable(ports, element, seen)))
        {
            return true;
        }

        return type.RecordKey is { } key
            && seen.Add(key)
            && ports
                .RecordOf(type)
                .Members.Any(member => member is { IsFilled: false, Setter: null } && LooksMutable(ports, member.Type, seen));
    }
}
