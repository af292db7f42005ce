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
        _json = json;
        _problems = problems;
        if (!IsObject)
        {
            problems.Add(ProblemKind.InvalidValue, json.Offset, $"Expected {what} as an object, not {Wording.KindOf(json)}.");
        }

        // One bit for each of the known keys.
        long seen = 0;
        foreach (Member member in json.Members)
        {
            int key = IndexOf(keys, member.Name);
            if (key >= 0)
            {
                if ((seen & (1L << key)) != 0)
                {
                    problems.Add(ProblemKind.Duplicate, member.Offset, JsonSyntaxErrors.RepeatedKey(keys[key]));
                }

                seen |= 1L << key;
            }
            else if (!member.Name.StartsWith("x-", StringComparison.OrdinalIgnoreCase))
            {
                string suggestion = problems.Suggest(member.Name, keys, "Its keys are");
                problems.Add(ProblemKind.UnknownKey, member.Offset, $"Unknown key {Wording.Quote(member.Name)} in {what}.{suggestion}");
            }
        }
    }

    public bool IsObject => _json.Kind == NodeValueKind.Object;

    public NodeValue this[string key] => Find(_json, key);

    /// <summary>Returns the member with a key in any letter case, or JSON null if there is none.</summary>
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

    /// <summary>
    /// Returns a key's value, or JSON null if it is not given. A value of another kind is reported, and counts as not given.
    /// </summary>
    public NodeValue Optional(string key, NodeValueKind kind)
    {
        NodeValue value = this[key];
        if (value.IsNull || value.Kind == kind)
        {
            return value;
        }

        ReportInvalid(key, Describe(kind));
        return NodeValue.Null;
    }

    /// <summary>Returns a key's string, or JSON null after reporting that it is missing or not a string.</summary>
    public NodeValue RequiredString(string key, string owner)
    {
        if (this[key].IsNull && IsObject)
        {
            _problems.Add(ProblemKind.InvalidValue, _json.Offset, $"This {owner} needs the key '{key}'.");
        }

        return Optional(key, NodeValueKind.String);
    }

    /// <summary>Returns a key's integer, or null if it is not given. Any other value is reported, and counts as not given.</summary>
    public int? Integer(string key, int min)
    {
        NodeValue value = this[key];
        if (Numbers.TryGetInt64(value, out long number) && number >= min && number <= int.MaxValue)
        {
            return (int)number;
        }

        if (!value.IsNull)
        {
            ReportInvalid(key, $"an integer from {min} to {int.MaxValue}");
        }

        return null;
    }

    /// <summary>
    /// Returns whether a key's value is <paramref name="other"/> rather than <paramref name="usual"/>. Any third value is reported.
    /// </summary>
    public bool Chooses(string key, string other, string usual)
    {
        NodeValue value = this[key];
        bool isOther = other.Equals(value.Text, StringComparison.OrdinalIgnoreCase);
        if (!value.IsNull && !isOther && !usual.Equals(value.Text, StringComparison.OrdinalIgnoreCase))
        {
            ReportInvalid(key, $"\"{usual}\" or \"{other}\"");
        }

        return isOther;
    }

    private static int IndexOf(string[] keys, string name)
    {
        for (int i = 0; i < keys.Length; i++)
        {
            if (name.Equals(keys[i], StringComparison.OrdinalIgnoreCase))
            {
                return i;
            }
        }

        return -1;
    }

    private static string Describe(NodeValueKind kind) =>
        kind switch
        {
            NodeValueKind.Array => "an array",
            NodeValueKind.Object => "an object",
            NodeValueKind.Boolean => "true or false",
            _ => "a string",
        };

    private void ReportInvalid(string key, string expected)
    {
        NodeValue value = this[key];
        string actual = value.Depth > 0 ? Wording.KindOf(value) : Wording.Show(value);
        _problems.Add(ProblemKind.InvalidValue, value.Offset, $"'{key}' must be {expected}, not {actual}.");
    }
}
