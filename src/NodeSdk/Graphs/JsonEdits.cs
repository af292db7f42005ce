using NodeSdk.Checking;
using NodeSdk.Values;

namespace NodeSdk.Graphs;

/// <summary>
/// Edits the JSON of a parsed graph. A value that stays keeps its offset, by which its comments are found again. A new value has no
/// offset.
/// </summary>
internal static class JsonEdits
{
    /// <summary>Sets a key, in whatever letter case the file has it, or removes the key if the value is null.</summary>
    public static NodeValue Set(NodeValue owner, string key, NodeValue? value, bool ignoreCase = true) =>
        Replace(owner, key, value is { } given ? Detach(given) : value, ignoreCase);

    /// <summary>Sets or removes a key of the object at <paramref name="section"/>.</summary>
    public static NodeValue SetIn(NodeValue owner, string section, string key, NodeValue? value, bool ignoreCase = true)
    {
        NodeValue inner = KeyedObject.Find(owner, section);
        if (inner.IsNull && value is null)
        {
            return owner;
        }

        return Replace(owner, section, Set(inner, key, value, ignoreCase), ignoreCase: true);
    }

    /// <summary>Replaces the array at a key. It adds no empty array where there was none.</summary>
    public static NodeValue SetItems(NodeValue owner, string key, NodeValue[] items)
    {
        NodeValue old = KeyedObject.Find(owner, key);
        if (old.Items.Length == 0 && items.Length == 0)
        {
            return owner;
        }

        return Replace(owner, key, NodeValue.FromItems(items).At(old.Offset), ignoreCase: true);
    }

    private static NodeValue Replace(NodeValue owner, string key, NodeValue? value, bool ignoreCase)
    {
        List<Member> members = [.. owner.Members];
        StringComparison comparison = ignoreCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        int index = members.FindIndex(member => member.Name.Equals(key, comparison));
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

    /// <summary>Removes the offsets from a value. Those of a value that was parsed from other text mean nothing in this file.</summary>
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
