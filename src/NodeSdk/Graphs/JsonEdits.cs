using NodeSdk.Checking;
using NodeSdk.Values;

namespace NodeSdk.Graphs;

/// <summary>Changes a parsed graph. What stays keeps its offset, which is how its comments find it again; what is new has none.</summary>
internal static class JsonEdits
{
    /// <summary>Sets a key, in whatever case the file spells it, or with null removes it.</summary>
    public static NodeValue Set(NodeValue owner, string key, NodeValue? value, bool ignoreCase = true) =>
        Replace(owner, key, value is { } given ? Detach(given) : value, ignoreCase);

    /// <summary>Sets or removes a key of the object at <paramref name="section"/>.</summary>
    public static NodeValue SetIn(NodeValue owner, string section, string key, NodeValue? value, bool ignoreCase = true) =>
        KeyedObject.Find(owner, section) is var inner && inner.IsNull && value is null
            ? owner
            : Replace(owner, section, Set(inner, key, value, ignoreCase), ignoreCase: true);

    public static NodeValue SetItems(NodeValue owner, string key, NodeValue[] items) =>
        KeyedObject.Find(owner, key) is var old && old.Items.Length + items.Length == 0
            ? owner
            : Replace(owner, key, NodeValue.FromItems(items).At(old.Offset), ignoreCase: true);

    private static NodeValue Replace(NodeValue owner, string key, NodeValue? value, bool ignoreCase)
    {
        List<Member> members = [.. owner.Members];
        int index = members.FindIndex(member =>
            member.Name.Equals(key, ignoreCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal)
        );
        if (value is { } given && index >= 0)
        {
            members[index] = members[index] with { Value = given };
        }
        else if (value is { } added)
        {
            members.Add(new Member(key, added));
        }
        else if (index >= 0)
        {
            members.RemoveAt(index);
        }

        return NodeValue.FromMembers([.. members]).At(owner.Offset);
    }

    /// <summary>A value that was parsed from other text has offsets that mean nothing in this file.</summary>
    private static NodeValue Detach(NodeValue value) =>
        value.Kind switch
        {
            NodeValueKind.Array => NodeValue.FromItems(Array.ConvertAll(value.Items, Detach)),
            NodeValueKind.Object => NodeValue.FromMembers(
                Array.ConvertAll(value.Members, member => new Member(member.Name, Detach(member.Value)))
            ),
            _ => value.At(0),
        };
}
