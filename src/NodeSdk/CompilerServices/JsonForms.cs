using System.ComponentModel;
using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>Reads and writes the forms that System.Text.Json's attributes ask for, and those of keys and of parsable types.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class JsonForms
{
    /// <summary>Returns the number that a string spells, and any other value as it is.</summary>
    public static NodeValue Unquote(NodeValue json) => json.Text is { } text && IsNumber(text) ? NodeValue.ParseTrusted(text) : json;

    /// <summary>Returns a number as a string.</summary>
    public static NodeValue Quote(NodeValue number) => number.ToJsonString();

    /// <summary>Reads one of the strings that stand for the numbers that JSON lacks.</summary>
    public static bool ReadNamedNumber<T>(NodeValue json, out T value)
        where T : struct, IFloatingPointIeee754<T>
    {
        value = json.Text switch
        {
            "NaN" => T.NaN,
            "Infinity" => T.PositiveInfinity,
            "-Infinity" => T.NegativeInfinity,
            _ => T.Zero,
        };
        return !T.IsFinite(value);
    }

    /// <summary>Writes NaN or an infinity as a string.</summary>
    public static NodeValue WriteNamedNumber(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Reads a string with the type's own parser, in the invariant culture.</summary>
    public static bool ReadParsable<T>(NodeValue json, out T? value)
        where T : IParsable<T>
    {
        value = default;
        return json.Text is { } text ? T.TryParse(text, CultureInfo.InvariantCulture, out value) : json.IsNull && !typeof(T).IsValueType;
    }

    /// <summary>Writes a value as its text, in the invariant culture.</summary>
    /// <exception cref="ArgumentException">The text does not parse as an equal value, as when it masks a part.</exception>
    public static NodeValue WriteParsable<T>(T value)
        where T : IParsable<T>
    {
        string? text = value is IFormattable formattable ? formattable.ToString(null, CultureInfo.InvariantCulture) : value.ToString();
        if (
            !T.TryParse(text, CultureInfo.InvariantCulture, out T? parsed)
            || (value is IEquatable<T> comparable && !comparable.Equals(parsed))
        )
        {
            throw new ArgumentException($"The text of a {typeof(T).Name} does not parse as the same value. Give the type a converter.");
        }

        return text;
    }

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
        foreach (Member member in json.Members)
        {
            if (!ReadKey(member.Name, readKey, out TKey key) || !readValue(member.Value, out T value) || !entries.TryAdd(key, value))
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
        }

        return NodeValue.CreateObject(members);
    }

    /// <summary>Whether an object has at least one of these members.</summary>
    public static bool HasAny(NodeValue json, params ReadOnlySpan<string> names)
    {
        foreach (string name in names)
        {
            if (json.TryGet(name, out _))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Gives the members of an object that are extension data, and returns whether there are any.</summary>
    /// <param name="json">The object.</param>
    /// <param name="ownName">
    /// The name that the member with the data would have. Config and snapshots may hold all the data under that name.
    /// </param>
    /// <param name="declared">The names of the other members.</param>
    /// <param name="data">The data, as an object.</param>
    public static bool TryGetExtensionData(NodeValue json, string ownName, ReadOnlySpan<string> declared, out NodeValue data)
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
    public static NodeValue WithExtensionData(NodeValue record, string ownName, NodeValue data)
    {
        // TryGetExtensionData takes one such level off again.
        Member[] added = IsOnlyUnder(ownName, data) ? [new Member(ownName, data.ToPlain())] : data.ToPlain().Members;
        Member[] members = [.. record.Members, .. added];
        int repeated = Member.FirstRepeat(members);
        if (repeated >= 0)
        {
            throw new ArgumentException($"The extension data repeats the member {Wording.Quote(members[repeated].Name)}.");
        }

        return NodeValue.FromMembers(members);
    }

    /// <summary>Puts a discriminator before the members of a record.</summary>
    public static NodeValue WithDiscriminator(string name, NodeValue discriminator, NodeValue record) =>
        NodeValue.FromMembers([new Member(name, discriminator), .. Array.FindAll(record.Members, member => member.Name != name)]);

    /// <summary>Whether an object is of a class, and not of a subclass of it.</summary>
    public static bool IsExactly<T>(object value) => Snapshots.ClassNotes.ClassOf(value) == typeof(T);

    /// <summary>Reads one class of a polymorphic type.</summary>
    public static bool ReadVariant<TBase, TVariant>(NodeValue json, JsonReader<TVariant> read, out TBase value)
        where TVariant : TBase
    {
        bool isValid = read(json, out TVariant variant);
        value = variant;
        return isValid;
    }

    /// <summary>Tells a value that it has been rebuilt. A struct is not boxed, so that what it does to itself lasts.</summary>
    public static void OnDeserialized<T>(ref T value)
        where T : System.Text.Json.Serialization.IJsonOnDeserialized => value.OnDeserialized();

    /// <summary>Returns an object without its discriminator, for the reader of the class that it names.</summary>
    public static NodeValue WithoutDiscriminator(NodeValue json, string name)
    {
        NodeValue record = json.Without(name);
        return json.Typed?.Note is { } note ? Snapshots.ClassNotes.Attach(record, note) : record;
    }

    /// <summary>Creates the exception for an object whose class its polymorphic base type does not name.</summary>
    public static Exception UnknownSubclass(object value, string baseType) =>
        new ArgumentException($"The class {value.GetType().Name} is not one that [JsonDerivedType] names on {baseType}.");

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

    private static bool ReadKey<TKey>(string name, JsonReader<TKey> read, out TKey key)
    {
        if (typeof(TKey) == typeof(bool) && name is "True" or "False")
        {
            return read(name == "True", out key);
        }

        if (!IsNumber(name) && name is not ("true" or "false"))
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

    /// <summary>Whether a text is a JSON number, with nothing around it.</summary>
    private static bool IsNumber(string text)
    {
        if (text is not [(>= '0' and <= '9') or '-', ..] || !char.IsAsciiDigit(text[^1]) || text.AsSpan().ContainsAny(" \t\r\n/"))
        {
            return false;
        }

        try
        {
            return NodeValue.ParseTrusted(text).IsNumber;
        }
        catch (JsonTextException)
        {
            return false;
        }
    }
}
