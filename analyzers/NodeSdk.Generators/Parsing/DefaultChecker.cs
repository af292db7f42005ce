using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;
using NodeSdk.Schemas;

namespace NodeSdk.Generators.Parsing;

/// <summary>Checks each default against its member's own schema, with the validator that will check a graph's config.</summary>
internal static class DefaultChecker
{
    public static void Check(ParseContext context, PortsModel ports, List<(MemberModel Member, Location? Location)> members)
    {
        foreach ((MemberModel member, Location? location) in members)
        {
            if (member.IsExtensionData || member.Default is not { Json: { } json } fallback)
            {
                continue;
            }

            // A literal that nothing constrains is valid by its type, and "= null" only says that a member may be left out.
            bool isValidByType = fallback.Expression is not null && member.Type.Underlying.Constraints == Constraints.None;
            if (isValidByType || fallback.Expression == "null")
            {
                continue;
            }

            Schema schema = SchemaReader.ReadGenerated(SchemaEmitter.OfType(member.Type, ports));
            schema.IsSecret = member.Hints.IsSecret;
            NodeValue value = NodeValue.ParseTrusted(json);
            if (SchemaValidator.Explain(schema, value, member.PortName, GraphLimits.Default) is [Violation first, ..])
            {
                context.Fail(Rules.InvalidDefault, location, first);
            }
        }
    }
}
