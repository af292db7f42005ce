using System.Collections.Immutable;
using System.Runtime.InteropServices;
using NodeSdk.Values;

namespace NodeSdk;

public readonly partial struct NodeValue
{
    private const int MaxMembersScanned = 16;

    /// <summary>A boolean.</summary>
    public static implicit operator NodeValue(bool value) => new(ValueTag.Boolean, new Payload { Int64 = value ? 1 : 0 }, null);

    /// <summary>An integer.</summary>
    public static implicit operator NodeValue(long value) => new(ValueTag.Int64, new Payload { Int64 = value }, null);

    /// <summary>A number, exactly.</summary>
    public static implicit operator NodeValue(decimal value) => new(ValueTag.Decimal, new Payload { Decimal = value }, null);

    /// <summary>A number, standing for the shortest decimal text that reads back as <paramref name="value"/>.</summary>
    /// <exception cref="ArgumentException"><paramref name="value"/> is NaN or infinite, which JSON cannot hold.</exception>
    public static implicit operator NodeValue(double value) =>
        double.IsFinite(value) ? new(ValueTag.Double, new Payload { Double = value }, null) : throw Numbers.NotFinite(value);

    /// <summary>A string, or JSON <c>null</c>.</summary>
    public static implicit operator NodeValue(string? value) => value is null ? default : new(ValueTag.String, default, value);

    /// <summary>An array of the given items.</summary>
    public static NodeValue CreateArray(params IEnumerable<NodeValue> items) => FromItems([.. items]);

    /// <summary>An object with the given members, in order.</summary>
    /// <exception cref="ArgumentException">A name occurs twice.</exception>
    public static NodeValue CreateObject(params IEnumerable<(string Name, NodeValue Value)> members)
    {
        Member[] copy =
        [
            .. members.Select(member => new Member(
                member.Name ?? throw new ArgumentException("A member has no name.", nameof(members)),
                member.Value
            )),
        ];
        int repeated = Member.FirstRepeat(copy);
        return repeated < 0
            ? FromMembers(copy)
            : throw new ArgumentException($"The member '{copy[repeated].Name}' occurs twice.", nameof(members));
    }

    /// <summary>The items of an array.</summary>
    /// <exception cref="InvalidOperationException">The value is not an array.</exception>
    public ImmutableArray<NodeValue> GetArray() =>
        Tag == ValueTag.Array ? ImmutableCollectionsMarshal.AsImmutableArray(Items) : throw WrongKind("an array");

    /// <summary>The members of an object, in order.</summary>
    /// <exception cref="InvalidOperationException">The value is not an object.</exception>
    public IEnumerable<KeyValuePair<string, NodeValue>> GetMembers() =>
        Tag == ValueTag.Object
            ? Members.Select(member => new KeyValuePair<string, NodeValue>(member.Name, member.Value))
            : throw WrongKind("an object");

    /// <summary>Takes ownership of <paramref name="items"/>.</summary>
    internal static NodeValue FromItems(NodeValue[] items)
    {
        Payload extent = new() { Size = 1, Depth = 1 };
        foreach (ref readonly NodeValue item in items.AsSpan())
        {
            Include(ref extent, item, overhead: 1);
        }

        return new(ValueTag.Array, extent, items);
    }

    /// <summary>Takes ownership of <paramref name="members"/>, whose names must differ.</summary>
    internal static NodeValue FromMembers(Member[] members)
    {
        Payload extent = new() { Size = 1, Depth = 1 };
        foreach (ref readonly Member member in members.AsSpan())
        {
            Include(ref extent, member.Value, overhead: member.Name.Length + 4);
        }

        return new(ValueTag.Object, extent, members.Length > MaxMembersScanned ? new MemberIndex(members) : members);
    }

    /// <summary>This object with one member added or replaced.</summary>
    internal NodeValue With(string name, NodeValue value) =>
        FromMembers(
            TryGet(name, out _)
                ? [.. Members.Select(member => member.Name == name ? new Member(name, value) : member)]
                : [.. Members, new Member(name, value)]
        );

    internal NodeValue Without(string name) => FromMembers([.. Members.Where(member => member.Name != name)]);

    private static void Include(ref Payload extent, in NodeValue child, int overhead)
    {
        if (child.Depth >= DepthCeiling)
        {
            throw new ArgumentException($"A value cannot be nested more than {DepthCeiling} levels deep.");
        }

        // Children may be shared, so sizes can double with each level: saturate well short of overflow.
        extent.Size = Math.Min(extent.Size + child.Size + overhead, long.MaxValue / 4);
        extent.Depth = Math.Max(extent.Depth, child.Depth + 1);
    }
}
