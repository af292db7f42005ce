using NodeSdk.Values;

namespace NodeSdk;

/// <summary>
/// An immutable JSON value, and the type of a port that takes anything. Booleans and numbers are not boxed,
/// numbers keep every digit, and <c>default</c> is JSON <c>null</c>.
/// </summary>
/// <remarks>
/// A value that comes from a typed port holds the C# value itself, and makes its JSON only when that is read. So a node that hands it
/// on, or one of its items or members, hands on that C# value.
/// </remarks>
public readonly partial struct NodeValue
{
    /// <summary>The greatest depth that any value may have, so that code which recurses over one cannot overflow the stack.</summary>
    internal const int MaxDepth = 512;

    internal readonly object? Reference;
    internal readonly Payload Payload;
    internal readonly ValueTag Tag;

    /// <summary>
    /// Where a parsed value starts in its UTF-8 text. The field takes no extra space, since it fills the struct's padding.
    /// </summary>
    internal readonly int Offset;

    internal NodeValue(ValueTag tag, Payload payload, object? reference, int offset = 0)
    {
        Tag = tag;
        Payload = payload;
        Reference = reference;
        Offset = offset;
    }

    /// <summary>JSON <c>null</c>.</summary>
    public static NodeValue Null => default;

    /// <summary>The value's JSON type.</summary>
    public NodeValueKind Kind =>
        Tag switch
        {
            ValueTag.Null => NodeValueKind.Null,
            ValueTag.Boolean => NodeValueKind.Boolean,
            ValueTag.String => NodeValueKind.String,
            ValueTag.Array => NodeValueKind.Array,
            ValueTag.Object => NodeValueKind.Object,
            ValueTag.Typed => Typed!.Kind,
            _ => NodeValueKind.Number,
        };

    /// <summary>Whether the value is JSON <c>null</c>.</summary>
    public bool IsNull => Tag == ValueTag.Null || Typed is { Kind: NodeValueKind.Null };

    internal bool IsTrue => Tag == ValueTag.Boolean ? Payload.Int64 != 0 : Typed is { Kind: NodeValueKind.Boolean, Json.IsTrue: true };

    internal bool IsNumber => Tag is >= ValueTag.Int64 and <= ValueTag.NumberText || Typed is { Kind: NodeValueKind.Number };

    /// <summary>The text of a string, or null for any other kind.</summary>
    internal string? Text => Tag == ValueTag.String ? (string)Reference! : ResolvedIf(NodeValueKind.String).Reference as string;

    /// <summary>The items of an array; empty for any other kind.</summary>
    internal NodeValue[] Items =>
        Tag == ValueTag.Array ? (NodeValue[])Reference! : ResolvedIf(NodeValueKind.Array).Reference as NodeValue[] ?? [];

    /// <summary>The members of an object; empty for any other kind.</summary>
    internal Member[] Members
    {
        get
        {
            object? members = Tag == ValueTag.Object ? Reference : ResolvedIf(NodeValueKind.Object).Reference;
            return members as Member[] ?? (members as MemberIndex)?.Members ?? [];
        }
    }

    /// <summary>How many levels of arrays and objects the value has, not counting those of typed values; 0 for any other kind.</summary>
    internal int Depth => Tag is ValueTag.Array or ValueTag.Object ? Payload.Depth : 0;

    /// <summary>A lower bound on the bytes that the value takes as JSON.</summary>
    internal long Size =>
        Tag switch
        {
            ValueTag.Array or ValueTag.Object => Payload.Size,
            ValueTag.String or ValueTag.NumberText => ((string)Reference!).Length,
            _ => 1,
        };

    /// <summary>An item of an array.</summary>
    /// <exception cref="InvalidOperationException">The value is not an array.</exception>
    public NodeValue this[int index] => GetArray()[index];

    /// <summary>A member of an object.</summary>
    /// <exception cref="InvalidOperationException">The value is not an object.</exception>
    /// <exception cref="KeyNotFoundException">The object has no such member.</exception>
    public NodeValue this[string name]
    {
        get
        {
            if (TryGet(name, out NodeValue member))
            {
                return member;
            }

            if (Kind != NodeValueKind.Object)
            {
                throw WrongKind("an object");
            }

            string suggestion = NearestName.Suggest(name, Members.Select(m => m.Name));
            throw new KeyNotFoundException($"The object has no member '{name}'.{suggestion}");
        }
    }

    /// <summary>Finds a member by its exact name. False if there is none, or the value is not an object.</summary>
    public bool TryGet(string name, out NodeValue value)
    {
        if (Tag == ValueTag.Typed)
        {
            return ResolvedIf(NodeValueKind.Object).TryGet(name, out value);
        }

        Member[] members = Members;
        int index = Reference is MemberIndex large ? large.IndexOf(name) : Member.IndexOf(members, name);
        value = index < 0 ? default : members[index].Value;
        return index >= 0;
    }

    /// <summary>The value as a boolean.</summary>
    /// <exception cref="InvalidOperationException">The value is not a boolean.</exception>
    public bool GetBool()
    {
        if (Kind != NodeValueKind.Boolean)
        {
            throw WrongKind("a boolean");
        }

        return IsTrue;
    }

    /// <summary>The value as a string.</summary>
    /// <exception cref="InvalidOperationException">The value is not a string.</exception>
    public string GetString() => Text ?? throw WrongKind("a string");

    /// <summary>The value as an <see cref="int"/>. 5.0 will do; 5.5 and "5" will not.</summary>
    /// <exception cref="InvalidOperationException">The value is not an integer in range.</exception>
    public int GetInt()
    {
        if (!Numbers.TryGetInt64(this, out long value) || value != (int)value)
        {
            throw WrongKind("a 32-bit integer");
        }

        return (int)value;
    }

    /// <summary>The value as a <see cref="long"/>.</summary>
    /// <exception cref="InvalidOperationException">The value is not an integer in range.</exception>
    public long GetLong()
    {
        if (!Numbers.TryGetInt64(this, out long value))
        {
            throw WrongKind("a 64-bit integer");
        }

        return value;
    }

    /// <summary>The nearest <see cref="double"/>.</summary>
    /// <exception cref="InvalidOperationException">The value is not a number in range.</exception>
    public double GetDouble()
    {
        if (!Numbers.TryGetDouble(this, out double value))
        {
            throw WrongKind("a number that a double can hold");
        }

        return value;
    }

    /// <summary>The value as a <see cref="decimal"/>, exactly.</summary>
    /// <exception cref="InvalidOperationException">The value is not a number, or a decimal would lose some of its digits.</exception>
    public decimal GetDecimal()
    {
        if (!Numbers.TryGetDecimal(this, out decimal value))
        {
            throw WrongKind("a number that a decimal can hold");
        }

        return value;
    }

    /// <summary>Gives the value if it is a number that a <see cref="decimal"/> holds exactly.</summary>
    public bool TryGetDecimal(out decimal value) => Numbers.TryGetDecimal(this, out value);

    /// <summary>Orders two numbers exactly: below 0 if <paramref name="left"/> is the smaller.</summary>
    /// <exception cref="InvalidOperationException">One is not a number.</exception>
    public static int CompareNumbers(NodeValue left, NodeValue right)
    {
        if (!left.IsNumber)
        {
            throw left.WrongKind("a number");
        }

        if (!right.IsNumber)
        {
            throw right.WrongKind("a number");
        }

        return Numbers.Compare(left, right);
    }

    /// <summary>Returns a member, or JSON null if there is none.</summary>
    internal NodeValue Find(string name) => TryGet(name, out NodeValue value) ? value : default;

    /// <summary>Returns the same value with another <see cref="Offset"/>.</summary>
    internal NodeValue At(int offset) => new(Tag, Payload, Reference, offset);

    /// <summary>Returns the JSON of a typed value of this kind, and JSON null for any other value.</summary>
    private NodeValue ResolvedIf(NodeValueKind kind) => Typed is { } typed && typed.Kind == kind ? typed.Json : default;

    private InvalidOperationException WrongKind(string expected) => new($"Expected {expected}, but the value is {Wording.KindOf(this)}.");
}
