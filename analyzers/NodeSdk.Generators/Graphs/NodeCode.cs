using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;
using NodeSdk.Schemas;

namespace NodeSdk.Generators.Graphs;

/// <summary>How generated code reaches a node type: what <see cref="Emit.Facade"/> wrote, read back.</summary>
internal sealed class NodeCode
{
    private readonly NodeValue _json;

    public NodeCode(NodeValue json, bool isOwn)
    {
        (_json, IsOwn) = (json, isOwn);
        IsTyped = (isOwn || Has("public")) && !Has("opaque");
        Parameters = [.. json["parameters"].Items.Select(port => new PortCode(port, this, "In"))];
        Outputs = [.. json["outputs"].Items.Select(port => new PortCode(port, this, "Out"))];
    }

    public bool IsOwn { get; }

    /// <summary>Whether its class and records can be named. If not, it is called through slots.</summary>
    public bool IsTyped { get; }

    public string FullName => _json["name"].GetString();

    /// <summary>What the file being written calls the facade.</summary>
    public string Alias { get; set; } = "";

    public string Class => _json["class"].GetString();

    public string ParametersType => _json["parametersType"].GetString();

    public string OutputsType => _json["outputsType"].GetString();

    public PortCode[] Parameters { get; }

    public PortCode[] Outputs { get; }

    public bool IsPublic => Has("public");

    public bool IsExplicit => Has("explicit");

    public bool IsPreparable => Has("preparable");

    public bool IsCreatable => Has("creatable");

    public bool ReadsInputs => Has("readsInputs");

    public bool ChecksOutputs => Has("checksOutputs");

    private bool Has(string flag) => _json.Find(flag).IsTrue;
}

/// <summary>The C# side of a port.</summary>
internal sealed class PortCode(NodeValue json, NodeCode owner, string side)
{
    public string Member => json["member"].GetString();

    /// <summary>The type of its value, inside any wrapper.</summary>
    public string Type => json["type"].GetString();

    public Wrapper Wrapper { get; } = (Wrapper)Enum.Parse(typeof(Wrapper), json["wrapper"].GetString());

    public ScalarType? Scalar { get; } = ScalarType.Known.Values.FirstOrDefault(scalar => scalar.Name == json["type"].GetString());

    /// <summary>The item, where it is a read-only list of a built-in type.</summary>
    public ScalarType? Item { get; } =
        ScalarType
            .Known.FirstOrDefault(scalar =>
                new[] { scalar.Value.Name, "global::" + scalar.Key }.Any(item =>
                    $"global::System.Collections.Generic.IReadOnlyList<{item}>" == json["type"].GetString()
                )
            )
            .Value;

    /// <summary>Whether the graph's class can show its type to callers.</summary>
    public bool CanBeNamed => owner.IsTyped || (Scalar ?? Item) is not null;

    public bool IsPublic => owner.IsPublic || json.Find("builtIn").IsTrue;

    /// <summary>Whether it must travel as JSON, so that each reader gets a sound copy.</summary>
    public bool IsCopied => json.Find("copied").IsTrue;

    /// <summary>What a record or a collection is in JSON; none for other types.</summary>
    public JsonTypes Kinds =>
        json.Find("kind").Text switch
        {
            "Record" or "Dictionary" => JsonTypes.Object,
            "List" or "Set" => JsonTypes.Array,
            _ => 0,
        };

    public bool IsChecked => json.Find("checked").IsTrue;

    public bool IsArgument => json.Find("argument").IsTrue;

    public bool IsInitialized => json.Find("initialized").IsTrue;

    /// <summary>Whether it is C#'s <c>default</c> when nothing gives it a value.</summary>
    public bool AbsentIsDefault => json.Find("absentIsDefault").IsTrue;

    /// <summary>One of the facade's methods for this port.</summary>
    public string Method(string verb) => $"{owner.Alias}.{side}.{verb}{Member.TrimStart('@')}";

    public string ToJson(string value) =>
        Scalar is { } scalar ? $"JsonWriters.Write{scalar.Codec}({value})"
        : Item is { } item ? $"JsonWriters.WriteItems<{item.Name}>({value}, JsonWriters.Write{item.Codec})"
        : $"{Method("Json")}({value})";

    /// <summary>Reads it from a slot, where its facade cannot be reached.</summary>
    public string FromSlot(int slot) =>
        Item is { } item
            ? $"ReadItems<{item.Name}>({slot}, JsonReaders.Read{item.Codec})"
            : $"Read<{Type}>({slot}, JsonReaders.Read{Scalar!.Codec})";

    /// <summary>The C# constant for a value, or null if there is none.</summary>
    public string? Literal(NodeValue value) =>
        value.IsNull
            ? json.Find("nullable").IsTrue
                ? $"default({Type})"
                : null
            : json.Find("members").Find(value.Text ?? "").Text is { } member
                ? $"{Type.TrimEnd('?')}.{member}"
                : LiteralOf(value, Type.TrimEnd('?'));

    public static string? LiteralOf(NodeValue value, string type) =>
        !value.IsNull && ScalarType.Known.Values.FirstOrDefault(known => known.Name == type) is { } scalar
            ? Literals.FromJson(value, new TypeModel(PortKind.Scalar, type, type, IsValueType: true) { Scalar = scalar })
            : null;
}
