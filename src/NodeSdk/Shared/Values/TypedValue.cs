using System.Globalization;
using System.Runtime.CompilerServices;

namespace NodeSdk.Values;

/// <summary>
/// A C# value inside a <see cref="NodeValue"/>. A port of its type takes it out again as it is. Anything else sees its JSON, which is
/// made on first use, one level at a time: the records and collections within it become typed values of their own.
/// </summary>
internal abstract class TypedValue
{
    private const int Unwritten = 0;
    private const int BeingStored = 1;
    private const int Stored = 2;

    private NodeValue _json;
    private ValueNote? _writtenNote;
    private int _state;

    // Where the value lies within the one that it is a part of. The key is a member's name, or else null for an item.
    private TypedValue? _owner;
    private string? _key;
    private int _index;
    private int _level;

    /// <summary>Whether the value is a whole port's, and so can never become a part of another.</summary>
    public bool IsRoot { get; init; }

    /// <summary>The value's JSON type. Asking for it makes the JSON only where a converter decides it.</summary>
    public virtual NodeValueKind Kind => Json.Kind;

    /// <summary>What a snapshot must record about the value beside its JSON, or null if nothing. Asking makes the JSON.</summary>
    public virtual ValueNote? Note
    {
        get
        {
            _ = Json;
            return _writtenNote;
        }
    }

    /// <summary>An object of the members that the JSON leaves out but that may be secrets, or JSON null.</summary>
    public virtual NodeValue Withheld => default;

    /// <summary>The top level of the value's JSON.</summary>
    /// <exception cref="ArgumentException">The value has a cycle, is nested too deeply, or is one that JSON cannot hold.</exception>
    public NodeValue Json => Volatile.Read(ref _state) == Stored ? _json : MakeJson();

    /// <summary>The object, or null if the value is a struct.</summary>
    protected abstract object? Instance { get; }

    /// <summary>Writes the top level of the value.</summary>
    protected abstract NodeValue Write();

    private NodeValue MakeJson()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        CheckNesting();
        NodeValue written = Write();
        NodeValue json = NotedValue.Unwrap(written);
        _writtenNote = written.Typed?.Note;
        if (json.HasTypedValues)
        {
            for (int i = 0; i < json.Items.Length; i++)
            {
                Adopt(json.Items[i], key: null, i);
            }

            foreach (Member member in json.Members)
            {
                Adopt(member.Value, member.Name, index: 0);
            }
        }

        // A NodeValue is too wide to be written atomically, so only the first of several threads stores its result.
        if (Interlocked.CompareExchange(ref _state, BeingStored, Unwritten) == Unwritten)
        {
            _json = json;
            Volatile.Write(ref _state, Stored);
        }

        return json;
    }

    /// <summary>Refuses a value that would make its JSON endless, so that any code may safely recurse over a NodeValue.</summary>
    private void CheckNesting()
    {
        if (_level >= NodeValue.MaxDepth)
        {
            throw NodeValue.TooDeep();
        }

        if (Instance is not { } instance)
        {
            return;
        }

        for (TypedValue? owner = _owner; owner is not null; owner = owner._owner)
        {
            if (ReferenceEquals(owner.Instance, instance))
            {
                throw new ArgumentException(
                    $"The value has a cycle: {Wording.Quote(Path().TrimStart('.'))} refers back to a value that contains it. "
                        + "Leave one of the references out with [JsonIgnore], or pass a record without it."
                );
            }
        }
    }

    private void Adopt(NodeValue part, string? key, int index)
    {
        if (part.Typed is not { IsRoot: false, _owner: null } child)
        {
            // This is a member of the type NodeValue, whose typed values know nothing of how deep they now lie.
            part.MakeAllJson(_level + 1);
            return;
        }

        child._owner = this;
        child._key = key;
        child._index = index;
        child._level = _level + 1;
    }

    private string Path()
    {
        if (_owner is null)
        {
            return "";
        }

        return _owner.Path() + (_key is null ? $"[{_index.ToString(CultureInfo.InvariantCulture)}]" : $".{_key}");
    }
}
