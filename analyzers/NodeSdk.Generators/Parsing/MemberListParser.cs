using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Parses the members of one record or method, and checks that their names in JSON differ.</summary>
internal sealed class MemberListParser(PortsParser ports, MemberParser parser, bool isRoot)
{
    /// <summary>What each model was parsed from.</summary>
    public Dictionary<MemberModel, SourceMember> Sources { get; } = [];

    public EquatableArray<MemberModel> Parse(IEnumerable<SourceMember> sources)
    {
        ParseContext context = ports.Context;
        SourceMember? outer = context.OwnMember;
        List<MemberModel> members = [];

        // Ports match in any letter case, while the members of a value match exactly.
        Dictionary<string, string> names = new(isRoot ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
        foreach (SourceMember member in sources)
        {
            context.OwnMember = context.IsOwn(member.Symbol) && !member.IsTupleElement ? member : outer;
            IgnoredAttributes.CheckMember(context, member, isRoot);
            if (parser.Parse(member) is not { } model)
            {
                continue;
            }

            if (model.IsPort && !names.TryAdd(model.PortName, member.Name))
            {
                context.Fail(Rules.NameClash, member.Location, names[model.PortName], member.Name, model.PortName);
            }

            members.Add(model);
            Sources[model] = member;
            ports.CheckDefaultLater(model, member.Location);
        }

        context.OwnMember = outer;
        return [.. members];
    }
}
