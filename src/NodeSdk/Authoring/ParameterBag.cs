using System.Collections;
using System.Collections.Immutable;
using NodeSdk.Running;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>
/// Read-only values by name: a node's resolved parameters, or a run's outputs. A bag from a context or a
/// <see cref="GraphRunner"/> is borrowed, and throws <see cref="InvalidOperationException"/> once its run is over.
/// <see cref="Copy"/> makes one to keep.
/// </summary>
public readonly struct ParameterBag : IEnumerable<KeyValuePair<string, NodeValue>>
{
    private readonly RunHandle _handle;
    private readonly int _first;
    private readonly NodeValue _owned;

    /// <summary>A bag of the members of an object.</summary>
    /// <exception cref="ArgumentException"><paramref name="values"/> is not an object.</exception>
    public ParameterBag(NodeValue values) =>
        _owned =
            values.Kind == NodeValueKind.Object
                ? values
                : throw new ArgumentException($"Expected an object, not {Wording.KindOf(values)}.", nameof(values));

    internal ParameterBag(RunHandle handle, int first = 0) => (_handle, _first) = (handle, first);

    /// <summary>How many values are present.</summary>
    public int Count => ToNodeValue().Members.Length;

    /// <inheritdoc cref="Get(string)"/>
    public NodeValue this[string name] => Get(name);

    /// <inheritdoc cref="ToNodeValue"/>
    public static implicit operator NodeValue(ParameterBag bag) => bag.ToNodeValue();

    /// <summary>Whether a value is present. Null is a value.</summary>
    public bool Has(string name) => TryGet(name, out _);

    /// <summary>Gives a value if it is present.</summary>
    public bool TryGet(string name, out NodeValue value) =>
        _handle.IsNone ? _owned.TryGet(name, out value) : _handle.Validate(_handle.Run.TryGetValue(_handle, name, _first, out value));

    /// <summary>A value that is present.</summary>
    /// <exception cref="KeyNotFoundException">It is absent.</exception>
    public NodeValue Get(string name) => TryGet(name, out NodeValue value) ? value : throw Absent(name);

    /// <summary>A value that is a string. Like the other typed getters, it converts nothing: see <see cref="NodeValue.GetString"/>.</summary>
    public string GetString(string name) => Get(name).GetString();

    /// <summary>A value that is an integer in the range of <see cref="int"/>.</summary>
    public int GetInt(string name) => Get(name).GetInt();

    /// <summary>A value that is an integer in the range of <see cref="long"/>.</summary>
    public long GetLong(string name) => Get(name).GetLong();

    /// <summary>A value that is a number, as the nearest <see cref="double"/>.</summary>
    public double GetDouble(string name) => Get(name).GetDouble();

    /// <summary>A value that is a number, exactly.</summary>
    public decimal GetDecimal(string name) => Get(name).GetDecimal();

    /// <summary>A value that is a boolean.</summary>
    public bool GetBool(string name) => Get(name).GetBool();

    /// <summary>The items of a value that is an array.</summary>
    public ImmutableArray<NodeValue> GetArray(string name) => Get(name).GetArray();

    /// <summary>The same values in a bag that stays valid.</summary>
    public ParameterBag Copy() => new(ToNodeValue());

    /// <summary>The values as a JSON object, which stays valid.</summary>
    public NodeValue ToNodeValue() =>
        !_handle.IsNone ? _handle.Validate(_handle.Run.CopyValues(_handle, _first))
        : _owned.IsNull ? NodeValue.FromMembers([])
        : _owned;

    /// <summary>The values as a compact JSON object.</summary>
    public string ToJsonString() => ToNodeValue().ToJsonString();

    /// <inheritdoc cref="ToJsonString"/>
    public override string ToString() => ToJsonString();

    /// <inheritdoc/>
    public IEnumerator<KeyValuePair<string, NodeValue>> GetEnumerator() => ToNodeValue().GetMembers().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private KeyNotFoundException Absent(string name) =>
        new($"There is no value named {Wording.Quote(name)}.{NearestName.SuggestOrList(name, this.Select(pair => pair.Key), "There are")}");
}
