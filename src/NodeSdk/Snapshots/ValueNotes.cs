using NodeSdk.CompilerServices;
using NodeSdk.Values;

namespace NodeSdk.Snapshots;

/// <summary>
/// Turns an object that holds typed values into plain JSON for storing, and back. The <see cref="ValueNote"/> of each value that has one
/// is kept in an extra member of that object, with the paths that it applies to.
/// </summary>
internal static class ValueNotes
{
    private const string Key = "$nodesdk.classes";

    /// <summary>The namespace of the subclasses that Entity Framework and mocking libraries make at run time.</summary>
    private const string ProxyNamespace = "Castle.Proxies";

    /// <summary>Returns the class of an object, or of the one that it is a proxy for.</summary>
    public static Type ClassOf(object value) =>
        value.GetType() is { Namespace: ProxyNamespace, BaseType: { } proxied } ? proxied : value.GetType();

    /// <summary>Returns the names of a class and its base classes, as a <see cref="ValueNote"/> has them.</summary>
    public static string NamesOf(Type type)
    {
        string name = type.Namespace is null ? type.Name : $"{type.Namespace}.{type.Name}";
        bool hasBase = !type.IsValueType && type.BaseType is { } baseType && baseType != typeof(object);
        return hasBase ? $"{name} {NamesOf(type.BaseType!)}" : name;
    }

    /// <summary>Returns an object as plain JSON, with the notes of its typed values.</summary>
    public static NodeValue ToStored(NodeValue owner)
    {
        if (!owner.HasTypedValues)
        {
            return owner;
        }

        NodeValue plain = owner.ToPlain();
        Dictionary<ValueNote, List<NodeValue>> pathsByNote = [];
        Collect(owner, [], pathsByNote);
        if (pathsByNote.Count == 0)
        {
            return plain;
        }

        List<NodeValue> notes = [];
        foreach ((ValueNote note, List<NodeValue> paths) in pathsByNote)
        {
            ObjectBuilder json = Write(note);
            json.Add("paths", NodeValue.FromItems([.. paths]));
            notes.Add(json.Build());
        }

        return plain.With(Key, NodeValue.FromItems([.. notes]));
    }

    /// <summary>Reverses <see cref="ToStored"/>: each value that had a note carries it again.</summary>
    public static NodeValue FromStored(NodeValue owner)
    {
        if (!owner.TryGet(Key, out NodeValue notes))
        {
            return owner;
        }

        var root = new Place();
        foreach (NodeValue json in notes.Items)
        {
            ValueNote note = Read(json);
            foreach (NodeValue path in json.Find("paths").Items)
            {
                root.At(path.Items).Note = note;
            }
        }

        return root.Apply(owner.Without(Key));
    }

    /// <summary>Whether a stored object has no notes, or has them in the form that <see cref="ToStored"/> writes.</summary>
    public static bool AreWellFormed(NodeValue owner)
    {
        if (!owner.TryGet(Key, out NodeValue notes))
        {
            return true;
        }

        return IsList(notes) && Array.TrueForAll(notes.Items, IsNote);

        static bool IsList(NodeValue value) => value.Kind == NodeValueKind.Array;

        bool IsNote(NodeValue note) =>
            Read(note) != new ValueNote()
            && IsList(note.Find("paths"))
            && Array.TrueForAll(note.Find("paths").Items, path => IsList(path) && LeadsToValue(owner, path.Items));
    }

    /// <summary>Returns JSON that carries a note, in place of any that it has.</summary>
    public static NodeValue Attach(NodeValue json, ValueNote note) =>
        NodeValue.FromTyped(new NotedValue(NotedValue.Unwrap(json), note) { IsRoot = true });

    /// <summary>Makes all the JSON of a value now. The result holds no C# value, but keeps the notes about them.</summary>
    public static NodeValue Freeze(NodeValue value)
    {
        if (!value.HasTypedValues)
        {
            return value;
        }

        NodeValue json = value.Resolved;
        if (json is { HasTypedValues: true, Kind: NodeValueKind.Array })
        {
            json = NodeValue.FromItems(Array.ConvertAll(json.Items, Freeze));
        }
        else if (json.HasTypedValues)
        {
            json = NodeValue.FromMembers(Array.ConvertAll(json.Members, member => member with { Value = Freeze(member.Value) }));
        }

        return value.Typed?.Note is { } note ? Attach(json, note) : json;
    }

    /// <summary>Whether a value, or anything within it, has a note that meets a condition.</summary>
    public static bool Any(NodeValue value, Predicate<ValueNote> condition)
    {
        if (!value.HasTypedValues)
        {
            return false;
        }

        return (value.Typed?.Note is { } note && condition(note))
            || Array.Exists(value.Items, item => Any(item, condition))
            || Array.Exists(value.Members, member => Any(member.Value, condition));
    }

    /// <summary>Whether a value has a part at a path. A note about a part that is not there would be lost unnoticed.</summary>
    private static bool LeadsToValue(NodeValue value, NodeValue[] path)
    {
        foreach (NodeValue step in path)
        {
            if (step.Text is { } name && value.TryGet(name, out NodeValue member))
            {
                value = member;
            }
            else if (JsonReaders.ReadInteger(step, out int index) && index >= 0 && index < value.Items.Length)
            {
                value = value.Items[index];
            }
            else
            {
                return false;
            }
        }

        return true;
    }

    private static ObjectBuilder Write(ValueNote note)
    {
        var json = new ObjectBuilder();
        json.AddUnlessNull("classes", note.Classes);
        json.AddIfTrue("sliced", note.IsSliced);
        json.AddIfTrue("initial", note.HasInitialState);
        json.AddIfTrue("local", note.HasLocalTime);
        if (note.Comparer is { } comparer)
        {
            json.Add("keys", comparer.KeyType);
            json.AddUnlessNull("comparer", comparer.Name);
            json.AddIfTrue("sorted", comparer.IsSorted);
        }

        return json;
    }

    private static ValueNote Read(NodeValue json) =>
        new()
        {
            Classes = json.Find("classes").Text,
            IsSliced = json.Find("sliced").IsTrue,
            HasInitialState = json.Find("initial").IsTrue,
            HasLocalTime = json.Find("local").IsTrue,
            Comparer = json.Find("keys").Text is { } keyType
                ? new ComparerNote(keyType, json.Find("comparer").Text, json.Find("sorted").IsTrue)
                : null,
        };

    private static void Collect(NodeValue value, List<NodeValue> path, Dictionary<ValueNote, List<NodeValue>> pathsByNote)
    {
        if (!value.HasTypedValues)
        {
            return;
        }

        if (value.Typed?.Note is { } note)
        {
            pathsByNote.TryAdd(note, []);
            pathsByNote[note].Add(NodeValue.FromItems([.. path]));
        }

        path.Add(default);
        NodeValue[] items = value.Items;
        for (int i = 0; i < items.Length; i++)
        {
            path[^1] = i;
            Collect(items[i], path, pathsByNote);
        }

        foreach (Member member in value.Members)
        {
            path[^1] = member.Name;
            Collect(member.Value, path, pathsByNote);
        }

        path.RemoveAt(path.Count - 1);
    }

    /// <summary>A place in a value, with its note and the places below it that have notes.</summary>
    private sealed class Place
    {
        /// <summary>The places below, by a member's name or an item's index.</summary>
        private readonly Dictionary<string, Place> _below = [];

        public ValueNote? Note { get; set; }

        public Place At(NodeValue[] path)
        {
            Place place = this;
            foreach (NodeValue step in path)
            {
                string key = step.Text ?? step.ToJsonString();
                place._below.TryAdd(key, new Place());
                place = place._below[key];
            }

            return place;
        }

        public NodeValue Apply(NodeValue value)
        {
            if (_below.Count > 0 && value.Kind == NodeValueKind.Array)
            {
                NodeValue[] items = [.. value.Items];
                for (int i = 0; i < items.Length; i++)
                {
                    items[i] = ApplyBelow(Numbers.ToText(i), items[i]);
                }

                value = NodeValue.FromItems(items);
            }
            else if (_below.Count > 0 && value.Kind == NodeValueKind.Object)
            {
                Member[] members = [.. value.Members];
                for (int i = 0; i < members.Length; i++)
                {
                    members[i] = members[i] with { Value = ApplyBelow(members[i].Name, members[i].Value) };
                }

                value = NodeValue.FromMembers(members);
            }

            return Note is null ? value : Attach(value, Note);
        }

        private NodeValue ApplyBelow(string key, NodeValue value) => _below.TryGetValue(key, out Place? place) ? place.Apply(value) : value;
    }
}
