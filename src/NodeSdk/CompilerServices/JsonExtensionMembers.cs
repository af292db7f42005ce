using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Nodes;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>Reads and writes the members that a <c>[JsonExtensionData]</c> dictionary holds.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class JsonExtensionMembers
{
    /// <summary>Gives the members of an object that are extension data, and returns whether there are any.</summary>
    /// <param name="json">The object.</param>
    /// <param name="ownName">
    /// The name that the member with the data would have. Config and snapshots may hold all the data under that name.
    /// </param>
    /// <param name="declared">The names of the other members.</param>
    /// <param name="data">The data, as an object.</param>
    public static bool TryGet(NodeValue json, string ownName, ReadOnlySpan<string> declared, out NodeValue data)
    {
        var unknown = new ObjectBuilder();
        foreach (Member member in json.Members)
        {
            if (!declared.Contains(member.Name))
            {
                unknown.Add(member.Name, member.Value);
            }
        }

        data = unknown.Build();
        if (IsOnlyUnder(ownName, data))
        {
            data = data[ownName];
        }

        return data.Members.Length > 0;
    }

    /// <summary>Adds extension data to the members of a record.</summary>
    /// <exception cref="ArgumentException">The data repeats the name of a member.</exception>
    public static NodeValue AddTo(NodeValue record, string ownName, NodeValue data)
    {
        // TryGet takes one such level off again.
        Member[] added = IsOnlyUnder(ownName, data) ? [new Member(ownName, data.ToPlain())] : data.ToPlain().Members;
        Member[] members = [.. record.Members, .. added];
        int repeated = Member.FirstRepeat(members);
        if (repeated >= 0)
        {
            throw new ArgumentException($"The extension data repeats the member {Wording.Quote(members[repeated].Name)}.");
        }

        return NodeValue.FromMembers(members);
    }

    /// <summary>Reads a value of extension data as a <see cref="JsonElement"/>, or null.</summary>
    public static bool ReadObject(NodeValue json, out object? value)
    {
        JsonReaders.ReadJsonElement(json, out JsonElement element);
        value = json.IsNull ? null : element;
        return true;
    }

    /// <summary>Writes a value of extension data, which must be JSON already or of a built-in type.</summary>
    public static NodeValue WriteObject(object? value) =>
        value switch
        {
            null => NodeValue.Null,
            JsonElement element => JsonWriters.WriteJsonElement(element),
            JsonNode node => JsonWriters.WriteJsonNode(node),
            NodeValue json => json,
            string text => text,
            bool flag => flag,
            int number => number,
            long number => number,
            double number => number,
            decimal number => number,
            Guid id => JsonWriters.WriteGuid(id),
            DateTimeOffset time => JsonWriters.WriteDateTimeOffset(time),
            _ => throw new ArgumentException($"Extension data cannot hold a {value.GetType().Name}. Put a JsonElement in its place."),
        };

    private static bool IsOnlyUnder(string name, NodeValue data) =>
        data.Members is [{ Value.Kind: NodeValueKind.Object or NodeValueKind.Null } only] && only.Name == name;
}
