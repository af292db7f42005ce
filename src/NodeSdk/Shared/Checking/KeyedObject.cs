using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Reads an object of one of our own file formats: its keys match in any letter case, and null stands for "not given".</summary>
internal readonly struct KeyedObject
{
    private readonly NodeValue _json;
    private readonly Problems _problems;

    /// <summary>Reports a value that is no object, and every key that is unknown or repeated.</summary>
    public KeyedObject(NodeValue json, string what, string[] keys, Problems problems)
    {
        (_json, _problems) = (json, problems);
        if (!IsObject)
        {
            problems.Add(ProblemKind.InvalidValue, json.Offset, $"Expected {what} as an object, not {Wording.KindOf(json)}.");
        }

        long seen = 0;
        foreach (Member member in json.Members)
        {
            int key = IndexOf(keys, member.Name);
            if (key >= 0 && (seen & (1L << key)) != 0)
            {
                problems.Add(ProblemKind.Duplicate, member.Offset, JsonSyntaxErrors.RepeatedKey(keys[key]));
            }
            else if (key < 0 && !member.Name.StartsWith("x-", StringComparison.OrdinalIgnoreCase))
            {
                problems.Add(
                    ProblemKind.UnknownKey,
                    member.Offset,
                    $"Unknown key {Wording.Quote(member.Name)} in {what}.{problems.Suggest(member.Name, keys, "Its keys are")}"
                );
            }

            seen |= key < 0 ? 0 : 1L << key;
        }
    }

    public bool IsObject => _json.Kind == NodeValueKind.Object;

    public NodeValue this[string key] => Find(_json, key);

    public static NodeValue Find(NodeValue json, string key)
    {
        foreach (ref readonly Member member in json.Members.AsSpan())
        {
            if (key.Equals(member.Name, StringComparison.OrdinalIgnoreCase))
            {
                return member.Value;
            }
        }

        return default;
    }

    /// <summary>The value if it has the right kind; otherwise null.</summary>
    public NodeValue Optional(string key, NodeValueKind kind)
    {
        NodeValue value = this[key];
        return value.IsNull || Expect(value.Kind == kind, key, kind) ? value : default;
    }

    public NodeValue RequiredString(string key, string owner)
    {
        if (this[key].IsNull && IsObject)
        {
            _problems.Add(ProblemKind.InvalidValue, _json.Offset, $"This {owner} needs the key '{key}'.");
        }

        return Optional(key, NodeValueKind.String);
    }

    public int? Integer(string key, int least)
    {
        NodeValue value = this[key];
        if (Numbers.TryGetInt64(value, out long number) && number >= least && number <= int.MaxValue)
        {
            return (int)number;
        }

        if (!value.IsNull)
        {
            Invalid(key, $"an integer from {least} to {int.MaxValue}");
        }

        return null;
    }

    /// <summary>Whether the value is <paramref name="other"/> rather than <paramref name="usual"/>.</summary>
    public bool Chooses(string key, string other, string usual)
    {
        NodeValue value = this[key];
        bool isOther = other.Equals(value.Text, StringComparison.OrdinalIgnoreCase);
        if (!value.IsNull && !isOther && !usual.Equals(value.Text, StringComparison.OrdinalIgnoreCase))
        {
            Invalid(key, $"\"{usual}\" or \"{other}\"");
        }

        return isOther;
    }

    private static int IndexOf(string[] keys, string name)
    {
        int index = keys.Length - 1;
        while (index >= 0 && !name.Equals(keys[index], StringComparison.OrdinalIgnoreCase))
        {
            index--;
        }

        return index;
    }

    private bool Expect(bool holds, string key, NodeValueKind kind)
    {
        if (!holds)
        {
            Invalid(
                key,
                kind switch
                {
                    NodeValueKind.Array => "an array",
                    NodeValueKind.Object => "an object",
                    NodeValueKind.Boolean => "true or false",
                    _ => "a string",
                }
            );
        }

        return holds;
    }

    private void Invalid(string key, string expected) =>
        _problems.Add(
            ProblemKind.InvalidValue,
            this[key].Offset,
            $"'{key}' must be {expected}, not {(this[key].Depth > 0 ? Wording.KindOf(this[key]) : Wording.Show(this[key]))}."
        );
}
