using System.Collections;
using System.Collections.Immutable;
using NodeSdk.Running;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>
/// Read-only values by name: a node's resolved parameters, or a run's outputs. A bag from a <see cref="NodeContext"/> or a
/// <see cref="GraphRunner"/> reads from its run, and throws <see cref="InvalidOperationException"/> once that run is over. Use
/// <see cref="Copy"/> to keep the values.
/// </summary>
public readonly struct ParameterBag : IEnumerable<KeyValuePair<string, NodeValue>>
{
    private readonly RunHandle _handle;
    private readonly int _first;
    private readonly NodeValue _owned;

    /// <summary>Creates a bag of the members of an object.</summary>
    /// <exception cref="ArgumentException"><paramref name="values"/> is not an object.</exception>
    public ParameterBag(NodeValue values)
    {
        if (values.Kind != NodeValueKind.Object)
        {
            throw new ArgumentException($"Expected an object, not {Wording.KindOf(values)}.", nameof(values));
        }

        _owned = values;
    }

    internal ParameterBag(RunHandle handle, int first = 0)
    {
        _handle = handle;
        _first = first;
    }

    /// <summary>How many values are present.</summary>
    public int Count => ToNodeValue().Members.Length;

    /// <inheritdoc cref="Get(string)"/>
    public NodeValue this[string name] => Get(name);

    /// <inheritdoc cref="ToNodeValue"/>
    public static implicit operator NodeValue(ParameterBag bag) => bag.ToNodeValue();

    /// <summary>Returns whether a value is present. JSON <c>null</c> counts as present.</summary>
    public bool Has(string name) => TryGet(name, out _);

    /// <summary>Gets a value, and returns whether it is present.</summary>
    public bool TryGet(string name, out NodeValue value) =>
        _handle.IsNone ? _owned.TryGet(name, out value) : _handle.Validate(_handle.Run.TryGetValue(_handle, name, _first, out value));

    /// <summary>Returns a value that must be present.</summary>
    /// <exception cref="KeyNotFoundException">It is absent.</exception>
    public NodeValue Get(string name)
    {
        if (!TryGet(name, out NodeValue value))
        {
            throw Absent(name);
        }

        return value;
    }

    /// <summary>Returns a string. Like the other typed getters, it converts nothing: see <see cref="NodeValue.GetString"/>.</summary>
    public string GetString(string name) => Get(name).GetString();

    /// <summary>Returns an integer in the range of <see cref="int"/>.</summary>
    public int GetInt(string name) => Get(name).GetInt();

    /// <summary>Returns an integer in the range of <see cref="long"/>.</summary>
    public long GetLong(string name) => Get(name).GetLong();

    /// <summary>Returns a number as the nearest <see cref="double"/>.</summary>
    public double GetDouble(string name) => Get(name).GetDouble();

    /// <summary>Returns a number exactly.</summary>
    public decimal GetDecimal(string name) => Get(name).GetDecimal();

    /// <summary>Returns a boolean.</summary>
    public bool GetBool(string name) => Get(name).GetBool();

    /// <summary>Returns the items of an array.</summary>
    public ImmutableArray<NodeValue> GetArray(string name) => Get(name).GetArray();

    /// <summary>Returns the same values in a bag that stays valid after the run.</summary>
    public ParameterBag Copy() => new(ToNodeValue());

    /// <summary>Returns the values as a JSON object, which stays valid after the run.</summary>
    public NodeValue ToNodeValue()
    {
        if (_handle.IsNone)
        {
            return _owned.IsNull ? NodeValue.FromMembers([]) : _owned;
        }

        return _handle.Validate(_handle.Run.CopyValues(_handle, _first));
    }

    /// <summary>Returns the values as compact JSON text.</summary>
    public string ToJsonString() => ToNodeValue().ToJsonString();

    /// <inheritdoc cref="ToJsonString"/>
    public override string ToString() => ToJsonString();

    /// <inheritdoc/>
    public IEnumerator<KeyValuePair<string, NodeValue>> GetEnumerator() => ToNodeValue().GetMembers().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private KeyNotFoundException Absent(string name) =>
        new($"There is no value named {Wording.Quote(name)}.{NearestName.SuggestOrList(name, this.Select(pair => pair.Key), "There are")}");
}
