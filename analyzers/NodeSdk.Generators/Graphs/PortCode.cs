using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;
using NodeSdk.Schemas;

namespace NodeSdk.Generators.Graphs;

/// <summary>Describes the C# side of a port.</summary>
/// <param name="json">The port's entry in the description of the facade.</param>
/// <param name="owner">The node type.</param>
/// <param name="facadeClass">The class of the facade that has the port's methods: <c>In</c> or <c>Out</c>.</param>
internal sealed class PortCode(NodeValue json, NodeCode owner, string facadeClass)
{
    private readonly ScalarType? _scalar = json.Find("customized").IsTrue ? null : ScalarType.FindByName(json["type"].GetString());
    private readonly ScalarType? _listItem = json.Find("customized").IsTrue ? null : FindListItem(json["type"].GetString());

    public string Member => json["member"].GetString();

    /// <summary>The type of the port's value, inside any wrapper.</summary>
    public string Type => json["type"].GetString();

    public Wrapper Wrapper { get; } = (Wrapper)Enum.Parse(typeof(Wrapper), json["wrapper"].GetString());

    /// <summary>Whether the graph's class can show the port's type to its callers.</summary>
    public bool CanBeNamed => owner.IsTyped || _scalar is not null || _listItem is not null;

    public bool IsPublic => owner.IsPublic || json.Find("builtIn").IsTrue;

    /// <summary>Whether the value must travel through a slot, so that each reader gets a valid copy of its own.</summary>
    public bool IsCopied => json.Find("copied").IsTrue;

    /// <summary>Whether it has a sequence within it, which storing it in a slot enumerates.</summary>
    public bool HasSequence => json.Find("sequence").IsTrue;

    /// <summary>Whether it is copied only for what its private members or its get-only collections allow.</summary>
    public bool LooksImmutable => json.Find("looksImmutable").IsTrue;

    /// <summary>Whether its JSON is other than that of the built-in type with its name.</summary>
    public bool IsCustomized => json.Find("customized").IsTrue;

    /// <summary>The JSON type of a record or a collection. It is <see cref="JsonTypes.None"/> for any other port.</summary>
    public JsonTypes ContainerType =>
        json.Find("kind").Text switch
        {
            "Record" or "Dictionary" => JsonTypes.Object,
            "List" or "Set" => JsonTypes.Array,
            _ => JsonTypes.None,
        };

    /// <summary>Whether the facade has an <c>Accepts</c> method that a typed value must pass.</summary>
    public bool IsChecked => json.Find("checked").IsTrue;

    public bool IsConstructorParameter => json.Find("argument").IsTrue;

    public bool IsInitialized => json.Find("initialized").IsTrue;

    /// <summary>Whether the member is C#'s <c>default</c> when nothing gives it a value.</summary>
    public bool AbsentIsDefault => json.Find("absentIsDefault").IsTrue;

    /// <summary>Returns the C# literal for a value of a built-in type, or null if there is none.</summary>
    public static string? LiteralOf(NodeValue value, string type)
    {
        if (value.IsNull || ScalarType.FindByName(type) is not { } scalar)
        {
            return null;
        }

        return Literals.FromJson(value, new TypeModel(PortKind.Scalar, type, type, IsValueType: true) { Scalar = scalar });
    }

    /// <summary>Returns the C# constant for a value of this port, or null if there is none.</summary>
    public string? Literal(NodeValue value)
    {
        if (value.IsNull)
        {
            return json.Find("nullable").IsTrue ? $"default({Type})" : null;
        }

        if (IsCustomized)
        {
            return null;
        }

        string underlyingType = Type.TrimEnd('?');
        string? enumMember = json.Find("members").Find(value.Text ?? "").Text;
        return enumMember is null ? LiteralOf(value, underlyingType) : $"{underlyingType}.{enumMember}";
    }

    /// <summary>Returns the name of one of the facade's methods for this port.</summary>
    public string Method(string verb) => $"{owner.Alias}.{facadeClass}.{verb}{Member.TrimStart('@')}";

    /// <summary>Returns the expression that turns a typed value into JSON.</summary>
    public string ToJson(string value)
    {
        // Only the facade keeps a list or an array of bytes typed.
        if (owner.IsTyped && (_scalar is null || _scalar == ScalarType.Bytes))
        {
            return $"{Method("Json")}({value})";
        }

        return _listItem is null
            ? $"{_scalar!.Method("Write")}({value})"
            : $"JsonWriters.WriteItems<{_listItem.Name}>({value}, {_listItem.Method("Write")})";
    }

    /// <summary>Returns the expression that reads the value from a slot, for a node whose facade cannot be reached.</summary>
    public string FromSlot(int slot) =>
        _listItem is null
            ? $"Read<{Type}>({slot}, JsonReaders.Read{_scalar!.Codec})"
            : $"ReadItems<{_listItem.Name}>({slot}, JsonReaders.Read{_listItem.Codec})";

    /// <summary>Returns the item type of a read-only list of a built-in type, or null for any other type.</summary>
    private static ScalarType? FindListItem(string type)
    {
        return ScalarType.Known.FirstOrDefault(known => IsListOf(known.Value.Name) || IsListOf("global::" + known.Key)).Value;

        bool IsListOf(string item) => type == $"global::System.Collections.Generic.IReadOnlyList<{item}>";
    }
}
