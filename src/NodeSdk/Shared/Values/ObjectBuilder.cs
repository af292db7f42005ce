using System.Collections;

namespace NodeSdk.Values;

/// <summary>Collects the members of a JSON object. The caller must not add a name twice.</summary>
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

    public void AddIfTrue(string name, bool flag)
    {
        if (flag)
        {
            Add(name, true);
        }
    }

    public void AddUnlessEmpty(string name, IEnumerable<string> texts)
    {
        NodeValue array = Strings(texts);
        if (array.Items.Length > 0)
        {
            Add(name, array);
        }
    }

    /// <summary>Creates an array of strings.</summary>
    public static NodeValue Strings(IEnumerable<string> texts) => NodeValue.CreateArray(texts.Select(text => (NodeValue)text));

    /// <summary>
    /// Creates an object of those values that are present. It uses a loop, because LINQ over each new struct type adds kilobytes to a
    /// native application.
    /// </summary>
    public static NodeValue OfPresent(int count, Func<int, string> nameAt, Func<int, NodeValue?> valueAt)
    {
        var members = new ObjectBuilder();
        for (int i = 0; i < count; i++)
        {
            if (valueAt(i) is { } value)
            {
                members.Add(nameAt(i), value);
            }
        }

        return members.Build();
    }

    public NodeValue Build() => NodeValue.FromMembers([.. _members]);

    /// <summary>Builds an object whose names were not all different. The last member of each name wins.</summary>
    public NodeValue BuildWithLastOfEach() =>
        NodeValue.FromMembers([.. _members.GroupBy(member => member.Name).Select(sameName => sameName.Last())]);

    public IEnumerator<Member> GetEnumerator() => _members.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
