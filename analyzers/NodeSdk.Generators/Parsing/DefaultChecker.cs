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
            // A literal that nothing constrains is valid by its type, and "= null" only says that a member may be left out.
            if (
                member.Default is not { Json: { } json } fallback
                || (fallback.Expression is not null && member.Type.Underlying.Constraints == Constraints.None)
                || fallback.Expression == "null"
            )
            {
                continue;
            }

            Schema schema = SchemaReader.ReadGenerated(SchemaEmitter.OfType(member.Type, ports));
            schema.IsSecret = member.Hints.IsSecret;
            if (
                SchemaValidator.Explain(schema, NodeValue.ParseTrusted(json), member.PortName, GraphLimits.Default) is [Violation first, ..]
            )
            {
                context.Fail(Rules.InvalidDefault, location, first);
            }
        }
    }
}
