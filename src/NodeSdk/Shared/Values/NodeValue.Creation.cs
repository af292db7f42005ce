using System.Collections.Immutable;
using System.Runtime.InteropServices;
using NodeSdk.Values;

namespace NodeSdk;

public readonly partial struct NodeValue
{
    /// <summary>An object with more members than this gets a <see cref="MemberIndex"/>.</summary>
    private const int MaxMembersScanned = 16;

    /// <summary>A boolean.</summary>
    public static implicit operator NodeValue(bool value) => new(ValueTag.Boolean, new Payload { Int64 = value ? 1 : 0 }, null);

    /// <summary>An integer.</summary>
    public static implicit operator NodeValue(long value) => new(ValueTag.Int64, new Payload { Int64 = value }, null);

    /// <summary>A number, exactly.</summary>
    public static implicit operator NodeValue(decimal value) => new(ValueTag.Decimal, new Payload { Decimal = value }, null);

    /// <summary>A number, standing for the shortest decimal text that reads back as <paramref name="value"/>.</summary>
    /// <exception cref="ArgumentException"><paramref name="value"/> is NaN or infinite, which JSON cannot hold.</exception>
    public static implicit operator NodeValue(double value)
    {
        if (!double.IsFinite(value))
        {
            throw Numbers.NotFinite(value);
        }

        return new(ValueTag.Double, new Payload { Double = value }, null);
    }

    /// <summary>A string, or JSON <c>null</c>.</summary>
    public static implicit operator NodeValue(string? value) => value is null ? default : new(ValueTag.String, default, value);

    /// <summary>An array of the given items.</summary>
    public static NodeValue CreateArray(params IEnumerable<NodeValue> items) => FromItems([.. items]);

    /// <summary>An object with the given members, in order.</summary>
    /// <exception cref="ArgumentException">A name occurs twice.</exception>
    public static NodeValue CreateObject(params IEnumerable<(string Name, NodeValue Value)> members)
    {
        Member[] copy = [.. members.Select(ToMember)];
        int repeated = Member.FirstRepeat(copy);
        if (repeated >= 0)
        {
            throw new ArgumentException($"The member '{copy[repeated].Name}' occurs twice.", nameof(members));
        }

        return FromMembers(copy);

        static Member ToMember((string Name, NodeValue Value) member) =>
            new(member.Name ?? throw new ArgumentException("A member has no name.", nameof(members)), member.Value);
    }

    /// <summary>The items of an array.</summary>
    /// <exception cref="InvalidOperationException">The value is not an array.</exception>
    public ImmutableArray<NodeValue> GetArray()
    {
        if (Kind != NodeValueKind.Array)
        {
            throw WrongKind("an array");
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(Items);
    }

    /// <summary>The members of an object, in order.</summary>
    /// <exception cref="InvalidOperationException">The value is not an object.</exception>
    public IEnumerable<KeyValuePair<string, NodeValue>> GetMembers()
    {
        if (Kind != NodeValueKind.Object)
        {
            throw WrongKind("an object");
        }

        return Members.Select(member => new KeyValuePair<string, NodeValue>(member.Name, member.Value));
    }

    /// <summary>Creates an array without copying <paramref name="items"/>, which the caller must not change afterwards.</summary>
    internal static NodeValue FromItems(NodeValue[] items)
    {
        Payload extent = new() { Size = 1, Depth = 1 };
        foreach (ref readonly NodeValue item in items.AsSpan())
        {
            AddToExtent(ref extent, item, overhead: 1);
        }

        return new(ValueTag.Array, extent, items);
    }

    /// <summary>
    /// Creates an object without copying <paramref name="members"/>, which the caller must not change afterwards. Their names must differ.
    /// </summary>
    internal static NodeValue FromMembers(Member[] members)
    {
        Payload extent = new() { Size = 1, Depth = 1 };
        foreach (ref readonly Member member in members.AsSpan())
        {
            AddToExtent(ref extent, member.Value, overhead: member.Name.Length + 4);
        }

        return new(ValueTag.Object, extent, members.Length > MaxMembersScanned ? new MemberIndex(members) : members);
    }

    /// <summary>Returns a copy of this object with one member added or replaced.</summary>
    internal NodeValue With(string name, NodeValue value)
    {
        if (!TryGet(name, out _))
        {
            return FromMembers([.. Members, new Member(name, value)]);
        }

        return FromMembers([.. Members.Select(member => member.Name == name ? new Member(name, value) : member)]);
    }

    /// <summary>Returns a copy of this object that lacks one member.</summary>
    internal NodeValue Without(string name) => FromMembers([.. Members.Where(member => member.Name != name)]);

    /// <summary>
    /// Adds a child to the size and depth of its container. <paramref name="overhead"/> is the bytes that its name and punctuation take.
    /// </summary>
    private static void AddToExtent(ref Payload extent, in NodeValue child, int overhead)
    {
        if (child.Depth >= MaxDepth)
        {
            throw TooDeep();
        }

        // Children may be shared, so sizes can double with each level: saturate well short of overflow.
        extent.Size = Math.Min(extent.Size + child.Size + overhead, long.MaxValue / 4);
        extent.Depth = Math.Max(extent.Depth, child.Depth + 1);
        extent.HasTypedValues |= child.HasTypedValues;
    }
}
