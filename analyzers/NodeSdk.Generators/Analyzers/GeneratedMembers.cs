using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>
/// Finds a port whose type another generator has added to. An analyzer sees what every generator wrote, and a generator does not. So
/// the schemas of such a port differ between the analyzer's model and the manifest that was generated.
/// </summary>
internal static class GeneratedMembers
{
    /// <summary>Returns the name of the first such port of a node, or null if it has none.</summary>
    public static string? FindPort(NodeModel node, IAssemblySymbol assembly)
    {
        NodeValue generated = NodeLibraries
            .ManifestsOf(assembly)
            .FirstOrDefault(manifest => manifest.Find("class").Text == node.DisplayName);
        if (generated.IsNull)
        {
            return null;
        }

        var seen = new Manifest(node);
        return FindPort(seen.ParameterSchema, generated["parameterSchema"]) ?? FindPort(seen.OutputSchema, generated["outputSchema"]);
    }

    private static string? FindPort(NodeValue seen, NodeValue generated)
    {
        Values.Member[] ports = seen["properties"].Members;
        foreach (Values.Member port in ports)
        {
            if (!generated["properties"].TryGet(port.Name, out NodeValue schema) || !HaveSameShape(port.Value, schema))
            {
                return port.Name;
            }
        }

        bool definitionsAgree = HaveSameMembers(seen.Find("$defs"), generated.Find("$defs"));
        return definitionsAgree ? null : Array.Find(ports, port => port.Value.ToJsonString().Contains("\"$ref\"")).Name;
    }

    /// <summary>Whether two schemas have the same types and members. Descriptions and defaults may differ harmlessly.</summary>
    private static bool HaveSameShape(NodeValue left, NodeValue right)
    {
        if (left.Kind != NodeValueKind.Object || right.Kind != NodeValueKind.Object)
        {
            return left.Kind == right.Kind;
        }

        NodeValue[] leftVariants = left.Find("oneOf").Items;
        NodeValue[] rightVariants = right.Find("oneOf").Items;
        return left.Find("type") == right.Find("type")
            && HaveSameShape(left.Find("items"), right.Find("items"))
            && HaveSameShape(left.Find("additionalProperties"), right.Find("additionalProperties"))
            && HaveSameMembers(left.Find("properties"), right.Find("properties"))
            && leftVariants.Length == rightVariants.Length
            && leftVariants.Zip(rightVariants, HaveSameShape).All(isSame => isSame);
    }

    private static bool HaveSameMembers(NodeValue left, NodeValue right) =>
        left.Members.Length == right.Members.Length
        && Array.TrueForAll(left.Members, member => right.TryGet(member.Name, out NodeValue other) && HaveSameShape(member.Value, other));
}
