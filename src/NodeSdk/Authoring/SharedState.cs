using NodeSdk.Snapshots;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>
/// Named values that all nodes of one run share, including those in nested graphs. The run's snapshot keeps them. What a node sees here
/// can depend on timing, unless edges put the nodes in order.
/// </summary>
public sealed class SharedState
{
    private readonly Lock _lock = new();
    private readonly List<Member> _members = [];
    private readonly Dictionary<string, int> _positions = [];

    internal SharedState(NodeValue initial)
    {
        foreach (Member member in ValueNotes.FromStored(initial).Members)
        {
            Set(member.Name, member.Value);
        }
    }

    /// <summary>How many times a value has been set, so that a caller can tell whether the state has changed.</summary>
    internal int Changes { get; private set; }

    /// <summary>Gets a value, and returns whether it has been set.</summary>
    public bool TryGet(string key, out NodeValue value)
    {
        lock (_lock)
        {
            bool found = _positions.TryGetValue(key, out int position);
            value = found ? _members[position].Value : default;
            return found;
        }
    }

    /// <summary>Sets a value.</summary>
    public void Set(string key, NodeValue value)
    {
        lock (_lock)
        {
            if (_positions.TryAdd(key, _members.Count))
            {
                _members.Add(default);
            }

            _members[_positions[key]] = new Member(key, value);
            Changes++;
        }
    }

    /// <summary>Returns all the current values as a JSON object.</summary>
    public NodeValue ToNodeValue()
    {
        lock (_lock)
        {
            return NodeValue.FromMembers([.. _members]);
        }
    }

    /// <summary>Returns all the current values in the form that a snapshot keeps, and that the constructor takes.</summary>
    internal NodeValue ToStored() => ValueNotes.ToStored(ToNodeValue());
}
