using System.ComponentModel;
using NodeSdk.Snapshots;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>Reads and writes dictionaries whose keys are not of the type <see cref="string"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class JsonKeys
{
    /// <summary>Reads the members of an object, whose names are keys that are strings, numbers or booleans in JSON.</summary>
    public static bool ReadEntries<TKey, T>(
        NodeValue json,
        JsonReader<TKey> readKey,
        JsonReader<T> readValue,
        out Dictionary<TKey, T> entries
    )
        where TKey : notnull
    {
        entries = new(json.Members.Length);
        bool hasLocalTime = json.Typed?.Note is { HasLocalTime: true };
        foreach (Member member in json.Members)
        {
            bool isKey = hasLocalTime
                ? readKey(ValueNotes.Attach(member.Name, ValueNote.LocalTime), out TKey key)
                : ReadKey(member.Name, readKey, out key);
            if (!isKey || !readValue(member.Value, out T value) || !entries.TryAdd(key, value))
            {
                return false;
            }
        }

        return json.Kind == NodeValueKind.Object;
    }

    /// <summary>Writes a dictionary whose keys are strings, numbers or booleans in JSON.</summary>
    public static NodeValue WriteEntries<TKey, T>(
        IEnumerable<KeyValuePair<TKey, T>> entries,
        Func<TKey, NodeValue> writeKey,
        Func<T, NodeValue> writeValue
    )
    {
        List<(string, NodeValue)> members = [];
        bool hasLocalTime = false;
        foreach ((TKey key, T value) in entries)
        {
            NodeValue name = writeKey(key);
            if (name.Kind is NodeValueKind.Null or NodeValueKind.Array or NodeValueKind.Object)
            {
                throw new ArgumentException($"A key of the type {typeof(TKey).Name} is {Wording.KindOf(name)}, and so cannot be a name.");
            }

            // System.Text.Json writes these two with a capital letter.
            string text = key is bool flag && name.Text is null ? flag.ToString() : name.Text ?? name.ToJsonString();
            members.Add((text, writeValue(value)));
            hasLocalTime |= name.Typed?.Note is { HasLocalTime: true };
        }

        NodeValue json = NodeValue.CreateObject(members);
        return hasLocalTime ? ValueNotes.Attach(json, ValueNote.LocalTime) : json;
    }

    private static bool ReadKey<TKey>(string name, JsonReader<TKey> read, out TKey key)
    {
        if (typeof(TKey) == typeof(bool) && name is "True" or "False")
        {
            return read(name == "True", out key);
        }

        if (!JsonNumbers.IsNumber(name) && name is not ("true" or "false"))
        {
            return read(name, out key);
        }

        try
        {
            return read(name, out key) || read(NodeValue.ParseTrusted(name), out key);
        }
        catch (Running.UnbindableException)
        {
            // A converter throws where other readers return false.
            return read(NodeValue.ParseTrusted(name), out key);
        }
    }
}
