using NodeSdk.Values;

namespace NodeSdk;

public readonly partial struct NodeValue
{
    /// <summary>The C# value that this one stands for, or null if it is plain JSON at its top level.</summary>
    internal TypedValue? Typed => Tag == ValueTag.Typed ? (TypedValue)Reference! : null;

    /// <summary>The same value, as JSON at its top level.</summary>
    internal NodeValue Resolved => Tag == ValueTag.Typed ? ((TypedValue)Reference!).Json : this;

    /// <summary>Whether this is a typed value, or an array or object with one inside.</summary>
    internal bool HasTypedValues => Tag == ValueTag.Typed || (Tag is ValueTag.Array or ValueTag.Object && Payload.HasTypedValues);

    internal static NodeValue FromTyped(TypedValue value) => new(ValueTag.Typed, default, value);

    internal static ArgumentException TooDeep() => new($"A value cannot be nested more than {MaxDepth} levels deep.");

    /// <summary>Makes the JSON of every typed value within, so that reading it later cannot fail. They stay typed.</summary>
    /// <param name="level">How many levels lie above this value.</param>
    internal void MakeAllJson(int level = 0)
    {
        if (level + Depth > MaxDepth)
        {
            throw TooDeep();
        }

        if (!HasTypedValues)
        {
            return;
        }

        foreach (NodeValue item in Items)
        {
            item.MakeAllJson(level + 1);
        }

        foreach (Member member in Members)
        {
            member.Value.MakeAllJson(level + 1);
        }
    }

    /// <summary>Returns the same JSON with no typed value inside. Whatever leaves a run goes through this.</summary>
    /// <exception cref="ArgumentException">A typed value has a cycle, or is one that JSON cannot hold.</exception>
    internal NodeValue ToPlain()
    {
        if (!HasTypedValues)
        {
            return this;
        }

        NodeValue json = Resolved;
        if (!json.HasTypedValues)
        {
            return json;
        }

        if (json.Tag == ValueTag.Array)
        {
            var items = new NodeValue[json.Items.Length];
            for (int i = 0; i < items.Length; i++)
            {
                items[i] = json.Items[i].ToPlain();
            }

            return FromItems(items);
        }

        var members = new Member[json.Members.Length];
        for (int i = 0; i < members.Length; i++)
        {
            members[i] = json.Members[i] with { Value = json.Members[i].Value.ToPlain() };
        }

        return FromMembers(members);
    }
}
