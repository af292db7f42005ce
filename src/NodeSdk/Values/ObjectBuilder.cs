using System.Collections;

namespace NodeSdk.Values;

/// <summary>Collects the members of an object, whose names the caller keeps distinct.</summary>
internal sealed class ObjectBuilder : IEnumerable<Member>
{
    private readonly List<Member> _members = [];

    public int Count => _members.Count;

    public void Add(string name, NodeValue value) => _members.Add(new Member(name, value));

    public void AddUnlessNull(string name, NodeValue value)
    {
        if (!value.IsNull)
        {
            Add(name, value);
        }
    }

    public void AddIfTrue(string name, bool flag) => AddUnlessNull(name, flag ? true : NodeValue.Null);

    public void AddUnlessEmpty(string name, IEnumerable<string> texts)
    {
        NodeValue array = Strings(texts);
        AddUnlessNull(name, array.Items.Length > 0 ? array : NodeValue.Null);
    }

    public static NodeValue Strings(IEnumerable<string> texts) => NodeValue.CreateArray(texts.Select(text => (NodeValue)text));

    public NodeValue Build() => NodeValue.FromMembers([.. _members]);

    public IEnumerator<Member> GetEnumerator() => _members.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
