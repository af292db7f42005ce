using NodeSdk.Values;

namespace NodeSdk;

public readonly partial struct NodeValue : IEquatable<NodeValue>
{
    /// <inheritdoc cref="Equals(NodeValue)"/>
    public static bool operator ==(NodeValue left, NodeValue right) => left.Equals(right);

    /// <summary>Whether two values differ as JSON.</summary>
    public static bool operator !=(NodeValue left, NodeValue right) => !left.Equals(right);

    /// <summary>Whether two values are equal as JSON: 1 equals 1.0, and the order of an object's members does not count.</summary>
    public bool Equals(NodeValue other)
    {
        if (Kind != other.Kind)
        {
            return false;
        }

        return Kind switch
        {
            NodeValueKind.Null => true,
            NodeValueKind.Boolean => IsTrue == other.IsTrue,
            NodeValueKind.Number => Numbers.Compare(this, other) == 0,
            NodeValueKind.String => Text == other.Text,
            NodeValueKind.Array => Items.AsSpan().SequenceEqual(other.Items),
            _ => HasSameMembersAs(other),
        };
    }

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is NodeValue other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode()
    {
        int hash = (int)Kind;
        foreach (NodeValue item in Items)
        {
            hash = unchecked((hash * 486187739) + item.GetHashCode());
        }

        // The members' hashes are summed, because their order does not count.
        foreach (Member member in Members)
        {
            hash = unchecked(hash + ((member.Name.GetHashCode() | 1) * (member.Value.GetHashCode() + 1)));
        }

        return Kind switch
        {
            NodeValueKind.Boolean => IsTrue ? -1 : -2,
            NodeValueKind.Number => Numbers.GetHashCode(this),
            NodeValueKind.String => Text!.GetHashCode(),
            _ => hash,
        };
    }

    private bool HasSameMembersAs(NodeValue other)
    {
        if (Members.Length != other.Members.Length)
        {
            return false;
        }

        foreach (Member member in Members)
        {
            if (!other.TryGet(member.Name, out NodeValue value) || value != member.Value)
            {
                return false;
            }
        }

        return true;
    }
}
